"""What random operation lends to the people of a feature, who must watch the trains as they work."""

from collections.abc import Callable
from random import Random
from typing import NamedTuple

from interlocking.station.layout import Layout
from interlocking.station.parts import RouteKind
from test_benches.field.trains import Trains


class Means(NamedTuple):
    layout: Layout
    trains: Trains
    random: Random
    now: Callable[[], int]
    command: Callable[..., bool]
    step: Callable[..., None]
    shown: Callable[[str, str, str], object]
    in_use: Callable[[], set[str]]
    arrivals: Callable[[], set[str]]
    add_train: Callable[[str, RouteKind], None]
