from interlocking.design import Design
from interlocking.logic.feature import Feature
from interlocking.logic.program import Stage


class Logic(Feature):
    """The table gives a departure the points of its track, as flank points beside its first section."""

    @staticmethod
    def used_by(design: Design) -> bool:
        return any(run.points or run.joints for run in design.layout.runs.behind.values())

    def wire(self) -> None:
        for name in sorted(self.wiring.layout.runs.parts):
            self.wiring.program.add(Stage.SECTIONS, f"{self.wiring.section(name)}.in_track := TRUE;")
