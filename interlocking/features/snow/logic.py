from collections.abc import Iterable, Mapping

from interlocking.design import Design
from interlocking.logic.feature import Feature
from interlocking.logic.library import duration
from interlocking.logic.program import Stage, all_of, call
from interlocking.logic.wiring import Wiring
from runtime.configuration import Form


class Logic(Feature):
    operations = ("snow",)

    def __init__(self, wiring: Wiring) -> None:
        super().__init__(wiring)
        wiring.add_things("snow", wiring.station.snow_clearers)

    @staticmethod
    def used_by(design: Design) -> bool:
        return bool(design.station.snow_clearers)

    def delays(self) -> Mapping[str, float]:
        return {"snow_answer": 5}

    def ground(self, kind: str, name: str) -> Iterable[str]:
        points = self.wiring.station.snow_clearers[name].points if kind == "snow" else ()
        return map(self.wiring.layout.section_of, points)

    def wire(self) -> None:
        wiring, program = self.wiring, self.wiring.program
        for name, clearer in wiring.station.snow_clearers.items():
            block, time_up = program.variable("FB_SNOW", "fbSnow", name), "FALSE"
            if clearer.run_for is not None:
                timer = program.variable("TON", "tSnow", name)
                program.add(
                    Stage.AFTER_ROUTES, call(timer, IN=f"{block}.wanted", PT=duration(clearer.run_for))
                )
                time_up = f"{timer}.Q"
            contacts = (program.known("iContactClosed", point) for point in clearer.points)
            program.add(
                Stage.AFTER_ROUTES,
                call(
                    block,
                    cmd="cmd",
                    number=wiring.number("snow", name),
                    contacts_closed=all_of(contacts),
                    running=wiring.input("Snow", name, "Running"),
                    time_up=time_up,
                ),
                wiring.output("Snow", name, "Run", f"{block}.work"),
            )
            for attribute, pin in (("on", "wanted"), ("running", "running"), ("failed", "failed")):
                wiring.show("snow", name, attribute, f"{block}.{pin}")

    def forms(self) -> Iterable[Form]:
        yield Form(
            words=("snow",),
            operation=self.wiring.operations["snow"],
            kind="snow",
            choices={"on": 1, "off": 0},
        )
