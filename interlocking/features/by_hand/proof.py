from collections.abc import Iterator
from functools import partial

from interlocking.logic.wiring import Wiring
from interlocking.proof.properties.family import Family, of
from interlocking.proof.state import Invariant, Property, State
from runtime.iec.terms import FALSE

_LIES = {"Normal": "Reverse", "Reverse": "Normal"}


class Properties(Family):
    def all(self) -> Iterator[Property]:
        settings = self.railway.station.settings
        for claims in [self.dummy] * settings.point_dummies + [self.crank] * settings.hand_cranking:
            yield from (of("point", name, claims) for name in self.railway.points)

    def _marks(self, point: str, block: str, verb: str, was: State, now: State) -> Iterator[int]:
        """A mark comes from a request for that point and position, and goes with any other."""
        t, named = now.terms, self.asked(was, now, verb, of=("point", point))
        stands = t.both(was("cmd.pending"), self.asked(was, now, *self.wiring.responsible) ^ 1)
        for argument, lie in enumerate(_LIES, start=1):
            before, after = (s.has(f"{block}.marked", f"LIE_{lie}") for s in (was, now))
            fresh = t.both(named, now.has("command.argument", argument))
            yield t.implies(after, t.any((fresh, t.both(before, stands))))

    def _free(self, point: str, was: State, now: State) -> int:
        pair = (point, self.railway.partner.get(point, point))
        free = [was(f"{lock}.free") for name in pair for lock in self.locks(self.railway.home[name])]
        flags = filter(None, (self.wiring.flag("local", "point", name) for name in pair))
        return now.terms.all([*free, *(now.terms.both(was(flag), now(flag)) ^ 1 for flag in flags)])

    def dummy(self, point: str, was: State, now: State) -> Iterator[int]:
        t, block, state = now.terms, self.block("fbDummy", point), self.wiring.point(point)
        yield from self._marks(point, block, "DUMMY", was, now)
        off = now.has(f"{block}.lie", "LIE_NONE")
        yield t.any((off, now(f"{state}.disconnected")))
        removed = t.both(was.has(f"{block}.lie", "LIE_NONE") ^ 1, off)
        yield t.implies(removed, now.has(f"{state}.holds", "LIE_NONE"))
        for lie in _LIES:
            before, after = (s.has(f"{block}.lie", f"LIE_{lie}") for s in (was, now))
            confirmed = t.both(now("cmd.confirmed"), was.has(f"{block}.marked", f"LIE_{lie}"))
            yield t.implies(t.both(after, before ^ 1), t.both(confirmed, self._free(point, was, now)))

    def crank(self, point: str, was: State, now: State) -> Iterator[int]:
        t, block, state = now.terms, self.block("fbCrank", point), self.wiring.point(point)
        yield from self._marks(point, block, "CRANKED", was, now)
        shown = {
            lie: t.both(
                now.wire(f"Point/{point}/Detected{lie}"), now.wire(f"Point/{point}/Detected{other}") ^ 1
            )
            for lie, other in _LIES.items()
        }
        vouched = {
            lie: t.all((now("cmd.confirmed"), was.has(f"{block}.marked", f"LIE_{lie}"), shown[lie]))
            for lie in _LIES
        }
        confirmed, trusted = t.any(vouched.values()), now(f"{block}.trusted")
        moved = t.any(t.both(was.has(f"{state}.commanded", f"LIE_{lie}"), shown[lie] ^ 1) for lie in _LIES)
        dummy = FALSE
        if self.railway.station.settings.point_dummies:
            dummy = now.has(f"{self.block('fbDummy', point)}.lie", "LIE_NONE") ^ 1
        opened = t.all((now("supply.steady"), now.wire(f"Point/{point}/ContactClosed") ^ 1, moved, dummy ^ 1))
        yield t.implies(t.both(trusted, t.any((opened, was(f"{block}.trusted") ^ 1))), confirmed)
        regained = t.both(trusted, was(f"{block}.trusted") ^ 1)
        for lie, other in _LIES.items():
            turned = t.all((regained, vouched[lie], was.has(f"{state}.commanded", f"LIE_{other}")))
            yield t.implies(
                t.both(turned, was.has(f"{state}.ordered", 0)), t.any((dummy, self._free(point, was, now)))
            )
        idle = [now.has(f"{state}.{how}", "LIE_NONE") for how in ("detected", "holds")]
        idle += (now(f"{self.wiring.point(name)}.driving") ^ 1 for name in self.wiring.pair(point))
        yield t.any((trusted, dummy, t.all(idle)))


def invariants(wiring: Wiring) -> Iterator[Invariant]:
    for name in wiring.layout.points if wiring.station.settings.point_dummies else ():
        yield Invariant((("point", name),), partial(_disconnected, wiring, name))


def _disconnected(wiring: Wiring, name: str, s: State) -> Iterator[int]:
    dummy, point = (wiring.program.known(role, name) for role in ("fbDummy", "fbPoint"))
    yield s.terms.implies(s(f"{point}.connected"), s.has(f"{dummy}.lie", "LIE_NONE"))
