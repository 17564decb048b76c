"""Bars, responsible commands and the supply."""

from collections.abc import Iterator
from functools import partial

from interlocking.proof.properties.family import Family, of
from interlocking.proof.state import Property, State


class Commands(Family):
    def all(self) -> Iterator[Property]:
        railway = self.railway
        yield from (
            of("station", railway.station.name, claims) for claims in (self.confirmation, self.supply)
        )
        yield from (of("section", name, self.emergency) for name in railway.lengths)
        for kind, names in (
            ("section", railway.lengths),
            ("point", railway.points),
            ("signal", railway.movements),
        ):
            for name in names:
                yield Property(f"{kind}_bar", name, ((kind, name),), partial(self._bar, kind, name))

    def _bar(self, kind: str, name: str, was: State, now: State) -> Iterator[int]:
        t, wiring = now.terms, self.wiring
        state = {"section": wiring.section, "point": wiring.point, "signal": wiring.route}[kind](name)
        block = self.block({"section": "fbSection", "point": "fbPoint", "signal": "fbRoute"}[kind], name)
        bars = [("unblocked", "blocked", "BLOCK", "UNBLOCK")]
        bars += [("connected", "disconnected", "DISCONNECT", "CONNECT")] * (kind == "point")
        for kept, shown, *verbs in bars:
            bar, lift = (self.asked(was, now, verb, of=(kind, name)) for verb in verbs)
            if kept == "connected" and self.railway.station.settings.point_dummies:
                lift = t.both(lift, was.has(f"{self.block('fbDummy', name)}.lie", "LIE_NONE"))
            barred = now(f"{block}.{kept}") ^ 1
            yield t.equal(barred, t.any((bar, t.both(was(f"{block}.{kept}") ^ 1, lift ^ 1))))
            yield t.equal(barred, now(f"{state}.{shown}"))

    def supply(self, station: str, was: State, now: State) -> Iterator[int]:
        t = now.terms
        yield t.both(now.delay("supply.outage", 0, 5), now.delay("supply.back", 1, 1))
        yield t.equal(now("supply.back.running"), now.wire("Supply/main/On"))
        yield t.equal(now("supply.steady"), now("supply.back.Q"))
        yield t.equal(now("supply.outage.running"), now("supply.steady") ^ 1)

    def confirmation(self, station: str, was: State, now: State) -> Iterator[int]:
        t, pending, timer = now.terms, "cmd.pending", "mailbox.window"
        afresh = self.asked(was, now, *self.wiring.responsible)
        same_person = t.equal(now.term("command.person"), was.term("cmd.asker"))
        waiting = t.all((was(pending), now(f"{timer}.running"), now(f"{timer}.Q") ^ 1))
        yield now.delay(timer, 0, 30)
        yield t.implies(now("cmd.confirmed"), t.all((waiting, self.asked(was, now, "CONFIRM"), same_person)))
        yield t.both(now("cmd.confirmed"), now(pending)) ^ 1
        unchanged = t.equal(now.term("cmd.asker"), was.term("cmd.asker"))
        named = t.equal(now.term("cmd.asker"), now.term("command.person"))
        yield t.implies(now(pending), t.pick(afresh, named, t.both(waiting, unchanged)))

    def emergency(self, section: str, was: State, now: State) -> Iterator[int]:
        t, state = now.terms, self.wiring.section(section)
        timer, marked = f"{self.block('fbSection', section)}.emergency", f"{state}.marked"
        yield now.delay(timer, 180)
        confirmed = t.both(was(marked), now("cmd.confirmed"))
        yield t.implies(now(f"{timer}.running"), t.any((was(f"{timer}.running"), confirmed)))
        yield t.implies(now(f"{timer}.running"), now(f"{state}.releasing"))
        # A mark or a release never outlives its lock, to fall on the next route.
        yield t.both(t.any((now(marked), now(f"{timer}.running"))), was(f"{state}.unlocked")) ^ 1
        named = self.asked(was, now, "RELEASE", "RELEASE_ALSO", of=("section", section))
        ownerless = t.all(was.has(f"{k}.terms.owner", 0) for k in self.locks(section))
        withdrawn = t.any((was("cmd.pending") ^ 1, self.asked(was, now, *self.wiring.responsible)))
        reasons = (
            t.both(was(marked), withdrawn ^ 1),
            named,
            t.both(self.asked(was, now, "RELEASE_ALL"), ownerless),
        )
        yield t.implies(now(marked), t.any(reasons))
