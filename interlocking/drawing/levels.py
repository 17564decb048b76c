"""Giving each straight run of track a level, so that few lines cross."""

import math
import random
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

_CLASH, _WRONG_SIDE, _CROSSING = 1000, 12, 15
_WORK = 6_000_000


class Leg(NamedTuple):
    """A slanting track from one run to another, at `x`. `turn` is the side that it should go to, or 0."""

    start: int
    end: int
    x: float
    turn: int


def choose(spans: Sequence[tuple[float, float]], legs: Sequence[Leg]) -> list[int]:
    """A level for each run, from its least and greatest x. Seeded annealing, with a bounded effort."""
    runs = range(len(spans))
    apart = [
        (a, b) for a, b in combinations(runs, 2) if spans[a][0] < spans[b][1] and spans[b][0] < spans[a][1]
    ]
    apart += [(leg.start, leg.end) for leg in legs if leg.start != leg.end]
    passed = [[run for run in runs if spans[run][0] + 1 < leg.x < spans[run][1] - 1] for leg in legs]

    def cost(levels: list[int]) -> int:
        total = _CLASH * sum(levels[a] == levels[b] for a, b in apart)
        for (start, end, _, turn), others in zip(legs, passed, strict=True):
            low, high = levels[start], levels[end]
            total += abs(high - low) + _WRONG_SIDE * (turn * (high - low) < 0)
            if high < low:
                low, high = high, low
            if high - low > 1:
                total += _CROSSING * sum(low < levels[run] < high for run in others)
        return total

    best = levels = _first_fit(spans, legs, apart)
    least = now = cost(levels)
    chance = random.Random(0)
    rounds = min(1500 * (len(spans) - 1), _WORK // (len(apart) + sum(map(len, passed)) + 1))
    for done in range(rounds):
        trial, run, way = list(levels), chance.choice(runs), chance.choice((-1, 1))
        target = levels[chance.choice(runs)] + chance.choice((0, way))
        move = chance.random()
        if move < 0.3:
            trial = [level + way * (way * (level - target) >= 0) for level in levels]
        elif move < 0.4:
            trial = [level - way * (way * (level - target) > 0) for level in levels]
            target = trial[run]
        elif move < 0.6:
            trial[levels.index(target) if target in levels else run] = levels[run]
        trial[run] = target
        price = cost(trial)
        if price <= now or chance.random() < math.exp((now - price) / (6 * (1 - done / rounds) + 0.1)):
            levels, now = trial, price
            if now < least:
                best, least = levels, now
    order = sorted(set(best))
    return [order.index(level) for level in best]


def _first_fit(
    spans: Sequence[tuple[float, float]], legs: Sequence[Leg], apart: list[tuple[int, int]]
) -> list[int]:
    """The longest run first; then each one on the nearest free level beside a run that it branches from."""
    rivals: list[list[int]] = [[] for _ in spans]
    for a, b in apart:
        rivals[a].append(b)
        rivals[b].append(a)
    branches: list[list[tuple[int, int]]] = [[] for _ in spans]
    for start, end, _, turn in legs:
        branches[start].append((end, turn))
        branches[end].append((start, -turn))
    levels: dict[int, int] = {}
    for root in sorted(range(len(spans)), key=lambda run: spans[run][0] - spans[run][1]):
        pending = [(root, 0, 0)]
        for run, near, turn in pending:
            if run not in levels:
                taken = {levels[other] for other in rivals[run] if other in levels}
                ways = (turn,) if turn else (1, -1)
                tries = (near + way * step for step in range(len(taken) + 1) for way in ways)
                levels[run] = next(level for level in tries if level not in taken)
                pending += ((other, levels[run], side) for other, side in branches[run])
    return [levels[run] for run in range(len(spans))]
