import csv
import io
import json
from itertools import combinations
from pathlib import Path

import pytest

import projects
from interlocking.design import Design, DesignError
from interlocking.drawing.placement import place
from interlocking.drawing.plan import svg
from interlocking.station import file
from interlocking.station.file import StationFile
from interlocking.station.model import Station
from test_benches.simulation import Simulation

BEREZOVKA = projects.BEREZOVKA.read_text("utf-8")


def sketch(tracks, signals, pairs=()):
    """Tracks are `from to section`. A node's first letter gives its kind, and so does a section's."""
    rows = [track.split() for track in tracks.split(",")]
    kinds = {"j": "joint", "e": "line_end", "b": "buffer", "p": "point", "d": "diamond"}
    nodes = {end.split(".")[0]: {"kind": kinds[end[0]]} for row in rows for end in row[:2]}
    for one, other in pairs:
        nodes[one]["paired_with"] = other
    berths = {"L": "line", "T": "track"}
    station = {
        "format": 1,
        "name": "sketch",
        "nodes": nodes,
        "tracks": [{"from": a, "to": b, "section": name, "length": 100} for a, b, name in rows],
        "sections": {name: {"kind": berths[name[0]]} for *_, name in rows if name[0] in berths},
        "signals": {
            n: {"kind": "route", "joint": j, "into": s} for n, j, s in map(str.split, signals.split(","))
        },
    }
    return Design.of(StationFile(Station.model_validate(station)))


FOUR_LINES = "e1 j1 L1, e2 j2 L2, j3 e3 L3, j4 e4 L4,"
LAYOUTS = {
    "diamond": (
        FOUR_LINES + "j1 d.a1 X, d.a2 j3 X, j2 d.b1 X, d.b2 j4 X",
        "A j1 X, B j2 X",
        (),
        {"A L3", "B L4"},
        set(),
    ),
    "double slip": (
        FOUR_LINES + "j1 p1.normal X, j2 p1.reverse X, p1.toe p2.toe X, p2.normal j3 X, p2.reverse j4 X",
        "A j1 X, B j2 X",
        (),
        {"A L3", "A L4", "B L3", "B L4"},
        set(),
    ),
    "scissors": (
        FOUR_LINES + "j1 p1.toe X, p1.normal p3.normal X, p3.toe j3 X, j2 p2.toe Y, p2.normal p4.normal Y,"
        "p4.toe j4 Y, p1.reverse d.a1 X, d.a2 j5 X, j5 p4.reverse Y, p2.reverse j6 Y,"
        "j6 d.b1 X, d.b2 p3.reverse X",
        "A j1 X, B j2 Y",
        (("p1", "p4"), ("p2", "p3")),
        {"A L3", "A L4", "B L3", "B L4"},
        {("A L3", "B L4")},
    ),
    "double crossover, two points in each section": (
        FOUR_LINES + "j1 p1.toe X, p1.normal p3.normal X, p3.toe j3 X, j2 p4.normal Y, p4.toe p2.toe Y,"
        "p2.normal j4 Y, p1.reverse j5 X, j5 p4.reverse Y, p2.reverse j6 Y, j6 p3.reverse X",
        "A j1 X, B j2 Y",
        (("p1", "p4"), ("p2", "p3")),
        {"A L3", "A L4", "B L3", "B L4"},
        {("A L3", "B L4")},
    ),
    "reversing loop": (
        "e1 j1 L1, j1 p.toe X, p.normal j2 X, j2 j3 T1, j3 p.reverse X",
        "A j1 X, B j3 X, C j2 X",
        (),
        {"A T1", "A T1 via p", "B L1", "C L1"},
        set(),
    ),
    "triangle": (
        "e1 j1 L1, e2 j2 L2, e3 j3 L3, j1 p1.toe X, j2 p2.toe Y, j3 p3.toe Z, p1.normal j4 X, j4 p2.normal Y,"
        "p1.reverse j5 X, j5 p3.normal Z, p2.reverse j6 Y, j6 p3.reverse Z",
        "A j1 X, B j2 Y, C j3 Z",
        (),
        {"A L2", "A L3", "B L1", "B L3", "C L1", "C L2"},
        set(),
    ),
    "signals back to back": ("e1 j1 L1, j1 e2 L2", "A j1 L2, B j1 L1", (), {"A L2", "B L1"}, set()),
    "ring": ("j1 j2 X, j2 j3 Y, j3 j4 Z, j4 j1 W", "A j1 X, B j3 Z", (), {"A Y", "B W"}, {("A Y", "B W")}),
}


@pytest.mark.parametrize(("tracks", "signals", "pairs", "routes", "parallel"), LAYOUTS.values(), ids=LAYOUTS)
def test_hard_layouts_have_their_routes_and_the_logic_keeps_their_conflicts(
    tracks, signals, pairs, routes, parallel
):
    design = sketch(tracks, signals, pairs)
    named = {route.name.removeprefix("train "): route for route in design.table.routes}
    assert set(named) == routes
    simulation = Simulation(design)
    for (index, first), (_, second) in combinations(enumerate(named), 2):
        assert (named[second] not in design.table.conflicts(index)) is ((first, second) in parallel)
        simulation.reset()
        assert simulation.command(named[first].command).accepted
        simulation.wait(4)
        assert simulation.controller.indication(f"Signal/{named[first].start}/Route") == named[first].name
        assert simulation.controller.indication(f"Signal/{named[first].start}/Proceed")
        assert simulation.command(named[second].command).accepted is ((first, second) in parallel)
    places = [node.at for node in place(design.station).nodes.values()]
    assert len(set(places)) == len(places)
    assert svg(design.station).count('class="rail"') == len(design.station.tracks)


def test_routes_that_multiply_are_refused_with_their_place():
    tracks = ["e1 j0 L1", "j40 e2 L2"]
    for n in range(40):
        tracks += [f"j{n} p{n}.toe S{n}", f"px{n}.toe j{n + 1} S{n}"]
        tracks += [f"p{n}.{leg} px{n}.{leg} S{n}" for leg in ("normal", "reverse")]
    with pytest.raises(
        DesignError, match=r"more than 2000 paths lead from signal A, multiplying at points p39"
    ):
        sketch(",".join(tracks), "A j0 S0")


def test_the_table_of_berezovka(routelock):
    """In the expected table, conflicts are given by row."""
    routes = json.loads(routelock("table", projects.BEREZOVKA, "--format", "json").stdout)["routes"]
    expected = json.loads(Path(__file__).with_name("berezovka.table.json").read_text("utf-8"))
    paths = [(row["kind"], row["start"], row["sections"]) for row in expected]
    rows = {
        route["name"]: paths.index((route["kind"], route["start"], route["sections"])) for route in routes
    }
    assert sorted(rows.values()) == list(range(len(expected)))
    for route in routes:
        row = expected[rows[route["name"]]]
        assert {key: route[key] for key in row} | {
            "conflicts": sorted(map(rows.get, route["conflicts"]))
        } == row


def test_striking_a_variant_renames_nothing_and_a_flank_brings_its_partner():
    before = {route.name for route in Design.of(file.parse(BEREZOVKA)).table.routes}
    rules = "routes:\n- {start: Н, end: 1П, via: [1.normal], strike: true}\n"
    rules += "- {start: Н, end: 3П, flank: {6: reverse}}"
    design = Design.of(file.parse(BEREZOVKA + rules))
    after = {route.name: route for route in design.table.routes}
    assert before - set(after) == {"train Н 1П"}
    assert after["train Н 1П via 1 5"].main
    assert after["train Н 3П"].flank == {"3": "normal", "5": "normal", "6": "reverse", "8": "reverse"}
    simulation = Simulation(design)
    assert simulation.command("route Н 3П").accepted
    simulation.wait(4)
    assert simulation.controller.indication("Point/8/Position") == "reverse"
    assert simulation.command("point 8 normal").code == "point_locked"


def test_names_stay_text_in_every_format(routelock, tmp_path):
    (station := tmp_path / "odd.yaml").write_text(BEREZOVKA.replace("4П", '"=<i>1"'), "utf-8")
    rows = list(csv.reader(io.StringIO(routelock("table", station, "--format", "csv").stdout)))
    assert len(rows) == 83
    assert rows[6][3:6] == ["'=<i>1", "Н4", "'-1/3, +5/7, -11, +13"]
    page = routelock("table", station, "--format", "html", "--lang", "ru").stdout
    assert "Таблица взаимозависимостей" in page and "=&lt;i&gt;1" in page and "<i>" not in page
    assert "6. train Н =<i>1\n   End signal: Н4" in routelock("table", station).stdout
