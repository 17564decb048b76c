from collections.abc import Iterator

from interlocking.features.two_white.routes import two_white_routes
from interlocking.findings import Finding, finding
from interlocking.station.layout import Layout
from interlocking.table.model import Table


def findings(layout: Layout, table: Table) -> Iterator[Finding]:
    useful = {route.start for route in two_white_routes(layout, table)}
    for name, signal in layout.station.signals.items():
        if signal.two_white and name not in useful:
            yield finding("idle_two_white", "signal", name)
