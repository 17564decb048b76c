"""Giving each node its place from left to right."""

from collections.abc import Sequence
from graphlib import TopologicalSorter

Gap = tuple[str, str, float, float]
"""A node, one to its right, their least distance, and how hard they pull together."""

_ROUNDS = 8
_MOST_DRAGGED = 40
_TINY = 1e-6


def spread(nodes: Sequence[str], gaps: Sequence[Gap]) -> dict[str, float]:
    """Every node starts as far left as it may be, and is then moved wherever that shortens the tracks."""
    sides: dict[int, dict[str, list[tuple[str, float, float]]]] = {
        way: {n: [] for n in nodes} for way in (-1, 1)
    }
    for left, right, gap, force in gaps:
        sides[-1][right].append((left, gap, force))
        sides[1][left].append((right, gap, force))
    order = list(
        TopologicalSorter({n: [e[0] for e in edges] for n, edges in sides[-1].items()}).static_order()
    )
    x: dict[str, float] = {}
    for name in order:
        x[name] = max((x[left] + gap for left, gap, _ in sides[-1][name]), default=0.0)

    def slacks(name: str, way: int) -> list[tuple[str, float]]:
        return [(other, way * (x[other] - x[name]) - gap) for other, gap, _ in sides[way][name]]

    def pull(name: str, way: int) -> float:
        return sum(edge[2] for edge in sides[way][name]) - sum(edge[2] for edge in sides[-way][name])

    def move(name: str, way: int, drag: bool) -> None:
        """Move a node with all that it pushes and, if told, with all that is tight behind it."""
        group = [name]
        for member in group:
            near = slacks(member, way) + (slacks(member, -way) if drag else [])
            group += {other: None for other, slack in near if slack < _TINY and other not in group}
            if len(group) > _MOST_DRAGGED:
                return
        room = [slack for member in group for other, slack in slacks(member, way) if other not in group]
        if room and sum(pull(member, way) for member in group) > _TINY:
            for member in group:
                x[member] += way * min(room)

    for _ in range(_ROUNDS):
        before = dict(x)
        for way, names in ((1, order[::-1]), (-1, order)):
            for name in names:
                move(name, way, drag=False)
                move(name, way, drag=True)
        if x == before:
            break
    for name in order * _ROUNDS:
        if sides[1][name] and sides[-1][name] and abs(pull(name, 1)) < _TINY:
            x[name] += (min(s for _, s in slacks(name, 1)) - min(s for _, s in slacks(name, -1))) / 2
    return x
