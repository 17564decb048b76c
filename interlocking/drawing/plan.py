"""The station's plan as SVG. Each object carries its name, so that attributes can give its state."""

import math
from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise
from typing import Any

from jinja2 import Environment, PackageLoader
from markupsafe import Markup

from interlocking.drawing.labels import LETTER_WIDTH, Sheet
from interlocking.drawing.placement import place
from interlocking.station.layout import Layout, Port, track_ends
from interlocking.station.model import Place, Station

_TEMPLATES = Environment(
    loader=PackageLoader("interlocking.drawing", "templates"), autoescape=True, trim_blocks=True
)
# Font sizes, in the units of the drawing.
_LARGE, _SMALL = 0.6, 0.45
_SLANTING = ("reverse", "b1", "b2")


def svg(station: Station) -> Markup:
    return Markup(_TEMPLATES.get_template("plan.svg").render(**_Plan(place(station)).parts()))


class _Plan:
    def __init__(self, station: Station) -> None:
        self._station = station
        self._layout = Layout(station)
        self._at = {name: node.at for name, node in station.nodes.items() if node.at is not None}
        self._ends = [(start, end) for start, end in track_ends(station) if start and end]
        self._lines = [
            self._line(*ends, track.bends) for ends, track in zip(self._ends, station.tracks, strict=True)
        ]

    def _line(self, start: Port, end: Port, bends: tuple[Place, ...]) -> list[Place]:
        """Without bends of its own, a track that changes level leaves a point at 45 degrees."""
        (x1, y1), (x2, y2) = self._at[start.node], self._at[end.node]
        rise = math.copysign(y2 - y1, x2 - x1)
        slants = (start.name in _SLANTING, end.name in _SLANTING)
        straight = all(slants) or self._mid_crossover(start) or self._mid_crossover(end)
        if not bends and not straight and 0 < abs(rise) < abs(x2 - x1):
            bends = ((x2 - rise, y1),) if slants[1] else ((x1 + rise, y2),)
        return [(x1, y1), *bends, (x2, y2)]

    def _mid_crossover(self, port: Port) -> bool:
        """Whether this is a joint between two levels, through which the track slants in one line."""
        if self._station.nodes[port.node].kind != "joint":
            return False
        one, other = (self._at[self._layout.links[Port(port.node, side)].far.node][1] for side in "12")
        return min(one, other) < self._at[port.node][1] < max(one, other)

    def _angle(self, port: Port) -> float:
        """The direction in which the track leaves that port, in degrees."""
        track = self._layout.links[port].track
        (x1, y1), (x2, y2), *_ = self._lines[track][:: 1 if self._ends[track][0] == port else -1]
        return round(math.degrees(math.atan2(y2 - y1, x2 - x1)), 1)

    def _labels(
        self, sections: dict[str, list[dict[str, Any]]], signals: Mapping[str, tuple[Place, int, str]]
    ) -> dict[str, dict[str, Place]]:
        """Where the names of points and sections stand, clear of tracks, signals and each other."""
        sheet = Sheet()
        for line in self._lines:
            for start, end in pairwise(line):
                sheet.line(start, end)
        for name, ((x, y), way, kind) in signals.items():
            head, text = 1.2 if kind == "shunt" else 1.8, 0.25 + len(name) * _LARGE * LETTER_WIDTH
            sheet.box((x + way * (head - text) / 2, y + 0.68 * way), head + text, 0.6)
        labels: dict[str, dict[str, Place]] = {"point": {}, "section": {}}
        for name in self._layout.points:
            x, y = self._at[name]
            away = -0.65 if self._angle(Port(name, "reverse")) > 0 else 0.65
            places = [(x + dx, y + dy) for dy in (away, -away) for dx in (0, -0.5, 0.5, -1, 1)]
            labels["point"][name] = sheet.label(name, _LARGE, places)
        for name, tracks in sections.items():
            throat = self._station.section(name).kind == "throat"
            pieces = [piece for track in tracks for piece in pairwise(track["line"])]
            pieces.sort(key=lambda piece: (piece[0][1] != piece[1][1], -math.dist(*piece)))
            places = [
                (x1 + (x2 - x1) * part, y1 + (y2 - y1) * part + dy)
                for (x1, y1), (x2, y2) in pieces
                for part in (0.5, 0.3, 0.7)
                for dy in ((0.5, -0.5) if throat else (-0.6, 0.6))
            ]
            labels["section"][name] = sheet.label(name, _SMALL if throat else _LARGE, places)
        return labels

    def parts(self) -> dict[str, Any]:
        station, layout = self._station, self._layout
        sections: dict[str, list[dict[str, Any]]] = defaultdict(list)
        for index, (track, ends, line) in enumerate(
            zip(station.tracks, self._ends, self._lines, strict=True)
        ):
            text = " ".join(f"{x:g},{y:g}" for x, y in line)
            sections[track.section].append({"index": index, "ends": ends, "line": line, "points": text})
        points = {
            name: (self._at[name], {leg: self._angle(Port(name, leg)) for leg in ("normal", "reverse")})
            for name in layout.points
        }
        marks = [
            (node.kind, getattr(node, "fouling", False), self._at[name], self._angle(Port(name, "1")))
            for name, node in station.nodes.items()
            if node.kind in ("joint", "buffer", "line_end")
        ]
        signals = {
            name: (
                self._at[signal.joint],
                1 if abs(self._angle(layout.signal_ports[name])) <= 90 else -1,
                signal.kind,
            )
            for name, signal in station.signals.items()
        }
        labels = self._labels(sections, signals)
        xs, ys = zip(*(corner for line in self._lines for corner in line), strict=True)
        box = (min(xs) - 2, min(ys) - 2.5, max(xs) - min(xs) + 4, max(ys) - min(ys) + 5)
        return {
            "station": station,
            "box": box,
            "sections": sections,
            "labels": labels,
            "points": points,
            "marks": marks,
            "signals": signals,
        }
