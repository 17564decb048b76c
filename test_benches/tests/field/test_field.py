"""The field alone, with its wires driven by hand as faulty logic might drive them."""

import json
from pathlib import Path

import pytest

import projects
from interlocking.design import open_design
from test_benches.field import SimulatedField

GROUND = Path(__file__).parents[1] / "logic" / "proving_ground.yaml"


def play(script, station=projects.BEREZOVKA):
    """`+TAG` and `-TAG` switch an output, a number lets seconds pass, and all else is a field step."""
    field = SimulatedField(open_design(station).layout)
    inputs = {}
    for step in script.split("; "):
        if step[0] in "+-":
            field.write({step[1:]: int(step[0] == "+")})
        elif step.isdigit():
            for _ in range(10 * int(step)):
                inputs |= field.read(field.world.now_ms + 100)
        else:
            assert field.command(step).accepted, step
    return [(accident.kind, accident.where) for accident in field.world.accidents], inputs


@pytest.mark.parametrize(
    ("script", "accident"),
    [
        ("train 1 Н1; train 2 Н; +Signal/Н/Green; 200", ("collision", "1П")),
        ("train 1 Ч3; +Signal/Ч3/Yellow; 60", ("trailed_point", "9")),
        ("fault point 1 stuck; +Point/1/DriveReverse; train 1 Н; +Signal/Н/Yellow; 90", ("derailment", "1")),
        ("train 1 Н; +Signal/Н/Yellow; 50; +Point/1/DriveReverse; 2", ("moved_under_train", "1")),
    ],
)
def test_accidents_are_noticed(script, accident):
    assert play(script)[0] == [accident]


def test_a_vehicle_at_a_fouling_joint_is_struck():
    passing = "train 2 НМ; +Signal/НМ/Yellow; 60"
    assert play(passing, GROUND)[0] == []
    assert play("+Point/9/DriveReverse; 4; train 1 М11 shunt; 20; " + passing, GROUND)[0] == [
        ("collision", "7")
    ]


@pytest.mark.parametrize(
    ("script", "section", "clear"),
    [
        ("train 1 Н; 200", "НП", True),
        ("train 1 Н; fault lamp Н yellow; +Signal/Н/Yellow; 200", "1П", True),
        ("train 1 Н; +Signal/Н/Yellow; 200", "1П", False),
        ("train 1 Н; +Signal/Н/Yellow; 200", "10СП", True),
        ("train 1 Н; +Signal/Н/Yellow; 25; -Signal/Н/Yellow; 60", "НП", False),
        ("train 1 Н1; train 2 М1 shunt; +Signal/М1/White; 400", "1П", False),
    ],
)
def test_drivers_obey_the_lamps_as_far_as_their_brakes_allow(script, section, clear):
    accidents, inputs = play(script)
    assert (accidents, inputs[f"Section/{section}/Clear"]) == ([], clear)


@pytest.fixture
def scenario(routelock, tmp_path):
    def run(text, *options):
        (path := tmp_path / "s.scenario").write_text(text, "utf-8")
        return routelock("test", projects.BEREZOVKA, path, *options)

    return run


def test_a_failure_shows_the_line_the_expectation_and_the_last_events(scenario):
    result = scenario("case One\nroute Н 3П\nwait 5\nexpect signal Н aspect green\n")
    assert result.exit_code == 1
    for part in ("s.scenario:4:", "expected green, found two_yellow", "3.0 s    Point/9/Position = reverse"):
        assert part in result.stdout


def test_an_accident_fails_a_case_unless_it_is_expected(scenario):
    steps = "train 1 Н1\nfault shunt 1П\nroute Н 1П\ntrain 2 Н\nwait 200\n"
    result = scenario(f"case A\n{steps}case B\n{steps}expect accident collision\n", "--format", "json")
    first, second = json.loads(result.stdout)["cases"]
    assert first["failure"]["problem"] == "accident: collision at 1П"
    assert second["passed"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("wait 1\nrefuse route H 1П", ":2: there is no signal H; did you mean Н?"),
        ("expect signal Н aspect gren", ":1: there is no value gren; did you mean green?"),
        ("occupy 5П", ":1: there is no section 5П"),
        ("wait nan", ":1: nan is not between"),
        ("fault point 1", ":1: write it as"),
        ("# nothing", "there are no steps"),
    ],
)
def test_a_faulty_scenario_does_not_run(scenario, text, message):
    result = scenario(text)
    assert result.exit_code == 2 and message in result.stderr


def test_bench_gives_its_figures(routelock):
    figures = json.loads(routelock("bench", projects.BEREZOVKA).stdout)
    assert figures["routes"] == 82
    assert all(figures[name] > 0 for name in ("native_scan_us", "cycle_p99_ms", "times_real_time"))
