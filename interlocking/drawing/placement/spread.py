"""Places along one axis, for things that keep least distances and pull together."""

from collections.abc import Sequence
from graphlib import TopologicalSorter
from typing import NamedTuple

_ROUNDS = 8
_MOST_DRAGGED = 40
_TINY = 1e-6


class Gap(NamedTuple):
    left: int
    right: int
    least: float
    pull: float


def spread(nodes: Sequence[int], gaps: Sequence[Gap]) -> dict[int, float]:
    """Every node starts as far left as it may be, and is then moved wherever that shortens the tracks."""
    sides: dict[int, dict[int, list[tuple[int, float, float]]]] = {
        way: {n: [] for n in nodes} for way in (-1, 1)
    }
    for left, right, gap, force in gaps:
        sides[-1][right].append((left, gap, force))
        sides[1][left].append((right, gap, force))
    order = list(
        TopologicalSorter({n: [e[0] for e in edges] for n, edges in sides[-1].items()}).static_order()
    )
    x: dict[int, float] = {}
    for node in order:
        x[node] = max((x[left] + gap for left, gap, _ in sides[-1][node]), default=0.0)

    def slacks(node: int, way: int) -> list[tuple[int, float]]:
        return [(other, way * (x[other] - x[node]) - gap) for other, gap, _ in sides[way][node]]

    def pull(node: int, way: int) -> float:
        return sum(edge[2] for edge in sides[way][node]) - sum(edge[2] for edge in sides[-way][node])

    def move(node: int, way: int, drag: bool) -> None:
        """Move a node with all that it pushes and, if told, with all that is tight behind it."""
        group = [node]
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
        for way, nodes in ((1, order[::-1]), (-1, order)):
            for node in nodes:
                move(node, way, drag=False)
                move(node, way, drag=True)
        if x == before:
            break
    for node in order * _ROUNDS:
        if sides[1][node] and sides[-1][node] and abs(pull(node, 1)) < _TINY:
            x[node] += (min(s for _, s in slacks(node, 1)) - min(s for _, s in slacks(node, -1))) / 2
    return x
