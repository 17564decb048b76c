import math
import random
from itertools import combinations, pairwise

import pytest

import projects
from interlocking.drawing.geometry import Geometry
from interlocking.drawing.placement import place
from interlocking.railml import read_railml
from interlocking.station import file
from interlocking.station.layout import Port
from interlocking.station.model import Station

BEREZOVKA = file.load(projects.BEREZOVKA).station


def sketch(tracks):
    """Tracks are `from to`. A node's first letter gives its kind."""
    rows = [track.split() for track in tracks.split(",")]
    kinds = {"j": "joint", "e": "line_end", "b": "buffer", "p": "point", "d": "diamond"}
    nodes = {end.split(".")[0]: {"kind": kinds[end[0]]} for row in rows for end in row}
    tracks = [{"from": a, "to": b, "section": "S", "length": 100} for a, b in rows]
    return Station.model_validate({"format": 1, "name": "sketch", "nodes": nodes, "tracks": tracks})


def keeping(station, names):
    nodes = {
        n: node if n in names else node.model_copy(update={"at": None}) for n, node in station.nodes.items()
    }
    tracks = tuple(track.model_copy(update={"bends": ()}) for track in station.tracks)
    return station.model_copy(update={"nodes": nodes, "tracks": tracks})


def distance(point, start, end):
    along = [b - a for a, b in zip(start, end, strict=True)]
    part = sum((p - a) * d for p, a, d in zip(point, start, along, strict=True)) / math.hypot(*along) ** 2
    return math.dist(point, [a + d * min(max(part, 0), 1) for a, d in zip(start, along, strict=True)])


def side(point, start, end):
    return round((end[0] - start[0]) * (point[1] - start[1]) - (end[1] - start[1]) * (point[0] - start[0]), 3)


def crossings(station):
    """How often lines cross. Fails if a line runs into or along another that it is not joined to."""
    geometry = Geometry(station)
    assert len(set(geometry.at.values())) == len(station.nodes)
    count = 0
    for one, other in combinations([part for line in geometry.lines for part in pairwise(line)], 2):
        assert set(one) != set(other)
        for corners, line in ((one, other), (other, one)):
            assert all(corner in line or distance(corner, *line) > 0.2 for corner in corners), (one, other)
        count += all(side(a[0], *b) * side(a[1], *b) < 0 for a, b in ((one, other), (other, one)))
    return count


def assert_schematic(station):
    geometry = Geometry(station)
    for (x1, y1), (x2, y2) in (part for line in geometry.lines for part in pairwise(line)):
        assert y1 != y2 or y1 % 2 == 0
        assert x1 == x2 or y1 == y2 or abs(x2 - x1) == pytest.approx(abs(y2 - y1), abs=0.21)
    for name in geometry.layout.points:
        toe, normal, reverse = (geometry.angle(Port(name, leg)) for leg in ("toe", "normal", "reverse"))
        assert {abs(toe), abs(normal)} == {0, 180}, name
        assert abs(abs(reverse) - abs(normal)) == pytest.approx(45, abs=5), name


def hand(station, point):
    normal, reverse = (Geometry(station).angle(Port(point, leg)) for leg in ("normal", "reverse"))
    return 1 if (reverse - normal) % 360 < 180 else -1


def yard(seed, steps):
    """A random station that can be drawn with no crossing, with the hands of that drawing."""
    chance, tracks, hands = random.Random(seed), [], {}
    cut = ["e0"]

    def through(row, name, entry, exit_):
        tracks.append(f"{cut[row]} {name}.{entry}")
        cut[row] = f"{name}.{exit_}"

    for n in range(steps):
        row, way, step = chance.randrange(len(cut)), chance.choice((-1, 1)), chance.random()
        beside = row + way if 0 <= row + way < len(cut) else None
        if step < 0.1:
            cut.insert(row + (way > 0), f"bs{n}")
        elif step < 0.4 or beside is None:
            through(row, f"p{n}", "toe", "normal")
            hands[f"p{n}"] = way
            cut.insert(row + (way > 0), f"p{n}.reverse")
        elif step < 0.65:
            through(row, f"p{n}", "normal", "toe")
            hands[f"p{n}"] = -way
            tracks.append(f"{cut.pop(beside)} p{n}.reverse")
        elif step < 0.9:
            through(row, f"p{n}", "toe", "normal")
            through(beside, f"px{n}", "normal", "toe")
            hands[f"p{n}"] = hands[f"px{n}"] = way
            tracks += [f"p{n}.reverse j{n}", f"j{n} px{n}.reverse"]
        else:
            tracks.append(f"{cut.pop(row)} b{n}")
    tracks += (f"{port} ee{n}" for n, port in enumerate(cut))
    return sketch(",".join(tracks)), hands


def tangle(seed):
    """Ports joined at random."""
    chance = random.Random(seed)
    ports = [f"p{n}.{leg}" for n in range(chance.randrange(7)) for leg in ("toe", "normal", "reverse")]
    ports += [f"d{n}.{arm}" for n in range(chance.randrange(3)) for arm in ("a1", "a2", "b1", "b2")]
    ports += [f"j{n}" for n in range(chance.randrange(1, 5))] * 2
    ports += [f"e{n}" for n in range(2 * chance.randrange(3) + len(ports) % 2)]
    chance.shuffle(ports)
    return sketch(",".join(f"{a} {b}" for a, b in zip(ports[::2], ports[1::2], strict=True)))


LAYOUTS = {
    "loop with no joint": "e1 p1.toe, p1.normal p2.normal, p1.reverse p2.reverse, p2.toe e2",
    "diamond": "e1 d.a1, d.a2 e2, e3 d.b1, d.b2 e4",
    "double slip": "e1 p1.normal, e2 p1.reverse, p1.toe p2.toe, p2.normal e3, p2.reverse e4",
    "crossover over a middle track": "e1 p1.toe, p1.normal e2, e3 d.a1, d.a2 e4, e5 p2.normal, p2.toe e6,"
    "p1.reverse d.b2, d.b1 p2.reverse",
    "scissors": "e1 p1.toe, p1.normal p3.normal, p3.toe e3, e2 p2.toe, p2.normal p4.normal, p4.toe e4,"
    "p1.reverse d.a1, d.a2 j1, j1 p4.reverse, p2.reverse j2, j2 d.b1, d.b2 p3.reverse",
    "reversing loop": "e1 p.toe, p.normal j1, j1 j2, j2 p.reverse",
    "triangle": "e1 p1.toe, e2 p2.toe, e3 p3.toe, p1.normal p2.normal, p1.reverse p3.normal,"
    "p2.reverse p3.reverse",
    "ring": "j1 j2, j2 j3, j3 j1",
    "ring with a siding": "p.normal j1, j1 p.toe, p.reverse b1",
    "unconnected parts": "e1 e2, e3 p.toe, p.normal e4, p.reverse b1, j1 j2, j2 j1",
}


@pytest.mark.parametrize("tracks", LAYOUTS.values(), ids=LAYOUTS)
def test_hard_layouts_are_drawn_without_crossings(tracks):
    station = place(sketch(tracks))
    assert crossings(station) == 0
    assert_schematic(station)


def test_berezovka_without_its_places():
    station = place(keeping(BEREZOVKA, ()))
    assert station == place(keeping(BEREZOVKA, ()))
    assert crossings(station) == 0
    assert_schematic(station)
    assert {node.at[1] for node in station.nodes.values() if node.kind == "point"} == {2, 4, 6}


@pytest.mark.parametrize(
    "name", ["asker.railml", "eidsvoll.railml", "weert.railml", "simple-example-2.4.xml"]
)
def test_real_files_are_drawn_without_crossings(outside_data, name):
    station = read_railml((outside_data / "railml2" / name).read_bytes(), name).station
    assert crossings(station) == 0
    assert_schematic(station)


@pytest.mark.parametrize("seed", range(30))
def test_hands_are_kept_and_add_no_crossing(seed):
    station, hands = yard(seed, 20)
    station = place(station, hands)
    assert crossings(station) == 0
    assert_schematic(station)
    assert {point: hand(station, point) for point in hands} == hands


def test_a_flyover_crosses_once():
    tracks = "e1 p1.toe, p1.normal p2.toe, p2.normal p3.normal, p3.toe p4.normal, p4.toe e2,"
    station = sketch(tracks + "p1.reverse p3.reverse, p2.reverse p4.reverse")
    assert crossings(place(station)) == 0
    assert crossings(place(station, {"p1": 1, "p2": 1, "p3": -1, "p4": -1})) == 1


@pytest.mark.parametrize("seed", range(40))
def test_nothing_overlaps_however_the_tracks_are_joined(seed):
    station = place(tangle(seed))
    crossings(station)
    assert_schematic(station)


@pytest.mark.parametrize("seed", range(20))
def test_given_places_stay_and_the_rest_fit_between(seed):
    chance = random.Random(seed)
    kept = chance.sample(list(BEREZOVKA.nodes), chance.randrange(1, len(BEREZOVKA.nodes)))
    station = place(keeping(BEREZOVKA, kept))
    assert all(station.nodes[name].at == BEREZOVKA.nodes[name].at for name in kept)
    assert crossings(station) == 0
