"""Which points keep vehicles off a track."""

from typing import NamedTuple

from interlocking.station.layout import Layout, Port
from interlocking.station.model import Joint
from interlocking.station.parts import Position


class Guard(NamedTuple):
    """`open_to` are the sections from which vehicles could still come, with no point to turn them away."""

    points: dict[str, Position]
    torn: list[str]
    """The points that would have to lie both ways."""
    open_to: list[str]


def guard(layout: Layout, section: str) -> Guard:
    """From each end of the track, the first point on every way out that can lead elsewhere."""
    parts = layout.runs.whole(section)
    runs = {signal: run for signal, run in layout.runs.behind.items() if section in run.sections}
    needs = [need for run in runs.values() for need in run.points.items()]
    ends = [layout.across(layout.signal_ports[signal]) for signal in runs]
    ends += (run.far for run in runs.values())
    ends = ends or [port for port, link in layout.links.items() if link.section == section]
    pending = [layout.across(end) for end in ends if isinstance(layout.station.nodes[end.node], Joint)]
    seen: set[Port] = set()
    open_to = set()
    while pending:
        link = layout.links[port := pending.pop()]
        if port in seen or link.section in parts:
            continue
        seen.add(port)
        if layout.station.section(link.section).kind != "throat":
            open_to.add(link.section)
        elif link.far.node in layout.points and link.far.name != "toe":
            needs.append((link.far.node, Position(link.far.name).other))
        else:
            pending += (way.port for way in layout.ways(link.far))
    needs += [(layout.partners[point], lie) for point, lie in needs if point in layout.partners]
    points = dict(sorted(needs))
    return Guard(points, sorted({point for point, lie in needs if points[point] is not lie}), sorted(open_to))
