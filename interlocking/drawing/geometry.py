"""The lines of a station's schematic. x runs to the right and y downwards; angles are in degrees."""

import math

from interlocking.drawing.placement import place
from interlocking.station.layout import Layout, Port, track_ends
from interlocking.station.model import Station
from interlocking.station.parts import Place

_SLANTING = ("reverse", "b1", "b2")


def offset(origin: Place, angle: float, ahead: float, right: float = 0) -> Place:
    """The place so far ahead and to the right, for someone who stands at `origin` and faces that way."""
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return round(origin[0] + ahead * cos - right * sin, 3), round(origin[1] + ahead * sin + right * cos, 3)


class Geometry:
    def __init__(self, station: Station) -> None:
        self.station = station = place(station)
        self.layout = Layout(station)
        self.at = {name: node.at for name, node in station.nodes.items() if node.at is not None}
        self.ends = [(start, end) for start, end in track_ends(station) if start and end]
        self.lines = [
            self._line(*ends, track.bends) for ends, track in zip(self.ends, station.tracks, strict=True)
        ]
        """The corners of each track, from its `from` port."""

    def angle(self, port: Port) -> float:
        """The direction in which the track leaves that port."""
        track = self.layout.links[port].track
        (x1, y1), *rest = self.lines[track][:: 1 if self.ends[track][0] == port else -1]
        x2, y2 = next((corner for corner in rest if corner != (x1, y1)), (x1, y1))
        return round(math.degrees(math.atan2(y2 - y1, x2 - x1)), 1)

    def _line(self, start: Port, end: Port, bends: tuple[Place, ...]) -> list[Place]:
        """Without bends of its own, a track that changes level leaves a point at 45 degrees."""
        (x1, y1), (x2, y2) = self.at[start.node], self.at[end.node]
        rise = math.copysign(y2 - y1, x2 - x1)
        slants = (start.name in _SLANTING, end.name in _SLANTING)
        straight = all(slants) or self._mid_crossover(start) or self._mid_crossover(end)
        if not bends and not straight and 0 < abs(rise) < abs(x2 - x1):
            bends = ((x2 - rise, y1),) if slants[1] else ((x1 + rise, y2),)
        return [(x1, y1), *bends, (x2, y2)]

    def _mid_crossover(self, port: Port) -> bool:
        """Whether this is a joint between two levels, through which the track slants in one line."""
        if self.station.nodes[port.node].kind != "joint":
            return False
        one, other = (self.at[self.layout.links[Port(port.node, side)].far.node][1] for side in "12")
        return min(one, other) < self.at[port.node][1] < max(one, other)
