from collections.abc import Iterator

from interlocking.findings import Finding
from interlocking.station.layout import Layout
from interlocking.table.model import Table
from runtime.errors import closest


def findings(layout: Layout, table: Table) -> Iterator[Finding]:
    station = layout.station
    tracks = [name for name in layout.lengths if station.section(name).kind == "track"]
    for name, stop in station.brake_stops.items():
        path = ("brake_stops", name)
        joints = (
            p.node for p, link in layout.links.items() if link.section == stop.track and p.name in ("1", "2")
        )
        ends = sorted(
            joint for joint in set(joints) - layout.runs.joints if station.nodes[joint].kind == "joint"
        )
        if stop.track not in tracks:
            hint = closest(stop.track, tracks)
            yield Finding("stop_no_track", "brake_stop", name, {"word": stop.track}, hint, path=path)
        elif stop.joint not in ends:
            values = {"word": stop.joint, "track": stop.track, "ends": ", ".join(ends)}
            yield Finding("stop_no_end", "brake_stop", name, values, path=path)
