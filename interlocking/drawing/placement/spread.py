"""Places along one axis, for things that keep least distances and pull together."""

import math
from collections.abc import Container, Sequence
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

    rightward = {n: sum(e[2] for e in sides[1][n]) - sum(e[2] for e in sides[-1][n]) for n in nodes}

    def room(node: int, way: int, moving: Container[int] = ()) -> float:
        slacks = (
            way * (x[other] - x[node]) - gap for other, gap, _ in sides[way][node] if other not in moving
        )
        return min(slacks, default=math.inf)

    def move(node: int, way: int, drag: bool) -> None:
        """Move a node with all that it pushes and, if told, with all that is tight behind it."""
        group = [node]
        for member in group:
            for side in (way, -way) if drag else (way,):
                for other, gap, _ in sides[side][member]:
                    if side * (x[other] - x[member]) - gap < _TINY and other not in group:
                        group.append(other)
            if len(group) > _MOST_DRAGGED:
                return
        if way * sum(rightward[member] for member in group) > _TINY:
            distance = min(room(member, way, group) for member in group)
            for member in group if distance < math.inf else ():
                x[member] += way * distance

    for _ in range(_ROUNDS):
        before = dict(x)
        for way, nodes in ((1, order[::-1]), (-1, order)):
            for node in nodes:
                move(node, way, drag=False)
                move(node, way, drag=True)
        if x == before:
            break
    for node in order * _ROUNDS:
        if sides[1][node] and sides[-1][node] and abs(rightward[node]) < _TINY:
            x[node] += (room(node, 1) - room(node, -1)) / 2
    return x
