"""What the logic and the table add to a plan."""

from collections.abc import Iterable

from interlocking.field_io.addresses import owner
from interlocking.station.layout import Layout
from interlocking.table.model import Route
from runtime.configuration import Tag


def lamps(tags: Iterable[Tag]) -> dict[str, list[str]]:
    """Each signal's lamps: those whose filaments the logic proves."""
    found: dict[str, list[str]] = {}
    for tag in tags:
        kind, name = owner(tag.id)
        if kind == "Signal" and tag.id.endswith("Whole"):
            found.setdefault(name, []).append(tag.id.rpartition("/")[2].removesuffix("Whole"))
    return found


def tracks(layout: Layout, route: Route) -> list[int]:
    """The tracks under a route."""
    found: list[int] = []
    ports = [layout.signal_ports[route.start]]
    while ports and (link := layout.links[ports[0]]).section in route.sections and link.track not in found:
        found.append(link.track)
        wanted = (None, route.points.get(link.far.node))
        ports = [way.port for way in layout.ways(link.far) if way.position in wanted]
    return found
