from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import chain

from interlocking.logic.wiring import Wiring
from interlocking.proof.properties.family import Family, of
from interlocking.proof.state import Invariant, Property, State


class Properties(Family):
    def all(self) -> Iterator[Property]:
        self._mates: dict[str, set[str]] = defaultdict(set)
        for movement in chain(*self.railway.movements.values()):
            points = set(movement.points | movement.flank)
            for name in points:
                self._mates[name] |= points - {name, self.railway.partner.get(name, name)}
        return (of("point", name, self.in_turn) for name in self.railway.points if self._mates[name])

    def in_turn(self, point: str, was: State, now: State) -> Iterator[int]:
        t, pair = now.terms, (point, self.railway.partner.get(point, point))
        before, after = (t.any(s(f"{self.wiring.point(name)}.driving") for name in pair) for s in (was, now))
        for mate in sorted(self._mates[point]):
            yield t.all((after, before ^ 1, now(f"{self.wiring.point(mate)}.driving"))) ^ 1


def invariants(wiring: Wiring) -> Iterator[Invariant]:
    for name in wiring.layout.points:
        yield Invariant((("point", name),), partial(_busy, wiring.point(name)))


def _busy(point: str, s: State) -> Iterator[int]:
    yield s.terms.implies(s(f"{point}.driving"), s(f"{point}.busy"))
