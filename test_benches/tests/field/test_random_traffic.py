"""Random operation must do all that it claims, and must notice logic that is wrong."""

import pytest

import projects
from interlocking.design import open_design
from interlocking.logic import configure
from test_benches.field.trains import Trains
from test_benches.simulation import Simulation
from test_benches.traffic import Traffic


def berezovka(condition=None, instead=None):
    design = open_design(projects.BEREZOVKA)
    configuration = configure(design)
    if condition is not None:
        assert configuration.source.count(condition) == 1
        source = configuration.source.replace(condition, instead)
        configuration = configuration.model_copy(update={"source": source})
    return Simulation(design, configuration)


def test_it_gives_every_ordinary_command_and_trains_keep_passing_signals():
    simulation = berezovka()
    tally = Traffic(simulation, seed=4).run(3600)
    assert tally.accidents == ()
    assert tally.longest_without_passage_s < 600 and tally.trains_through >= 15, tally
    forms = {form.words[0] for form in simulation.controller.configuration.vocabulary.forms}
    recovery = {
        "release",
        "release_all",
        "confirm",
        "call_on",
        "force_point",
        "exclude",
        "include",
        "auxiliary",
    }
    advice = {"queue", "unqueue"}
    assert set(tally.kinds) >= (forms - recovery - advice) | {"chain", "train", "reverse"}


def test_a_seed_gives_the_same_run_after_a_reset():
    simulation = berezovka()
    first = Traffic(simulation, seed=5).run(600)
    simulation.reset()
    assert Traffic(simulation, seed=5).run(600) == first


def test_a_station_whose_signals_never_clear_is_seen_to_be_dead():
    tally = Traffic(berezovka("rt.proceed := wanted AND", "rt.proceed := FALSE AND"), seed=4).run(900)
    assert (tally.longest_without_passage_s, tally.trains_through) == (900, 0)


def test_without_the_check_that_sections_are_clear_trains_collide():
    simulation = berezovka(
        "s.stood :=", "s.holds_clear := TRUE; s.clear := TRUE; s.vacated := TRUE; s.stood :="
    )
    assert Traffic(simulation, seed=4).run(3600).accidents


@pytest.mark.covers("S4.3.3-delay")
@pytest.mark.parametrize(("delay", "accidents"), [("T#180s", []), ("T#5s", ["trailed_point"])])
def test_approach_locking_covers_a_train_that_overruns(delay, accidents):
    simulation = berezovka("T_CANCEL_TRAIN : TIME := T#180s;", f"T_CANCEL_TRAIN : TIME := {delay};")
    for step in ("route Н2 Ч2У", "route НД 2П"):
        assert simulation.command(step).accepted
    assert simulation.field_command("train 1 НД speed 120").accepted
    while simulation.controller.indication("Section/2П/Occupied") is False:
        simulation.wait(1)
    simulation.wait(22)
    assert simulation.command("cancel Н2").accepted
    for _ in range(40):
        simulation.command("point 12 reverse")
        simulation.wait(1)
    assert simulation.field.world.device(Trains).overruns == 1
    assert [each.kind for each in simulation.field.world.accidents] == accidents
