"""Laying a station out as a schematic: level runs of track, with 45-degree slants between them.

`skeleton` cuts the station into runs and slants, `stacking` orders the runs from top to bottom so that
slants cross few of them, `grid` gives coordinates, and `fitting` bends those to the places already given.
"""

from collections.abc import Mapping

from interlocking.drawing.placement import fitting, grid, stacking
from interlocking.drawing.placement.skeleton import Skeleton
from interlocking.station.layout import Layout, Port
from interlocking.station.model import Station
from interlocking.station.parts import Place

__all__ = ["place"]


def place(station: Station, hands: Mapping[str, int] | None = None) -> Station:
    """Every node gets a place; those that have one keep it.

    `hands` says whether a point's reverse leg goes left (-1) or right (1) as seen from its toe, and the
    same of a diamond's `b2` as seen from `a1`.
    """
    given = {name: node.at for name, node in station.nodes.items() if node.at is not None}
    if len(given) == len(station.nodes):
        return station
    layout = Layout(station)
    skeleton = Skeleton(layout, hands or {})
    places = grid.places(skeleton, *stacking.stack(skeleton))
    if given:
        places = fitting.fit(skeleton, places, given)
    places = {spot: (round(x, 1), round(y, 1)) for spot, (x, y) in places.items()}
    places.update(given)

    def bends(track: int) -> tuple[Place, ...]:
        start, *corners, end = skeleton.paths[track]
        if given and (station.tracks[track].bends or (start in given and end in given)):
            return station.tracks[track].bends
        # The plan finds a leg's one corner by itself, unless it could take a joint for part of a crossover.
        if len(corners) == 1 and not any(between_legs(str(node)) for node in (start, end)):
            return ()
        return tuple(places[corner] for corner in corners)

    def between_legs(node: str) -> bool:
        links = [layout.links.get(Port(node, side)) for side in "12"]
        return all(link and len(skeleton.paths[link.track]) > 2 for link in links)

    nodes = {name: node.model_copy(update={"at": places[name]}) for name, node in station.nodes.items()}
    tracks = tuple(track.model_copy(update={"bends": bends(n)}) for n, track in enumerate(station.tracks))
    return station.model_copy(update={"nodes": nodes, "tracks": tracks})
