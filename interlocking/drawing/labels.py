"""Finding room for names on the plan."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator

from interlocking.station.model import Place

_CELL = 0.2
_LONGEST = 2000
LETTER_WIDTH = 0.68
"""Of a letter, as a part of its font's size."""


def _cells(centre: Place, width: float, height: float) -> Iterator[tuple[int, int]]:
    x, y = centre
    for column in range(round((x - width / 2) / _CELL), round((x + width / 2) / _CELL) + 1):
        for row in range(round((y - height / 2) / _CELL), round((y + height / 2) / _CELL) + 1):
            yield column, row


class Sheet:
    """A coarse grid of what has been drawn."""

    def __init__(self) -> None:
        self._ink: Counter[tuple[int, int]] = Counter()

    def box(self, centre: Place, width: float, height: float) -> None:
        self._ink.update(_cells(centre, width, height))

    def line(self, start: Place, end: Place) -> None:
        steps = min(int(math.dist(start, end) / _CELL) + 1, _LONGEST)
        for step in range(steps + 1):
            x, y = (a + (b - a) * step / steps for a, b in zip(start, end, strict=True))
            self.box((x, y), 0, 0)

    def label(self, text: str, size: float, centres: Iterable[Place]) -> Place:
        """Take the first of the places that covers least, and give its centre."""
        shape = (len(text) * size * LETTER_WIDTH, size * 0.8)
        best = min(centres, key=lambda centre: sum(self._ink[cell] for cell in _cells(centre, *shape)))
        self.box(best, *shape)
        return best
