from collections.abc import Iterator

from interlocking.findings import Finding
from interlocking.station.layout import Layout
from interlocking.table.model import Table
from runtime.errors import closest


def findings(layout: Layout, table: Table) -> Iterator[Finding]:
    for name, clearer in layout.station.snow_clearers.items():
        path = ("snow_clearers", name)
        if not clearer.points:
            yield Finding("snow_no_points", "snow", name, path=path)
        for point in clearer.points:
            if point not in layout.points:
                hint = closest(point, layout.points)
                yield Finding("snow_unknown_point", "snow", name, {"word": point}, hint, path=path)
