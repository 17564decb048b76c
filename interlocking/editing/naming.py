"""Names by Russian convention.

The odd throat is on the left, where odd trains (Н) arrive; even trains (Ч) arrive from the right.
"""

import re
from collections.abc import Container, Iterable, Iterator
from itertools import chain, count

from interlocking.editing import lines
from interlocking.editing.sketch import Mast, Sketch, Spot

LEAST_TRACK = 5
"""Steps of the grid. Anything shorter is taken for part of a throat."""
_PREFIXES = {"joint": "j", "diamond": "ГП", "buffer": "У"}


def first_free(names: Iterable[str], taken: Container[str]) -> str:
    return next(name for name in names if name not in taken)


def numbered(stem: str) -> Iterator[str]:
    return chain([stem], (f"{stem}{number}" for number in count(2)))


def natural(name: str) -> tuple[int, str]:
    return len(name), name


def node_names(spot: Spot, middle: float) -> Iterator[str]:
    odd = spot.at[0] <= middle
    if spot.kind == "point":
        return map(str, count(1 if odd else 2, 2))
    prefix = _PREFIXES.get(spot.kind, "W" if odd else "E")
    return (f"{prefix}{number}" for number in count(1))


def track_numbers(sketch: Sketch, level: float) -> Iterator[int]:
    """Main tracks come first; those above them are odd, and those below even."""
    mains = sorted({spot.at[1] for spot in sketch.spots if spot.kind == "line_end"}) or [level]
    if level in mains:
        return count(mains.index(level) + 1)
    return count(3, 2) if level < mains[0] else count(2 * min(len(mains), 2), 2)


def signal_kind(sketch: Sketch, mast: Mast) -> str:
    """The likeliest kind, from what lies before the signal and beyond it."""
    behind = mast.tip and mast.tip.behind
    if mast.tip is None or behind is None:
        return "shunt"
    kind = sketch.data["sections"].get(behind.rail.section, {}).get("kind", "throat")
    if kind == "line":
        return "home"
    trailing = mast.tip.far.port in ("normal", "reverse")
    unfinished_track = kind == "throat" and trailing and lines.length(behind.line) >= 2 * LEAST_TRACK
    return "exit" if kind == "track" or unfinished_track else "shunt"


def signal_names(sketch: Sketch, mast: Mast) -> Iterator[str]:
    way = "Н" if lines.between(mast.angle, 0) <= 90 else "Ч"
    if mast.body["kind"] == "shunt":
        return (f"М{number}" for number in count(1 if mast.spot.at[0] <= sketch.middle else 2, 2))
    if mast.body["kind"] == "home":
        return chain([way], numbered(f"{way}Д"))
    behind = mast.tip and mast.tip.behind
    numbers: Iterator[int]
    if track := re.fullmatch(r"(\d{1,3})П", behind.rail.section if behind else ""):
        numbers = count(int(track[1]))
    else:
        used = {rail.section for rail in sketch.rails}
        numbers = (n for n in track_numbers(sketch, mast.spot.at[1]) if f"{n}П" not in used)
    stem = f"{way}{'М' if mast.body['kind'] == 'route' else ''}{next(numbers)}"
    return chain([stem], numbered(f"{stem}А"))
