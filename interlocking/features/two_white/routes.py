from interlocking.station.layout import Layout
from interlocking.table.model import Route, Table


def two_white_routes(layout: Layout, table: Table) -> list[Route]:
    """The shunting routes from a signal with a second white lamp, on to a track from outside it."""
    return [
        route
        for route in table.routes
        if route.kind == "shunt"
        and layout.station.signals[route.start].two_white
        and layout.runs.shared(route.end)
        and layout.approach(route.start) not in layout.runs.whole(route.end)
    ]
