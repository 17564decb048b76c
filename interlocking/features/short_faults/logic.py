from collections.abc import Mapping

from interlocking.design import Design
from interlocking.logic.feature import Feature
from interlocking.logic.program import Stage, any_of, call


class Logic(Feature):
    @staticmethod
    def used_by(design: Design) -> bool:
        return design.station.settings.short_faults

    def delays(self) -> Mapping[str, float]:
        return {"short_fault_shown": 60}

    def wire(self) -> None:
        wiring = self.wiring
        for name in wiring.layout.lengths:
            # What goes on into a neighbour is a vehicle.
            onward = (f"{wiring.section(other)}.arrived" for other in wiring.neighbours(name))
            state = wiring.section(name)
            self._watch("section", name, f"{state}.seen", any_of([f"{state}.stood", *onward]))
        for name in wiring.layout.points:
            state = wiring.point(name)
            self._watch("point", name, f"{state}.trailed", f"{state}.holds = LIE_NONE")
        self._watch("supply", "main", "NOT supply.steady", "NOT supply.holds")

    def _watch(self, kind: str, name: str, faulty: str, lasted: str) -> None:
        block = self.wiring.program.variable("FB_SHORT_FAULT", f"fbShort{kind.title()}", name)
        self.wiring.program.add(Stage.SIGNALS, call(block, faulty=faulty, lasted=lasted))
        self.wiring.show(kind, name, "short_fault", f"{block}.shown")
