"""Facts about the logic's own state that make the properties inductive.

They may follow the table, because each is proved before it is used, and one that fails is dropped.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import combinations

from interlocking.logic.wiring import Slot, Wiring
from interlocking.proof.state import Invariant, State


def invariants(wiring: Wiring) -> Iterator[Invariant]:
    for name in wiring.slots:
        yield partial(_section, wiring, name)
    for name in wiring.layout.points:
        yield partial(_point, wiring, name)
    for name in wiring.routes_from:
        yield partial(_route_block, wiring, name)
        yield partial(_claims, wiring, name)
        yield partial(_cleared, wiring, name)
    for pair in wiring.exclusive_holds:
        yield partial(_not_both, *pair)


def _not_both(one: str, other: str, s: State) -> int:
    together = s.terms.both(s(f"{one}.held"), s(f"{other}.held"))
    return s.terms.any((together, s(f"{one}.asked"), s(f"{other}.asked"))) ^ 1


def _section(wiring: Wiring, name: str, s: State) -> int:
    t, state = s.terms, wiring.section(name)
    locks = {wiring.lock(slot): legs for slot, legs in wiring.slots[name].items()}
    facts = [
        t.equal(s(f"{state}.free"), t.all(s(f"{k}.free") for k in locks)),
        t.equal(s(f"{state}.unlocked"), t.all(s(f"{k}.unlocked") for k in locks)),
        t.equal(s(f"{state}.no_train"), t.all(t.any((s(f"{k}.free"), s(f"{k}.terms.shunt"))) for k in locks)),
        t.equal(s(f"{state}.releasing"), s(f"{wiring.program.known('fbSection', name)}.emergency.running")),
    ]
    for a, b in combinations(locks, 2):
        # After a start, both are locked for no route.
        unowned = t.both(s.has(f"{a}.terms.owner", 0), s.has(f"{b}.terms.owner", 0))
        both_shunt = t.both(s(f"{a}.terms.shunt"), s(f"{b}.terms.shunt"))
        facts.append(t.any((s(f"{a}.free"), s(f"{b}.free"), both_shunt, unowned)))
    for k, legs in locks.items():
        facts += [
            s(f"{k}.asked") ^ 1,
            t.implies(s(f"{k}.free"), t.both(s(f"{k}.unlocked"), s.has(f"{k}.terms.owner", 0))),
        ]
        facts.append(
            t.implies(
                s(f"{k}.unlocked"), t.any(s(f"{k}.{f}") for f in ("entered", "advanced", "behind_done")) ^ 1
            )
        )
        facts.append(t.implies(s(f"{k}.advanced"), s(f"{k}.entered")))
        if all(leg.ahead is not None for leg in legs):
            blank = t.all(
                (s.has(f"{k}.terms.behind", 0), s(f"{k}.terms.first") ^ 1, s(f"{k}.behind_done") ^ 1)
            )
            facts.append(t.implies(s.has(f"{k}.terms.ahead", 0), blank))
    return t.all(facts)


def _point(wiring: Wiring, name: str, s: State) -> int:
    state = wiring.point(name)
    held = s.terms.equal(s.term(f"{state}.holds"), s.term(f"{state}.commanded"))
    return s.terms.any((held, s.has(f"{state}.holds", "LIE_NONE")))


def _route_block(wiring: Wiring, name: str, s: State) -> int:
    t, layout, state, block = (
        s.terms,
        wiring.layout,
        wiring.route(name),
        wiring.program.known("fbRoute", name),
    )
    idle, cancelling = s.has(f"{state}.number", 0), s(f"{block}.cancelling")
    expired = t.any(s(f"{block}.{kind}_delay.Q") for kind in ("short", "shunt", "train"))
    busy = (
        cancelling,
        s(f"{state}.auto"),
        s(f"{state}.locking"),
        s(f"{state}.proceed"),
        s(f"{block}.was_clear"),
    )
    trains = (
        s.has(f"{state}.number", n)
        for n, r in enumerate(wiring.routes_from[name], start=1)
        if r.kind == "train"
    )
    facts = [
        t.implies(idle, t.any(busy) ^ 1),
        t.any((idle, t.equal(s(f"{state}.train"), t.any(trains)))),
        t.implies(cancelling, s(f"{block}.wanted") ^ 1),
        t.equal(s(f"{block}.train_delay.running"), cancelling),
        t.equal(s(f"{block}.short_delay.running"), t.both(cancelling, s(f"{block}.unapproached"))),
        t.equal(s(f"{block}.shunt_delay.running"), t.both(cancelling, s(f"{state}.train") ^ 1)),
        t.implies(t.both(s(f"{state}.freeing"), s(f"{state}.locking")), expired),
        t.implies(s(f"{state}.renewing"), s(f"{state}.proceed") ^ 1),
        t.implies(s(f"{state}.auto"), s(f"{state}.train")),
    ]
    opposite = layout.signals_at.get(layout.across(layout.signal_ports[name]))
    if opposite is not None:
        facts.append(t.any((idle, s.has(f"{wiring.route(opposite)}.number", 0))))
    return t.all(facts)


def _claims(wiring: Wiring, name: str, s: State) -> int:
    """A lock that the signal's present route owns has that route's terms, and locks only on its order."""
    t, state = s.terms, wiring.route(name)
    users: dict[tuple[Slot, bool, bool], list[int]] = defaultdict(list)
    for number, route in enumerate(wiring.routes_from[name], start=1):
        for leg in wiring.legs[route]:
            users[leg.slot, route.kind == "shunt", leg.behind_slot is None].append(
                s.has(f"{state}.number", number)
            )
    facts = []
    for (slot, shunt, first), chosen in users.items():
        k = wiring.lock(slot)
        terms = [
            t.equal(s(f"{k}.terms.shunt"), int(shunt)),
            t.any((s(f"{k}.unlocked"), s(f"{state}.locking"))),
        ]
        if first:
            side = wiring.side(slot.section, wiring.layout.approach(name))
            terms += [s(f"{k}.terms.first"), s.has(f"{k}.terms.behind", side)]
        owned = s.has(f"{k}.terms.owner", wiring.number("signal", name))
        facts.append(t.implies(t.both(t.any(chosen), owned), t.all(terms)))
    return t.all(facts)


def _cleared(wiring: Wiring, name: str, s: State) -> int:
    """Under a clear signal, the points lie as its row says, and its first section is locked."""
    t, state = s.terms, wiring.route(name)
    facts = []
    for number, route in enumerate(wiring.routes_from[name], start=1):
        lies = (
            s.has(f"{wiring.point(p)}.commanded", f"LIE_{lie}")
            for p, lie in (route.points | route.flank).items()
        )
        locked = s(f"{wiring.lock(wiring.legs[route][0].slot)}.unlocked") ^ 1
        facts.append(t.implies(s.has(f"{state}.number", number), t.all((locked, *lies))))
    return t.implies(s(f"{state}.proceed"), t.all(facts))
