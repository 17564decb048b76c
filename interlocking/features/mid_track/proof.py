from collections.abc import Iterator
from functools import partial

from interlocking.logic.wiring import Slot, Wiring
from interlocking.proof.properties.family import Family, of
from interlocking.proof.state import GRANT, Invariant, Property, State


class Properties(Family):
    def all(self) -> Iterator[Property]:
        for signal, track in self.railway.standing.items():
            if track.points:
                yield of("signal", signal, self.mid_track, *(("point", name) for name in track.points))

    def mid_track(self, signal: str, was: State, now: State) -> Iterator[int]:
        """`path` has them locked under the signal. A point that is also a flank goes by that rule."""
        t, railway = now.terms, self.railway
        flanks = {point for rule in railway.station.routes if rule.start == signal for point in rule.flank}
        points = [point for point in railway.standing[signal].points if point not in flanks]
        for movement in (each for each in railway.movements[signal] if each.train):
            departing = t.any(self.locked_for(k, movement, now) for k in self.locks(movement.sections[0]))
            yield t.implies(departing, t.all(now(f"{self.wiring.point(name)}.locked") for name in points))


def invariants(wiring: Wiring) -> Iterator[Invariant]:
    for name in wiring.slots:
        if name not in wiring.layout.runs.parts:
            yield Invariant((("section", name),), partial(_outside, wiring.section(name)))
    for signal, run in wiring.layout.runs.behind.items():
        trains = [route for route in wiring.routes_from[signal] if route.kind == "train"]
        for point in run.points:
            if trains and all(route.flank_beside.get(point) == route.sections[0] for route in trains):
                facts = partial(_held, wiring, signal, point, wiring.legs[trains[0]][0].slot)
                yield Invariant((("signal", signal), ("section", trains[0].sections[0]), GRANT), facts)


def _outside(section: str, s: State) -> Iterator[int]:
    yield s(f"{section}.in_track") ^ 1


def _held(wiring: Wiring, signal: str, point: str, slot: Slot, s: State) -> Iterator[int]:
    lock, hold = wiring.lock(slot), wiring.program.known("flank", point, *filter(None, slot))
    owned = s.has(f"{lock}.terms.owner", wiring.number("signal", signal))
    yield s.terms.implies(owned, s.terms.any((s(f"{lock}.terms.shunt"), s(f"{hold}.held"))))
