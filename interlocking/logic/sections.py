"""Wiring of the sections and their locks."""

from collections import defaultdict
from collections.abc import Iterable

from interlocking.logic import library
from interlocking.logic.program import Stage, all_of, any_of, boolean, call, indent, invoke
from interlocking.logic.wiring import Leg, Slot, Wiring


def wire(wiring: Wiring) -> None:
    layout, program = wiring.layout, wiring.program
    uses = library.members("section", "SECTION_USE")
    machines: dict[str, dict[str, None]] = defaultdict(dict)
    for point in layout.points:
        machines[layout.section_of(point)] |= dict.fromkeys((point, layout.partners.get(point, point)))
    for name, slots in wiring.slots.items():
        state = wiring.section(name)
        program.add(
            Stage.SECTIONS,
            call(
                program.variable("FB_SECTION", "fbSection", name),
                s=state,
                cmd="cmd",
                number=wiring.number("section", name),
                plain=boolean(name not in layout.point_sections),
                clear=wiring.input("Section", name, "Clear"),
                steady="supply.steady",
                at_rest=all_of(f"NOT {wiring.point(point)}.driving" for point in machines[name]),
            ),
        )
        locks = [wiring.lock(slot) for slot in slots]
        for slot, legs in slots.items():
            _follow(wiring, slot, legs)
        program.add(
            Stage.CLAIMS,
            *(invoke("TAKE_CLAIM", lk=lock, granted="cmd.granted") for lock in locks),
            invoke(
                "SUM_UP_SECTION",
                s=state,
                free=all_of(f"{lock}.free" for lock in locks),
                unlocked=all_of(f"{lock}.unlocked" for lock in locks),
                no_train=all_of(f"({lock}.free OR {lock}.terms.shunt)" for lock in locks),
            ),
        )
        for attribute in ("occupied", "locked", "blocked", "reserved", "releasing", "marked"):
            wiring.show("section", name, attribute, f"{state}.{attribute}")
        wiring.show("section", name, "route", f"{state}.used_for", uses)


def _follow(wiring: Wiring, slot: Slot, legs: Iterable[Leg]) -> None:
    """Give the lock the state of whichever neighbours its route names."""
    lock = wiring.lock(slot)
    behind = {leg.behind: wiring.section(leg.behind) for leg in legs}
    ahead = {leg.ahead: wiring.section(leg.ahead) for leg in legs if leg.ahead}
    behind_locks = {leg.behind: wiring.lock(leg.behind_slot) for leg in legs if leg.behind_slot}
    ahead_locks = {leg.ahead_slot.section: wiring.lock(leg.ahead_slot) for leg in legs if leg.ahead_slot}

    def chosen(direction: str, neighbours: dict[str, str], attribute: str) -> str:
        return any_of(
            f"{lock}.terms.{direction} = {wiring.side(slot.section, name)} AND {variable}.{attribute}"
            for name, variable in sorted(neighbours.items())
        )

    follow = invoke(
        "FOLLOW_TRAIN",
        lk=lock,
        s=wiring.section(slot.section),
        behind_lately=chosen("behind", behind, "lately"),
        behind_departed=chosen("behind", behind, "departed"),
        behind_advanced=chosen("behind", behind_locks, "advanced"),
        behind_unlocked=chosen("behind", behind_locks, "unlocked"),
        ahead_seen=chosen("ahead", ahead, "seen"),
        ahead_plain=chosen("ahead", ahead, "plain"),
        ahead_arrived=chosen("ahead", ahead, "arrived"),
        ahead_passed=chosen("ahead", ahead_locks, "passed"),
    )
    wiring.program.add(Stage.PASSAGE, f"IF NOT {lock}.unlocked THEN", *indent([follow]), "END_IF;")
