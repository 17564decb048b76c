"""The duties that routes leave with their locks: flank points, and conflicts that no object enforces."""

from collections import defaultdict
from typing import NamedTuple

from interlocking.logic.program import Stage, invoke
from interlocking.logic.wiring import Slot, Wiring
from interlocking.table.conflicts import Conflicts
from interlocking.table.model import Route, bits


class Hold(NamedTuple):
    variable: str
    slot: Slot


class Holds:
    def __init__(self, wiring: Wiring) -> None:
        self._wiring = wiring
        self.taken_by: dict[Route, list[Hold]] = defaultdict(list)
        self.barring: dict[Route, list[Hold]] = defaultdict(list)
        self.on_point: dict[str, dict[Hold, None]] = defaultdict(dict)
        self._flanks()
        self._conflicts()
        for hold in dict.fromkeys(hold for holds in self.taken_by.values() for hold in holds):
            keep = invoke("KEEP_HOLD", h=hold.variable, lk=wiring.lock(hold.slot), granted="cmd.granted")
            wiring.program.add(Stage.CLAIMS, keep)

    def _hold(self, route: Route, section: str, role: str, name: str) -> Hold:
        slot = self._wiring.legs[route][route.sections.index(section)].slot
        names = (name, *(part for part in slot if part is not None))
        hold = Hold(self._wiring.program.variable("HOLD_STATE", role, *names), slot)
        self.taken_by[route].append(hold)
        return hold

    def _flanks(self) -> None:
        """A running point's partner needs no hold: a pair is locked with either of its sections."""
        for route in self._wiring.table.routes:
            for point in route.flank:
                if self._wiring.layout.partners.get(point) not in route.points:
                    self.on_point[point][self._hold(route, route.flank_beside[point], "flank", point)] = None

    def _conflicts(self) -> None:
        """Routes over one lock that keep out the same other routes share a hold."""
        table = self._wiring.table
        enforced = Conflicts(self._wiring.layout, table.routes).over_objects()
        barred_by: dict[int, int] = defaultdict(int)
        for index, mask in enumerate(table.conflict_masks):
            for other in bits(mask & ~enforced[index]):
                barred_by[other] |= 1 << index
        namesakes: dict[tuple[int, Slot], str] = {}
        for index, barred in sorted(barred_by.items()):
            route = table.routes[index]
            # It lasts as long as the lock of the section that is fouled.
            ends = {table.routes[other].end for other in bits(barred)}
            fouled = [each.beside for each in route.fouling if each.section in ends]
            only_fouling = ends <= {each.section for each in route.fouling}
            section = max(fouled, key=route.sections.index) if only_fouling else route.end
            key = (barred, self._wiring.legs[route][route.sections.index(section)].slot)
            known = key in namesakes
            hold = self._hold(route, section, "bar", namesakes.setdefault(key, route.name))
            for other in () if known else bits(barred):
                self.barring[table.routes[other]].append(hold)
        bars = {hold for holds in self.barring.values() for hold in holds}
        takers: dict[Hold, set[str]] = defaultdict(set)
        for route, holds in self.taken_by.items():
            for hold in bars.intersection(holds):
                takers[hold].add(route.start)
        self._wiring.exclusive_holds += dict.fromkeys(
            (own.variable, other.variable, tuple(sorted(takers[own] | takers[other])))
            for route, others in self.barring.items()
            for own in self.taken_by[route]
            for other in others
            if own in bars and own != other
        )
