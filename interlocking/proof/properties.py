"""The safety properties (GOST 33894-2016, 4.3 and annex A). What they ask comes from the layout.

The wiring is used only to find an object's variables. Delays are written here again, on purpose.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import combinations

from interlocking.logic.wiring import Wiring
from interlocking.proof.movements import Movement, Railway
from interlocking.proof.state import Property, State
from runtime.iec.terms import FALSE, TRUE

_FOREVER = 1e9


class Properties:
    def __init__(self, railway: Railway, wiring: Wiring) -> None:
        self._railway = railway
        self._wiring = wiring
        self._block = wiring.program.known

    def all(self) -> Iterator[Property]:
        railway = self._railway
        at_joint = defaultdict(list)
        for name, signal in railway.station.signals.items():
            at_joint[signal.joint].append(name)
            yield Property("path", name, partial(self._path, name))
            yield Property("aspect", name, partial(self._aspect, name))
            if railway.movements[name]:
                yield Property("cancellation", name, partial(self._cancellation, name))
            if any(movement.aside for movement in railway.movements[name]):
                yield Property("fouling", name, partial(self._fouling, name))
        for joint, names in at_joint.items():
            if len(names) == 2:
                yield Property("back_to_back", joint, partial(self._back_to_back, names[0], names[1]))
        for name in railway.points:
            yield Property("drive", name, partial(self._drive, name))
            yield Property("detection", name, partial(self._detection, name))
        for name in railway.lengths:
            yield Property("circuit", name, partial(self._circuit, name))
            yield Property("unlocking", name, partial(self._unlocking, name))
            if len(self._locks(name)) > 1:
                yield Property("one_movement", name, partial(self._one_movement, name))

    def _locks(self, section: str) -> list[str]:
        return [self._wiring.lock(slot) for slot in self._wiring.slots[section]]

    def _open(self, signal: str, now: State) -> int:
        return now.terms.any(now.proceed(signal, train) for train in (True, False))

    def _authorised(self, movement: Movement, now: State) -> int:
        lies = (
            now.has(f"{self._wiring.point(p)}.commanded", f"LIE_{lie}") for p, lie in movement.points.items()
        )
        return now.terms.all((now.proceed(movement.signal, movement.train), *lies))

    def _asked(self, was: State, now: State, operation: str) -> int:
        fresh = now.terms.equal(now.term("command.sequence"), was.term("reply.sequence")) ^ 1
        return now.terms.both(fresh, now.has("command.operation", operation))

    def _path(self, signal: str, was: State, now: State) -> int:
        t, movements = now.terms, self._railway.movements[signal]
        claims = [t.both(now.proceed(signal, True), now.proceed(signal, False)) ^ 1]
        for train in (True, False):
            ways = (self._authorised(each, now) for each in movements if each.train is train)
            claims.append(t.implies(now.proceed(signal, train), t.any(ways)))
        clearing = was(f"{self._wiring.route(signal)}.proceed") ^ 1
        for movement in movements:
            claims.append(
                t.implies(self._authorised(movement, now), t.all(self._needs(movement, clearing, now)))
            )
        claims.append(t.equal(self._open(signal, now), now(f"{self._wiring.route(signal)}.proceed")))
        return t.all(claims)

    def _needs(self, movement: Movement, clearing: int, now: State) -> Iterator[int]:
        """As the signal clears, every condition is met outright; later, each may be lost for under 5 s."""
        t, wiring, railway = now.terms, self._wiring, self._railway

        def passed(section: str, flag: str) -> int:
            """Behind a shunting movement's head, conditions no longer count."""
            return FALSE if movement.train else t.any(now(f"{lock}.{flag}") for lock in self._locks(section))

        def clear(section: str, excused: int) -> int:
            brief = now(f"{self._block('fbSection', section)}.occupancy.Q") ^ 1
            return t.pick(clearing, now.wire(f"Section/{section}/Clear"), t.any((brief, excused)))

        def lies(point: str, lie: str, excused: int) -> int:
            held = now.has(f"{wiring.point(point)}.holds", f"LIE_{lie}")
            return t.pick(clearing, now.wire(f"Point/{point}/Detected{lie.title()}"), t.any((held, excused)))

        yield now(f"{wiring.route(movement.signal)}.blocked") ^ 1
        number = wiring.number("signal", movement.signal)
        for section in movement.sections:
            yield t.any(
                t.all(
                    (
                        now.has(f"{lock}.terms.owner", number),
                        now(f"{lock}.unlocked") ^ 1,
                        now(f"{lock}.free") ^ 1,
                    )
                )
                for lock in self._locks(section)
            )
            yield t.any(now(f"{wiring.section(section)}.{flag}") for flag in ("blocked", "releasing")) ^ 1
            if movement.train or section in railway.with_points:
                yield clear(section, passed(section, "entered"))
        last = movement.sections[-1]
        if movement.train:
            yield t.any(t.both(now(f"{k}.free") ^ 1, now(f"{k}.terms.shunt") ^ 1) for k in self._locks(last))
            ends = (now.wire(f"Section/{name}/Clear") for name in (movement.approach, movement.sections[0]))
            yield t.implies(now("supply.steady"), t.any(ends))
        if (overlap := railway.station.section(last).overlap) is not None:
            yield clear(overlap, FALSE)
        begun = t.any(passed(section, "advanced") for section in movement.sections)
        for point, lie in (movement.points | movement.flank).items():
            yield lies(
                point, lie, passed(railway.home[point], "advanced") if point in movement.points else begun
            )
            yield now(f"{wiring.point(point)}.locked")
        for section, beside, excuse in movement.fouling:
            away = FALSE
            if excuse is not None:
                # The point that excuses it is not locked, so a throw of it may start in this very scan.
                away = t.any((lies(*excuse, FALSE), now.wire(f"Section/{section}/Clear")))
            yield t.any((clear(section, passed(beside, "advanced")), away))

    def _aspect(self, signal: str, was: State, now: State) -> int:
        t = now.terms
        green, flash, lower, one, two = (
            now.wire(f"Signal/{signal}/{lamp}")
            for lamp in ("Green", "Flash", "LowerYellow", "Stripe", "SecondStripe")
        )
        claims = []
        for movement in self._railway.movements[signal]:
            if movement.train:
                frog = min(
                    (self._railway.points[p].frog_number for p in movement.reversed_points), default=None
                )
                ahead = movement.next_signal
                next_open = FALSE if ahead is None else now.proceed(ahead, True)
                next_slow = t.both(
                    now.wire(f"Signal/{ahead}/LowerYellow"), now.wire(f"Signal/{ahead}/Stripe") ^ 1
                )
                rules = [t.implies(t.any((green, flash)), next_open), t.implies(next_slow, green ^ 1)]
                if frog is None:
                    rules += [t.implies(now.wire(f"Signal/{ahead}/LowerYellow"), green ^ 1)]
                else:
                    rules += [
                        lower,
                        TRUE if frog >= 18 else t.any((one, green)) ^ 1,
                        TRUE if frog >= 22 else two ^ 1,
                    ]
                claims.append(t.implies(self._authorised(movement, now), t.all(rules)))
        return t.all(claims)

    def _cancellation(self, signal: str, was: State, now: State) -> int:
        t, block, state = now.terms, self._block("fbRoute", signal), self._wiring.route(signal)
        short, shunt, train = (f"{block}.{name}_delay" for name in ("short", "shunt", "train"))
        asked = t.both(
            self._asked(was, now, "OP_CANCEL"),
            now.has("command.target", self._wiring.number("signal", signal)),
        )
        approach = self._railway.movements[signal][0].approach
        unapproached = t.any((now.wire(f"Section/{approach}/Clear"), was(f"{block}.was_clear") ^ 1))
        if self._railway.lengths[approach] < 25:
            unapproached = t.both(unapproached, now(f"{state}.train"))
        claims = [
            now.delay(short, 5, _FOREVER),
            now.delay(shunt, 60, _FOREVER),
            now.delay(train, 180, _FOREVER),
        ]
        for timer, start in ((short, t.both(asked, unapproached)), (shunt, asked), (train, asked)):
            allowed = t.both(self._open(signal, now) ^ 1, t.any((was(f"{timer}.running"), start)))
            claims.append(t.implies(now(f"{timer}.running"), allowed))
        remembered = t.both(was(f"{block}.was_clear"), now.has(f"{state}.number", 0) ^ 1)
        claims.append(t.implies(t.any((self._open(signal, now), remembered)), now(f"{block}.was_clear")))
        claims.append(t.both(now(f"{shunt}.running"), now(f"{state}.train")) ^ 1)
        return t.all(claims)

    def _back_to_back(self, one: str, other: str, was: State, now: State) -> int:
        return now.terms.both(self._open(one, now), self._open(other, now)) ^ 1

    def _fouling(self, signal: str, was: State, now: State) -> int:
        everyone = [each for movements in self._railway.movements.values() for each in movements]
        return now.terms.all(
            now.terms.both(self._authorised(movement, now), self._authorised(other, now)) ^ 1
            for movement in self._railway.movements[signal]
            for other in everyone
            if other.stop in movement.aside and other is not movement
        )

    def _drive(self, point: str, was: State, now: State) -> int:
        t, wiring = now.terms, self._wiring
        normal, reverse = (now.wire(f"Point/{point}/Drive{way}") for way in ("Normal", "Reverse"))
        free = []
        for name in (point, self._railway.partner.get(point, point)):
            section = self._railway.home[name]
            free += [now.wire(f"Section/{section}/Clear"), now.wire(f"Point/{name}/ContactClosed")]
            free += (now(f"{lock}.unlocked") for lock in self._locks(section))
            free += (
                now(f"{wiring.point(name)}.{flag}") ^ 1 for flag in ("locked", "blocked", "disconnected")
            )
        return t.both(t.both(normal, reverse) ^ 1, t.implies(t.any((normal, reverse)), t.all(free)))

    def _detection(self, point: str, was: State, now: State) -> int:
        t, state, timer = now.terms, self._wiring.point(point), f"{self._block('fbPoint', point)}.loss"
        claims = [now.delay(timer, 0, 5)]
        for lie, other in (("Normal", "Reverse"), ("Reverse", "Normal")):
            here, there = (now.wire(f"Point/{point}/Detected{way}") for way in (lie, other))
            riding = t.all(
                (was.has(f"{state}.holds", f"LIE_{lie}"), now(f"{timer}.running"), now(f"{timer}.Q") ^ 1)
            )
            claims.append(
                t.implies(now.has(f"{state}.holds", f"LIE_{lie}"), t.both(there ^ 1, t.any((here, riding))))
            )
        return t.all(claims)

    def _circuit(self, section: str, was: State, now: State) -> int:
        t, block, state = now.terms, self._block("fbSection", section), self._wiring.section(section)
        clear = now.wire(f"Section/{section}/Clear")
        same_person = t.equal(now.term("command.person"), was.term("cmd.asker"))
        confirmed = t.all(
            (was(f"{state}.marked"), was("cmd.pending"), self._asked(was, now, "OP_CONFIRM"), same_person)
        )
        named = now.has("command.target", self._wiring.number("section", section))
        asked = [t.both(self._asked(was, now, name), named) for name in ("OP_RELEASE", "OP_RELEASE_ALSO")]
        return t.all(
            (
                t.equal(now(f"{block}.occupancy.running"), clear ^ 1),
                t.equal(now(f"{block}.vacancy.running"), clear),
                now.delay(f"{block}.occupancy", 0, 5),
                now.delay(f"{block}.vacancy", 5.001, _FOREVER),
                now.delay(f"{block}.emergency", 180, _FOREVER),
                t.implies(
                    now(f"{block}.emergency.running"), t.any((was(f"{block}.emergency.running"), confirmed))
                ),
                t.implies(now(f"{block}.emergency.running"), now(f"{state}.releasing")),
                t.implies(
                    now(f"{state}.marked"),
                    t.any((was(f"{state}.marked"), self._asked(was, now, "OP_RELEASE_ALL"), *asked)),
                ),
            )
        )

    def _one_movement(self, section: str, was: State, now: State) -> int:
        t = now.terms
        return t.all(
            t.any(
                (
                    *(now.has(f"{k}.terms.owner", 0) for k in (a, b)),
                    t.all(now(f"{k}.terms.shunt") for k in (a, b)),
                )
            )
            for a, b in combinations(self._locks(section), 2)
        )

    def _unlocking(self, section: str, was: State, now: State) -> int:
        t, wiring, railway = now.terms, self._wiring, self._railway
        block = self._block("fbSection", section)
        may_stay = (
            railway.kind(section) != "throat" or section not in railway.with_points - railway.with_buffer
        )
        beside = t.any(now(f"{wiring.section(name)}.seen") for name in sorted(railway.neighbours[section]))
        users = [
            name for name, found in railway.movements.items() if any(section in m.sections for m in found)
        ]
        claims = []
        for lock in self._locks(section):
            cancelled = t.any(
                t.both(was.has(f"{lock}.terms.owner", wiring.number("signal", name)), was(f"{timer}.Q"))
                for name in users
                for timer in (
                    f"{self._block('fbRoute', name)}.{kind}_delay" for kind in ("short", "shunt", "train")
                )
            )
            if section in railway.with_points:
                cancelled = t.both(cancelled, now.wire(f"Section/{section}/Clear"))
            passed = t.both(was(f"{lock}.advanced"), now(f"{block}.vacancy.Q"))
            destination = was.has(f"{lock}.terms.ahead", 0) if may_stay else FALSE
            unlocked = t.both(was(f"{lock}.unlocked") ^ 1, now(f"{lock}.unlocked"))
            claims.append(
                t.implies(unlocked, t.any((now(f"{block}.emergency.Q"), cancelled, passed, destination)))
            )
            advancing = t.both(was(f"{lock}.advanced") ^ 1, now(f"{lock}.advanced"))
            claims.append(
                t.implies(
                    advancing,
                    t.all((beside, now(f"{lock}.entered"), now(f"{wiring.section(section)}.lately"))),
                )
            )
        return t.all(claims)
