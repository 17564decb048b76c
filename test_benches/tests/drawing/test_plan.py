import math
from itertools import pairwise

import pytest
from lxml import etree

import projects
from interlocking.design import open_design
from interlocking.drawing.geometry import Geometry
from interlocking.drawing.plan import svg
from interlocking.station.model import Station


@pytest.fixture(scope="module")
def berezovka():
    return open_design(projects.BEREZOVKA).station


def drawn(station, **options):
    return etree.fromstring(str(svg(station, **options)))


def station_of(nodes, *tracks, **rest):
    tracks = [{"from": a, "to": b, "section": section, "length": 50} for a, b, section in tracks]
    return Station.model_validate({"format": 1, "name": "Test", "nodes": nodes, "tracks": tracks, **rest})


def plain_line(east, name="S", **joint):
    """West to east through one joint, with a signal for each direction."""
    nodes = {
        "w": {"kind": "line_end", "at": (0, 0)},
        "j": {"kind": "joint", "at": (east[0] / 2, east[1] / 2), **joint},
        "e": {"kind": "buffer", "at": east},
    }
    signals = {
        name: {"kind": "home", "joint": "j", "into": "east"},
        "back": {"kind": "shunt", "joint": "j", "into": "west"},
    }
    return station_of(nodes, ("w", "j", "west"), ("j", "e", "east"), signals=signals)


def head(plan, signal):
    (found,) = plan.xpath("//*[@data-name=$name]/*[@class='head']", name=signal)
    return found


def test_track_is_level_or_at_45_degrees(berezovka):
    pieces = [piece for line in Geometry(berezovka).lines for piece in pairwise(line)]
    assert {abs((y2 - y1) / (x2 - x1)) for (x1, y1), (x2, y2) in pieces} == {0, 1}


@pytest.mark.parametrize(
    ("leg", "corners"),
    [("9.reverse", [(19, 0), (21, -2), (28, -2)]), ("12.reverse", [(41, 2), (39, 4), (38, 4)])],
)
def test_a_leg_slants_first_and_then_runs_level(berezovka, leg, corners):
    index = [track.from_ for track in berezovka.tracks].index(leg)
    assert Geometry(berezovka).lines[index] == corners


@pytest.mark.parametrize(
    ("east", "forward", "back"),
    [
        ((20, 0), "translate(10.0 0.62) rotate(0.0)", "translate(10.0 -0.62) rotate(180.0)"),
        ((20, 20), "translate(9.562 10.438) rotate(45.0)", "translate(10.438 9.562) rotate(225.0)"),
    ],
)
def test_a_signal_stands_on_the_right_and_points_the_way_it_governs(east, forward, back):
    plan = drawn(plain_line(east))
    assert (head(plan, "S").get("transform"), head(plan, "back").get("transform")) == (forward, back)


def test_a_head_has_its_own_lamps_or_those_of_its_kind():
    plan = drawn(plain_line((20, 0)), lamps={"S": ["Yellow", "Red", "Stripe", "LowerYellow"]})
    assert head(plan, "S").xpath("*/@data-lamp") == ["Stripe", "LowerYellow", "Red", "Yellow"]
    assert head(plan, "back").xpath("*/@data-lamp") == ["Blue", "White"]


@pytest.mark.parametrize("fouling", [False, True])
def test_only_a_fouling_joint_is_ringed(fouling):
    (joint,) = drawn(plain_line((20, 0), fouling=fouling)).xpath("//*[@class='mark joint']")
    assert len(joint.findall("{*}circle")) == fouling


def test_a_diamond_is_marked_and_nodes_without_a_place_get_one():
    ports = ("a1", "a2", "b1", "b2")
    nodes = {"x": {"kind": "diamond"}} | {port: {"kind": "buffer"} for port in ports}
    plan = drawn(station_of(nodes, *((f"x.{port}", port, "X") for port in ports)))
    assert len(plan.xpath("//*[@class='mark diamond']")) == 1
    assert len(set(plan.xpath("//*[@class='mark buffer']/@transform"))) == 4


def test_a_long_name_with_markup_stays_text_and_on_the_sheet():
    name = "<script>\"x\" & 'y'</script>" * 2
    plan = drawn(plain_line((4, 0), name))
    assert plan.xpath("//*[@data-name=$name]/*[@class='name']/text()", name=name) == [name]
    assert not plan.findall(".//{*}script")
    assert float(plan.get("viewBox").split()[2]) > len(name) * 0.3


def test_an_empty_station_gives_an_empty_sheet():
    plan = drawn(station_of({}))
    assert len(plan) == 0
    assert math.prod(map(float, plan.get("viewBox").split()[2:])) > 0
