"""Bending a drawing to the places that the station already has."""

import math
from collections import defaultdict
from collections.abc import Mapping
from itertools import pairwise
from statistics import fmean

from interlocking.drawing.placement.grid import LEVEL, line_up_crossovers
from interlocking.drawing.placement.skeleton import Skeleton, Spot
from interlocking.station.parts import Place

_ROUNDS = 60
_CLEARANCE = 1


def fit(skeleton: Skeleton, ideal: Mapping[Spot, Place], given: Mapping[str, Place]) -> dict[Spot, Place]:
    across, down = (_sense([(ideal[n][axis], at[axis]) for n, at in given.items()]) for axis in (0, 1))
    ideal = {spot: (across * x, down * y) for spot, (x, y) in ideal.items()}
    x = _along(skeleton, ideal, given)
    y = _heights(skeleton, ideal, given, x)
    found = {spot: (x[spot], y[spot]) for spot in y}
    for slant in skeleton.slants:
        for one, other in pairwise(slant.spots):
            corner, node = (other, one) if isinstance(other, int) else (one, other)
            if isinstance(corner, int):
                rise = math.copysign(y[corner] - y[node], ideal[corner][0] - ideal[node][0])
                found[corner] = (x[node] + (0 if slant.upright else rise), y[corner])
    line_up_crossovers(skeleton, found)
    taken = set(given.values())
    for name in (name for name in skeleton.layout.station.nodes if name not in given):
        while (at := (round(found[name][0], 1), round(found[name][1], 1))) in taken:
            found[name] = (at[0] + 0.5, at[1])
        taken.add(at)
    return found


def _sense(pairs: list[tuple[float, float]]) -> int:
    """-1 if the drawing is a mirror image of the given places."""
    mean = fmean(ideal for ideal, _ in pairs)
    return -1 if sum((ideal - mean) * real for ideal, real in pairs) < -1e-6 else 1


def _along(skeleton: Skeleton, ideal: Mapping[Spot, Place], given: Mapping[str, Place]) -> dict[Spot, float]:
    """Each free spot is shifted as its neighbours are, so a track is stretched evenly between given ones."""
    near: dict[Spot, list[tuple[Spot, float]]] = defaultdict(list)
    for path in skeleton.paths.values():
        for one, other in pairwise(path):
            stiffness = 1 / max(abs(ideal[one][0] - ideal[other][0]), 0.1)
            near[one].append((other, stiffness))
            near[other].append((one, stiffness))
    shifts: dict[Spot, float] = {name: at[0] - ideal[name][0] for name, at in given.items()}
    reached = list(shifts)
    for spot in reached:
        for other, _ in near[spot]:
            if other not in shifts:
                shifts[other] = shifts[spot]
                reached.append(other)
    for spot in reached[len(given) :] * _ROUNDS:
        shifts[spot] = sum(shifts[other] * k for other, k in near[spot]) / sum(k for _, k in near[spot])
    usual = fmean(shifts.values())
    return {spot: x + shifts.get(spot, usual) for spot, (x, _) in ideal.items()}


def _heights(
    skeleton: Skeleton, ideal: Mapping[Spot, Place], given: Mapping[str, Place], x: Mapping[Spot, float]
) -> dict[Spot, float]:
    """A run is level with its given nodes. One with none takes a free level beside its neighbour."""
    y: dict[Spot, float] = {}
    spans: list[tuple[float, float, float]] = []

    def settle(run: list[Spot], level: float, way: float) -> None:
        left, right = min(x[spot] for spot in run), max(x[spot] for spot in run)
        while any(
            abs(at - level) < _CLEARANCE and start - _CLEARANCE < right and left < end + _CLEARANCE
            for at, start, end in spans
        ):
            level += math.copysign(LEVEL, way)
        y.update(dict.fromkeys(run, level))
        spans.append((level, left, right))

    def spread_from(runs: list[list[Spot]]) -> None:
        for run in runs:
            for spot in run:
                for other in skeleton.slant_of[spot].spots:
                    if other not in y:
                        runs.append(skeleton.runs[skeleton.run_of[other]])
                        rise = ideal[other][1] - ideal[spot][1]
                        settle(runs[-1], y[spot] + rise, rise)

    for run in skeleton.runs:
        if known := [(x[spot], given[spot][1]) for spot in run if isinstance(spot, str) and spot in given]:
            y |= {spot: min((abs(at - x[spot]), level) for at, level in known)[1] for spot in run}
            spans += ((y[a], min(x[a], x[b]), max(x[a], x[b])) for a, b in pairwise(run))
    spread_from([run for run in skeleton.runs if run[0] in y])
    for run in skeleton.runs:
        if run[0] not in y:
            shift = fmean(at[1] - ideal[name][1] for name, at in given.items())
            settle(run, ideal[run[0]][1] + shift, 1)
            spread_from([run])
    return y
