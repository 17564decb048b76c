from collections.abc import Iterator

from interlocking.findings import Finding
from interlocking.station.layout import Layout
from interlocking.table.model import Table


def findings(layout: Layout, table: Table) -> Iterator[Finding]:
    for name, partner in layout.partners.items():
        if name > partner and layout.points[name].auto_return and layout.points[partner].auto_return:
            yield Finding("auto_return_twice", "node", name, {"other": partner}, path=("nodes", name))
