from pathlib import Path

import pytest

from engineering_web.panel import labels
from interlocking.design import Design, open_design
from interlocking.logic import configuration_of, configure, wire
from interlocking.proof.induction import unproved
from interlocking.proof.movements import Railway
from interlocking.proof.properties import properties
from interlocking.station import file
from runtime.controller import Controller
from test_benches.simulation import Simulation
from test_benches.traffic import Traffic

STATION = Path(__file__).with_name("equipment.yaml")
TEXT = STATION.read_text("utf-8")


@pytest.fixture(scope="module")
def design():
    return open_design(STATION)


@pytest.mark.parametrize(
    "command", [["prove"], ["fat"], ["test", STATION.with_suffix(".scenario")]], ids=lambda c: c[0]
)
def test_the_station_passes(routelock, command):
    result = routelock(command[0], STATION, *command[1:])
    assert result.exit_code == 0, result.output


@pytest.mark.parametrize(
    ("code", "old", "new"),
    [
        ("auto_return", "waiting AND due", "waiting"),
        ("in_turn", "waiting AND NOT mate_ahead", "waiting"),
        ("retry", "dispatched AND vacated", "vacated"),
        ("dummy", "IF NOT p.disconnected THEN", "IF FALSE THEN"),
        ("crank", "named <> sensed OR ", ""),
        ("dark", "(unbidden OR unlit)", "unlit"),
        ("filaments", "lit AND changed_over", "lit"),
        ("snow", "wanted AND contacts_closed", "wanted"),
    ],
)
def test_each_property_can_fail(design, code, old, new):
    wiring = wire(design)
    configuration = configuration_of(wiring)
    assert old in configuration.source
    broken = Controller(configuration.model_copy(update={"source": configuration.source.replace(old, new)}))
    own = [each for each in properties(Railway(design.station), wiring) if each.code == code]
    assert any(unproved(broken.program, wiring, own, lambda *_: None, 1))


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("3: {kind: point}", "3: {kind: point, auto_return: 20}", "auto_return_twice"),
        ("control: {dispatcher: ДНЦ}", "", "retry_no_dispatcher"),
        ("points: [5]", "points: []", "snow_no_points"),
        ("points: [5]", "points: [7]", "snow_unknown_point"),
    ],
)
def test_design_checks(routelock, tmp_path, old, new, code):
    (path := tmp_path / "s.yaml").write_text(TEXT.replace(old, new), "utf-8")
    assert f"[{code}]" in routelock("check", path).output


def test_random_operation_has_no_accident(design):
    tally = Traffic(Simulation(design), seed=1).run(1800)
    assert tally.accidents == ()
    assert tally.signals_passed and tally.kinds["snow"]


@pytest.mark.covers("S4.1.6-lamps")
def test_the_lamps_of_an_aspect_change_over_together(design):
    simulation = Simulation(design)
    simulation.command("route Н 3П")
    simulation.wait(5)
    simulation.field_command("fault filament Н yellow main")
    outputs = simulation.field.world.outputs
    changed = {tag for tag, on in outputs.items() if on and tag.endswith("OnReserve")}
    assert changed == {"Signal/Н/YellowOnReserve", "Signal/Н/LowerYellowOnReserve"}


def test_a_lamp_that_is_not_there_cannot_fail(design):
    reply = Simulation(design).field_command("fault lamp М5 green")
    assert reply[:2] == (False, "signal М5 has no green lamp; choose from blue, white")


# Clause 4.5.3.6, item by item, but for lines, crossings, overhead sections, cab codes and detectors.
CLAUSE = {
    "point: position": ["Point/Position"],
    "point: locking": ["Point/Locked"],
    "point: blocking": ["Point/Blocked"],
    "point: local control": ["Point/Local"],
    "point: taken out of the dependencies": ["Point/Dummy", "Point/Cranked"],
    "point: throwing": ["Point/Moving", "Point/Failed"],
    "point: automatic return": ["Point/Returning"],
    "point: loss of detection": ["Point/Trailed"],
    "signal: aspect": ["Signal/Aspect"],
    "signal: filaments": ["Signal/LampFault", "Signal/FailedFilament", "Signal/OnReserve", "Signal/LampsCut"],
    "signal: blocking": ["Signal/Blocked"],
    "signal: waiting to clear": ["Signal/Stage=setting"],
    "section: vehicles": ["Section/Occupied"],
    "section: locking": ["Section/Locked", "Section/Reserved"],
    "section: blocking": ["Section/Blocked"],
    "section: protection": ["Section/Protected", "Protection/State"],
    "section: local control": ["Section/Local", "Area/Control"],
    "section: emergency release": ["Section/Marked", "Section/Releasing"],
    "route: direction and kind": ["Signal/Towards", "Signal/RouteKind", "Section/Route"],
    "route: start and end": ["Signal/Route"],
    "route: cancellation": ["Signal/Stage=cancelling"],
    "route: passage": ["Signal/Stage=used", "Signal/Auto"],
    "objects out of control": ["Point/Disconnected"],
    "short faults": ["Section/ShortFault", "Point/ShortFault", "Supply/ShortFault"],
    "other objects": ["Snow/On", "Snow/Failed", "Lighting/Night"],
    "power supply": ["Supply/On"],
}


@pytest.mark.covers("S4.5.3.6")
@pytest.mark.parametrize("language", ["en", "ru"])
def test_the_panel_shows_each_state_of_the_clause(design, language):
    words, found = labels.states(language), set()
    designs = [design, *(open_design(STATION.with_stem(name)) for name in ("local", "tracks"))]
    for shown in (shown for each in designs for shown in configure(each).indications):
        key = f"{shown.path[0]}/{shown.path[2]}"
        values = [f"{key}={value}" for value in shown.labels or ["true"] if value]
        assert key in words or all(value in words for value in values), key
        found |= {key, *values}
    assert {item: set(keys) - found for item, keys in CLAUSE.items() if set(keys) - found} == {}


@pytest.mark.covers("S4.5.3.6")
def test_a_section_without_data_is_not_shown_as_clear(design):
    [shown] = (each for each in configure(design).indications if each.id == "Section/1П/Occupied")
    assert shown.inputs == ("Section/1П/Clear",)


@pytest.mark.parametrize(
    ("key", "block"),
    [("point_dummies", "FB_DUMMY"), ("hand_cranking", "FB_CRANK"), ("dark_proving", "FB_DARK_PROVING")],
)
def test_a_key_that_is_left_out_leaves_no_text(key, block):
    without = Design.of(file.parse(TEXT.replace(f"{key}: true", f"{key}: false")))
    assert block not in Simulation(without).controller.configuration.source
