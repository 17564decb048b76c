"""The layout as a train meets it: each track in each direction, with all that stands at its end."""

from collections import defaultdict
from dataclasses import dataclass, field
from functools import lru_cache

from interlocking.station.layout import Layout, Port, track_ends
from interlocking.station.model import Joint
from interlocking.station.parts import Position, RouteKind

CLEARANCE_M = 40.0
"""From a point or a diamond to its clearance point, unless a joint says otherwise."""
JOINT_CLEAR_M = 3.5
"""A joint that is not marked as fouling lies at least this far beyond the clearance point."""
JOINT_FOUL_M = 10.0
"""One that is marked lies this far inside it."""


@dataclass(eq=False, slots=True)
class Rail:
    """A track in one direction, which runs up to `node`."""

    track: int
    forward: bool
    length: float
    section: str
    on_line: bool
    node: str
    node_kind: str
    back: "Rail" = field(init=False, repr=False)
    onward: "Rail | None" = field(default=None, repr=False)
    legs: "dict[Position | None, Rail]" = field(default_factory=dict, repr=False)
    """The ways on, if the node is a facing point."""
    trails: Position | None = None
    """How the node must lie, if it is a trailing point."""
    signals: dict[RouteKind, str] = field(default_factory=dict)
    """The signal that each kind of movement obeys here."""
    limits: tuple[RouteKind, ...] = ()
    """The kinds of movement that never go further without one."""
    zones: "list[Zone]" = field(default_factory=list, repr=False)


@dataclass(eq=False, slots=True)
class Zone:
    """A stretch inside the clearance point of `node`. A vehicle here touches one in any of its `rivals`."""

    node: str
    rail: Rail
    start: float
    end: float
    rivals: "list[Zone]"


@lru_cache(maxsize=4)
def rails_of(layout: Layout) -> dict[Port, Rail]:
    """By the port at which each begins. They never change, so every field on a layout shares them."""
    station = layout.station
    origins = {start for start, _ in track_ends(station)}
    rails = {
        port: Rail(
            link.track,
            port in origins,
            link.length,
            link.section,
            station.section(link.section).kind == "line",
            link.far.node,
            station.nodes[link.far.node].kind,
        )
        for port, link in layout.links.items()
    }
    for port, rail in rails.items():
        arrival = layout.links[port].far
        rail.back = rails[arrival]
        ways = layout.ways(arrival)
        if len(ways) == 2:
            rail.legs = {way.position: rails[way.port] for way in ways}
        elif ways:
            rail.onward, rail.trails = rails[ways[0].port], ways[0].position
            if signal := layout.signals_at.get(ways[0].port):
                rail.signals[RouteKind.SHUNT] = signal
                if station.signals[signal].starts(RouteKind.TRAIN):
                    rail.signals[RouteKind.TRAIN] = signal
        rail.limits = _limits(layout, rail)
    _mark_zones(layout, rails)
    return rails


def _limits(layout: Layout, rail: Rail) -> tuple[RouteKind, ...]:
    if rail.node_kind == "buffer":
        return tuple(RouteKind)
    if rail.onward is None or rail.onward.section == rail.section:
        return ()
    if rail.section in layout.runs.parts:
        along = {
            RouteKind.TRAIN: rail.node in layout.runs.joints,
            RouteKind.SHUNT: rail.section in layout.runs.passed,
        }
        return tuple(kind for kind, goes_on in along.items() if not goes_on)
    if layout.station.section(rail.section).kind in ("track", "siding"):
        return tuple(RouteKind)
    return (RouteKind.SHUNT,) if rail.onward.on_line else ()


def _mark_zones(layout: Layout, rails: dict[Port, Rail]) -> None:
    sides: dict[tuple[str, bool], list[Zone]] = defaultdict(list)
    for port in filter(layout.is_leg, rails):
        rail, side = rails[port], port.name in ("normal", "a1", "a2")
        node = layout.station.nodes[rail.node]
        if isinstance(node, Joint) and node.fouling and rail.onward is not None:
            reaches = [(rail, rail.length), (rail.onward, min(JOINT_FOUL_M, rail.onward.length))]
        else:
            reaches = [(rail, min(CLEARANCE_M, max(rail.length - JOINT_CLEAR_M, rail.length / 2)))]
        rivals = sides[port.node, not side]
        for each, reach in reaches:
            each.zones.append(Zone(port.node, each, 0, reach, rivals))
            each.back.zones.append(Zone(port.node, each.back, each.length - reach, each.length, rivals))
            sides[port.node, side].append(each.zones[-1])
