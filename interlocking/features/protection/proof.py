from collections.abc import Iterator
from functools import partial

from interlocking.logic.tracks import WholeTrack
from interlocking.logic.wiring import Wiring
from interlocking.proof.movements import OTHER
from interlocking.proof.properties.family import of
from interlocking.proof.properties.tracks import TrackFamily
from interlocking.proof.state import GRANT, Invariant, Property, State


class Properties(TrackFamily):
    def all(self) -> Iterator[Property]:
        for name in self.railway.station.protected_tracks:
            yield of("protection", name, self.protection_consent, *self.around(name))
            yield of("protection", name, self.protection_routes, *self.around(name), GRANT)
            yield of(
                "protection", name, self.protection_points, *(("point", p) for p in self.railway.away(name))
            )

    def _barred(self, track: str, state: State) -> int:
        """By what outlasts a power cut."""
        return state(f"{self.block('fbProtection', track)}.unbarred") ^ 1

    def protection_consent(self, track: str, was: State, now: State) -> Iterator[int]:
        t, it, block = now.terms, ("protection", track), self.block("fbProtection", track)
        post = self.railway.station.protected_tracks[track].post
        asks, ends = (
            t.any(
                (
                    self.told(was, now, "PROTECTION", it, argument, post),
                    self.pressed("Protection", track, wire, was, now),
                )
            )
            for argument, wire in ((1, "Ask"), (2, "End"))
        )
        before, after, requested = self._barred(track, was), self._barred(track, now), f"{block}.requested"
        yield t.implies(now(requested), t.any((asks, t.both(was(requested), ends ^ 1))))
        needs = (now(requested), self.asked(was, now, "PROTECT", of=it), self.central(track, was, now))
        yield t.implies(t.both(after, before ^ 1), t.all(needs))
        yield t.all((after, before ^ 1, now.has(f"{block}.stage", "PROTECTION_FAILED"))) ^ 1
        yield t.implies(t.both(before, after ^ 1), t.both(ends, asks ^ 1))
        for part in self.railway.track(track):
            yield t.equal(now(self.block("protectedSection", part)), after)

    def protection_routes(self, track: str, was: State, now: State) -> Iterator[int]:
        """`path` shows that a signal clears only over locks that its route owns."""
        t = now.terms
        closed = t.any(map(now.open, self.leaving(track))) ^ 1
        yield t.implies(self._barred(track, now), t.both(self.unused(track, now), closed))

    def protection_points(self, track: str, was: State, now: State) -> Iterator[int]:
        t, barred = now.terms, self._barred(track, now)
        shown = now.has(f"{self.block('fbProtection', track)}.stage", "PROTECTION_ON")
        told = t.any((shown, now.wire(f"Protection/{track}/Safe")))
        yield t.implies(told, barred)
        for point, lie in self.railway.away(track).items():
            yield t.both(barred, now.wire(f"Point/{point}/Drive{OTHER[lie].title()}")) ^ 1
            before, held = (s.has(f"{self.wiring.point(point)}.holds", f"LIE_{lie}") for s in (was, now))
            # In a short loss of detection, a further throw away may start in this very scan.
            yield t.implies(
                told, t.any((held, t.both(before, now(f"{self.wiring.point(point)}.proved") ^ 1)))
            )


def invariants(wiring: Wiring) -> Iterator[Invariant]:
    for name in wiring.station.protected_tracks:
        track = WholeTrack(wiring, name)
        about = (*(("section", part) for part in track.parts), *(("signal", each) for each in track.signals))
        yield Invariant((("protection", name), *about, GRANT), partial(_unused, wiring, name, track))


def _unused(wiring: Wiring, name: str, track: WholeTrack, s: State) -> Iterator[int]:
    unbarred = s(f"{wiring.program.known('fbProtection', name)}.unbarred")
    for part in track.parts:
        for slot in wiring.slots[part]:
            yield s.terms.any((unbarred, s.has(f"{wiring.lock(slot)}.terms.owner", 0)))
    for signal in track.signals:
        yield s.terms.any((unbarred, s.has(f"{wiring.route(signal)}.number", 0)))
