import pytest

import projects
from interlocking.design import Design, open_design
from interlocking.logic import configure
from interlocking.railml import read_railml
from interlocking.station.file import StationFile
from runtime.words import join
from test_benches.simulation import Simulation
from test_benches.traffic import Traffic


@pytest.fixture(scope="module", params=["berezovka", "asker", "eidsvoll"])
def design(request):
    if request.param == "berezovka":
        return open_design(projects.BEREZOVKA)
    path = request.getfixturevalue("outside_data") / "railml2" / f"{request.param}.railml"
    return Design.of(StationFile(read_railml(path.read_bytes(), path.name, request.param).station))


def test_every_train_route_sets_clears_takes_a_train_and_releases(design):
    simulation = Simulation(design)
    shown = simulation.controller.indication
    routes = [route for route in design.table.routes if route.kind == "train"]
    assert {route.start for route in routes} == {
        n for n, s in design.station.signals.items() if s.kind != "shunt"
    }
    for route in routes:
        simulation.reset()
        # A route that ends in the throat releases only once the train has gone beyond its last signal.
        journey = [route]
        while design.station.section(journey[-1].end).kind == "throat":
            journey.append(next(onward for onward in routes if onward.start == journey[-1].end_signal))
        for part in journey:
            assert simulation.command(part.command).accepted, part.name
        simulation.wait(5)
        assert shown(f"Signal/{route.start}/Proceed"), route.name
        assert all(shown(f"Section/{name}/Locked") for name in route.sections), route.name
        # The train must fit where it starts and where it stops, or its tail rightly keeps the route locked.
        berths = (design.layout.approach(route.start), journey[-1].end)
        length = min(300, *(0.6 * design.layout.lengths[name] for name in berths))
        assert simulation.field_command(join("train", "1", route.start, "length", str(length))).accepted, (
            route.name
        )
        entered = set()
        for _ in range(2400):
            simulation.wait(0.3)
            entered.update(name for name in route.sections if shown(f"Section/{name}/Occupied"))
            if not any(shown(f"Section/{name}/Locked") for name in route.sections):
                break
        else:
            pytest.fail(f"{route.name} was not released")
        assert entered == set(route.sections), route.name
        assert not shown(f"Signal/{route.start}/Proceed")
        assert not simulation.field.world.accidents


def test_an_hour_of_random_operation_has_no_accident(design):
    tally = Traffic(Simulation(design), seed=1).run(3600)
    assert tally.accidents == ()
    assert tally.trains_through >= 5, tally
    assert tally.longest_standstill_s < 400, tally
    assert min(tally.accepted, tally.refused) > 100


def test_the_same_hour_has_an_accident_if_points_are_not_locked(design):
    configuration = configure(design)
    source = configuration.source
    for condition, without in [
        ("p.may_run AND s.free AND unheld;", "p.may_run;"),
        (" OR NOT unlocked OR ", " OR "),
        ("p.may_run AND unlocked;", "p.may_run;"),
    ]:
        assert source.count(condition) == 1
        source = source.replace(condition, without)
    unlocked = Simulation(design, configuration.model_copy(update={"source": source}))
    assert Traffic(unlocked, seed=1).run(3600).accidents
