"""Wiring of the sections and their locks."""

from collections import defaultdict
from collections.abc import Iterable

from interlocking.logic import library
from interlocking.logic.program import Stage, all_of, boolean, indent, invoke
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
            wiring.run(
                "FB_SECTION",
                "fbSection",
                name,
                s=state,
                cmd="cmd",
                number=wiring.number("section", name),
                plain=boolean(name not in layout.point_sections),
                clear=wiring.input("Section", name, "Clear"),
                steady="supply.steady",
                at_rest=all_of(f"NOT {wiring.point(point)}.busy" for point in machines[name]),
            ),
        )
        locks = [wiring.lock(slot) for slot in slots]
        for slot, legs in slots.items():
            _follow(wiring, slot, legs)
        program.add(
            Stage.CLAIMS,
            *(invoke("OBEY_ROUTE", lk=lock, granted="cmd.granted") for lock in locks),
            *(
                invoke("SUM_UP_SECTION", s=state, lk=lock, afresh=boolean(not n))
                for n, lock in enumerate(locks)
            ),
        )
        for attribute in ("occupied", "locked", "blocked", "reserved", "releasing", "marked", "ownerless"):
            wiring.show("section", name, attribute, f"{state}.{attribute}")
        wiring.show("section", name, "route", f"{state}.used_for", uses)


def _follow(wiring: Wiring, slot: Slot, legs: Iterable[Leg]) -> None:
    """Show the lock whichever neighbours its route names."""
    lock = wiring.lock(slot)
    looks = [invoke("BEGIN_LOOK", lk=lock)]
    for direction, view, ends in (
        ("behind", "rear", [(leg.behind, leg.behind_slot) for leg in legs]),
        ("ahead", "front", [(leg.ahead, leg.ahead_slot) for leg in legs if leg.ahead]),
    ):
        locks = {name: wiring.lock(other) for name, other in ends if other}
        arms = []
        for name in sorted({name for name, _ in ends}):
            calls = [invoke("SEE_SECTION", view=f"{lock}.{view}", s=wiring.section(name))]
            calls += [invoke("SEE_LOCK", view=f"{lock}.{view}", lk=locks[name])] if name in locks else []
            arms += [f"{wiring.side(slot.section, name)}:", *indent(calls)]
        if arms:
            looks += [f"CASE {lock}.terms.{direction} OF", *indent(arms), "END_CASE;"]
    follow = [invoke("FOLLOW_TRAIN", lk=lock, s=wiring.section(slot.section))]
    for stage, statements in ((Stage.NEIGHBOURS, looks), (Stage.PASSAGE, follow)):
        wiring.program.add(stage, f"IF NOT {lock}.unlocked THEN", *indent(statements), "END_IF;")
