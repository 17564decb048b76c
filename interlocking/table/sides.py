"""What threatens a route from the side: fouling sections, and the points that lead into safety sidings."""

from collections.abc import Iterator
from functools import cached_property

from interlocking.station.layout import Layout, Port, port_names
from interlocking.station.model import Joint
from interlocking.station.parts import Position
from interlocking.table.model import Fouling
from interlocking.table.paths import Path


class Sides:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._guards: dict[Port, dict[str, Position]] = {}

    def fouling(self, path: Path) -> Iterator[Fouling]:
        """The sections behind fouling joints beside the path and at its end (GOST 33894, 4.3.1, 4.3.2)."""
        layout = self._layout
        for leg in self._unused_legs(path):
            link = layout.links[leg]
            if self._fouls(link.far.node):
                beyond = layout.links[layout.across(link.far)]
                trailing = beyond.far.node in layout.points and beyond.far.name != "toe"
                unless = (beyond.far.node, Position(beyond.far.name).other) if trailing else None
                if beyond.section != link.section:
                    yield Fouling(beyond.section, link.section, unless)
        if path.end_port is not None and self._fouls(path.end_port.node):
            # A vehicle that draws up to the joint stands within the clearance of what lies beyond.
            beyond = layout.links[layout.across(path.end_port)]
            if layout.is_leg(beyond.far) and beyond.section not in path.sections:
                ahead = (
                    (beyond.far.node, Position(beyond.far.name)) if beyond.far.node in layout.points else None
                )
                yield Fouling(beyond.section, path.sections[-1], ahead)

    def _fouls(self, node: str) -> bool:
        return isinstance(joint := self._layout.station.nodes[node], Joint) and joint.fouling

    def safety_points(self, path: Path) -> Iterator[tuple[str, Position, str]]:
        """Each point that can turn a runaway into a safety siding, how it must lie, and the section saved."""
        if not self._diverting:
            return
        for leg in self._unused_legs(path):
            if leg not in self._guards:
                self._guards[leg] = self.guards(leg)
            for point, position in self._guards[leg].items():
                if point not in path.points:
                    yield point, position, self._layout.links[leg].section

    def _unused_legs(self, path: Path) -> Iterator[Port]:
        used = {port for ports in path.passes for port in ports}
        for arrival, _ in path.passes:
            for name in port_names(self._layout.station.nodes[arrival.node]):
                if (port := Port(arrival.node, name)) not in used:
                    yield port

    @cached_property
    def _diverting(self) -> set[Port]:
        """The legs of points that lead by plain track into a safety siding."""
        layout = self._layout
        legs = set()
        for point in layout.points:
            for position in Position:
                link = layout.links[Port(point, position)]
                while not layout.station.section(link.section).safety and isinstance(
                    layout.station.nodes[link.far.node], Joint
                ):
                    link = layout.links[layout.across(link.far)]
                if layout.station.section(link.section).safety:
                    legs.add(Port(point, position))
        return legs

    def guards(self, leg: Port) -> dict[str, Position]:
        """Go outwards through the throat, as far as the first point on each branch that could turn away."""
        layout = self._layout
        guards = {}
        pending, seen = [leg], {leg}
        while pending:
            link = layout.links[pending.pop()]
            arrival = link.far
            if (
                link.section != layout.links[leg].section
                and layout.station.section(link.section).kind != "throat"
            ):
                continue
            if arrival.node in layout.points and arrival.name != "toe":
                away = Position(arrival.name).other
                if Port(arrival.node, away) in self._diverting:
                    guards[arrival.node] = away
                continue
            onward = [way.port for way in layout.ways(arrival) if way.port not in seen]
            seen.update(onward)
            pending += onward
        return guards
