"""The track graph of a station whose tracks are all properly joined."""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from interlocking.station.model import Diamond, End, Joint, Node, Point, Station
from interlocking.station.parts import Position
from interlocking.station.runs import Runs


class Port(NamedTuple):
    """One place where a track meets a node. A joint's ports are `1` and `2`, and an end's is `1`."""

    node: str
    name: str


class Link(NamedTuple):
    """A track seen from one of its ports. `track` is its index in the station's list."""

    track: int
    far: Port
    section: str
    length: float


class Way(NamedTuple):
    """A way through a node: the port to leave by, and the position that a point needs for it."""

    port: Port
    position: Position | None


_ACROSS = {"1": "2", "2": "1", "a1": "a2", "a2": "a1", "b1": "b2", "b2": "b1"}


def port_names(node: Node) -> tuple[str, ...]:
    match node:
        case Point():
            return ("toe", "normal", "reverse")
        case Diamond():
            return ("a1", "a2", "b1", "b2")
        case Joint():
            return ("1", "2")
        case End():
            return ("1",)


def track_ends(station: Station) -> list[tuple[Port | None, Port | None]]:
    """The two ports of each track; None where the text names no port.

    Joints and ends number their ports in the order of the tracks, beyond their last if there are too many.
    """
    used: dict[str, int] = defaultdict(int)

    def resolve(text: str) -> Port | None:
        if isinstance(station.nodes.get(text), Joint | End):
            used[text] += 1
            return Port(text, str(used[text]))
        name, _, port = text.rpartition(".")
        node = station.nodes.get(name)
        return Port(name, port) if isinstance(node, Point | Diamond) and port in port_names(node) else None

    return [(resolve(track.from_), resolve(track.to)) for track in station.tracks]


class Layout:
    """Who is next to whom. It knows nothing of routes."""

    def __init__(self, station: Station) -> None:
        self.station = station
        self.links: dict[Port, Link] = {}
        self.lengths: dict[str, float] = {}
        """Every section, with the summed length of its tracks."""
        for index, (track, ends) in enumerate(zip(station.tracks, track_ends(station), strict=True)):
            start, end = ends
            if start is None or end is None:
                raise ValueError(f"the track from {track.from_} to {track.to} is not joined")
            self.links[start] = Link(index, end, track.section, track.length)
            self.links[end] = Link(index, start, track.section, track.length)
            self.lengths[track.section] = self.lengths.get(track.section, 0) + track.length

        self.points = {name: node for name, node in station.nodes.items() if isinstance(node, Point)}
        self.partners: dict[str, str] = {}
        """Both halves of each pair, even where only one of them names the other."""
        for name, point in self.points.items():
            if point.paired_with is not None:
                self.partners[name], self.partners[point.paired_with] = point.paired_with, name
        self.point_sections = {
            link.section
            for port, link in self.links.items()
            if isinstance(station.nodes[port.node], Point | Diamond)
        }
        """The sections with a point or a diamond."""
        self.signal_ports = {
            name: port
            for name, signal in station.signals.items()
            for port in (Port(signal.joint, "1"), Port(signal.joint, "2"))
            if port in self.links and self.links[port].section == signal.into
        }
        """For each signal, the port by which a train that passes it leaves its joint."""
        self.signals_at = {port: name for name, port in self.signal_ports.items()}

    @cached_property
    def runs(self) -> Runs:
        return Runs(self)

    def ways(self, arrival: Port) -> tuple[Way, ...]:
        """Where a train that reaches a node at this port can go on: nowhere, one way, or two."""
        name = arrival.node
        match self.station.nodes[name]:
            case End():
                return ()
            case Point() if arrival.name == "toe":
                return tuple(Way(Port(name, position), position) for position in Position)
            case Point():
                return (Way(Port(name, "toe"), Position(arrival.name)),)
            case _:
                return (Way(self.across(arrival), None),)

    @staticmethod
    def across(port: Port) -> Port:
        """The port opposite to this one at a joint or a diamond."""
        return Port(port.node, _ACROSS[port.name])

    def is_leg(self, port: Port) -> bool:
        """Whether another track converges on this port's: true of a point's legs and a diamond's arms."""
        return isinstance(self.station.nodes[port.node], Point | Diamond) and port.name != "toe"

    def section_of(self, point: str) -> str:
        return self.links[Port(point, "toe")].section

    def approach(self, signal: str) -> str:
        """The section in which a train stands before the signal."""
        return self.links[self.across(self.signal_ports[signal])].section
