from collections.abc import Iterator

from interlocking.findings import Finding, finding
from interlocking.station.layout import Layout, Port
from interlocking.table.model import Table


def findings(layout: Layout, table: Table) -> Iterator[Finding]:
    runs = layout.runs
    undivided = {run.sections[0] for run in runs.behind.values() if run.points and not run.joints}
    shunted_to = {route.end for route in table.routes if route.kind == "shunt"}
    for name in sorted(undivided & shunted_to):
        yield finding("mid_track_undivided", "section", name)
    for joint in sorted(runs.joints):
        for port in (Port(joint, "1"), Port(joint, "2")):
            behind, ahead = (layout.links[each].section for each in (layout.across(port), port))
            if ahead in runs.passed and behind in shunted_to - runs.passed and port not in layout.signals_at:
                yield finding("mid_track_unsignalled", "node", joint, section=ahead)
