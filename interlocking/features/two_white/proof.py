from collections.abc import Iterator
from functools import partial

from interlocking.logic.wiring import Wiring
from interlocking.proof.movements import Movement
from interlocking.proof.properties.family import of
from interlocking.proof.properties.tracks import TrackFamily
from interlocking.proof.state import GRANT, Invariant, Property, State


class Properties(TrackFamily):
    def all(self) -> Iterator[Property]:
        tracks: dict[str, None] = {}
        for signal, movements in self.railway.movements.items():
            if ends := dict.fromkeys(each.sections[-1] for each in movements if self.railway.two_white(each)):
                tracks |= ends
                yield of("signal", signal, self.two_white, *(("section", name) for name in ends))
        yield from (of("section", name, self.two_white_kept, GRANT) for name in tracks)

    def two_white(self, signal: str, was: State, now: State) -> Iterator[int]:
        t = now.terms
        both = t.all(now.wire(f"Signal/{signal}/{lamp}") for lamp in ("White", "SecondWhite"))
        yield t.equal(both, now.has(f"{self.block('fbSignal', signal)}.aspect", "ASPECT_TWO_WHITE"))
        yield t.implies(both, now(f"{self.wiring.route(signal)}.two_white"))
        ways = (each for each in self.railway.movements[signal] if self.railway.two_white(each))
        allowed = t.any(t.all(self._needs(each, was, now)) for each in ways)
        yield t.implies(now(f"{self.wiring.route(signal)}.two_white"), allowed)

    def _needs(self, movement: Movement, was: State, now: State) -> Iterator[int]:
        t, track = now.terms, movement.sections[-1]
        yield from (self.authorised(movement, now), self.central(track, was, now))
        yield t.any(
            t.both(self.locked_for(k, movement, now), now(f"{k}.two_white")) for k in self.locks(track)
        )
        before, own = (
            was(f"{self.wiring.route(movement.signal)}.two_white"),
            self.wiring.number("signal", movement.signal),
        )
        for part in self.railway.track(track):
            brief = now(f"{self.block('fbSection', part)}.occupancy.Q") ^ 1
            yield t.any((self.vacated(part, now), t.both(before, brief)))
            yield from (t.any((now(f"{k}.free"), now.has(f"{k}.terms.owner", own))) for k in self.locks(part))

    def two_white_kept(self, track: str, was: State, now: State) -> Iterator[int]:
        t, parts = now.terms, self.railway.track(track)
        for k in self.locks(track):
            # In the scan of its release, a route within the track may already reserve it.
            yield t.implies(was(f"{k}.two_white"), t.any((now(f"{k}.two_white"), now(f"{k}.unlocked"))))
        promised = t.any(was(f"{k}.two_white") for k in self.locks(track))
        outside = {each.signal for each in self.railway.touching(track) if each.approach not in parts}
        for k in (lock for part in parts for lock in self.locks(part)):
            taken = t.any(
                now.has(f"{k}.terms.owner", self.wiring.number("signal", s)) for s in sorted(outside)
            )
            yield t.all((promised, was(f"{k}.free"), taken)) ^ 1


def invariants(wiring: Wiring) -> Iterator[Invariant]:
    for name in wiring.slots:
        if flag := wiring.flag("twoWhite", "section", name):
            yield Invariant((("section", name),), partial(_flagged, wiring, name, flag))
    for name in wiring.routes_from:
        yield Invariant((("signal", name),), partial(_shunting, wiring, name))


def _flagged(wiring: Wiring, name: str, flag: str, s: State) -> Iterator[int]:
    for part in wiring.layout.runs.whole(name):
        yield from (
            s.terms.implies(s(f"{wiring.lock(slot)}.two_white"), s(flag)) for slot in wiring.slots[part]
        )


def _shunting(wiring: Wiring, name: str, s: State) -> Iterator[int]:
    state = wiring.route(name)
    yield s.terms.implies(s(f"{state}.two_white"), s(f"{state}.proceed"))
    if f"Signal/{name}/SecondWhite" not in wiring.wires:
        yield from (s(f"{state}.two_white") ^ 1, s(f"{wiring.lamps(name)}.second_white") ^ 1)
