from collections.abc import Iterator

from interlocking.findings import Finding
from interlocking.station.layout import Layout
from interlocking.table.model import Table


def findings(layout: Layout, table: Table) -> Iterator[Finding]:
    station = layout.station
    if station.settings.point_retry and not (station.control and station.control.dispatcher):
        yield Finding("retry_no_dispatcher", "station", station.name, path=("settings", "point_retry"))
