from collections.abc import Iterable, Mapping

from interlocking.design import Design
from interlocking.logic import aspects
from interlocking.logic.feature import Feature
from interlocking.logic.program import Stage, any_of, call
from interlocking.logic.wiring import Wiring
from interlocking.table.model import Route
from runtime.configuration import Form


class Logic(Feature):
    operations = ("reset_lamps", "day", "night")
    responsible = ("reset_lamps",)

    def __init__(self, wiring: Wiring) -> None:
        super().__init__(wiring)
        self._keys = keys = wiring.station.settings
        chosen = {
            "dark_proving": keys.dark_proving,
            "filaments": keys.reserve_filaments,
            "night": keys.night_mode,
        }
        wiring.options.update(name for name, used in chosen.items() if used)

    @staticmethod
    def used_by(design: Design) -> bool:
        keys = design.station.settings
        return keys.dark_proving or keys.reserve_filaments or keys.night_mode

    def delays(self) -> Mapping[str, float]:
        return {"lamp_answer": 1.5}

    def _proving(self, signal: str) -> str:
        return self.wiring.program.variable("FB_DARK_PROVING", "fbDark", signal)

    def row(self, route: Route) -> Iterable[str]:
        wiring = self.wiring
        for name in filter(None, (route.start, route.covering)) if self._keys.dark_proving else ():
            state, number = wiring.route(route.start), wiring.number("signal", name)
            yield f"ok := NEED_SOUND({state}, {self._proving(name)}.feed, {number});"

    def wire(self) -> None:
        wiring = self.wiring
        wires = {tag.id: tag.variable for tag in wiring.tags}
        for name in wiring.station.signals:
            lamps = {
                x: wires[f"Signal/{name}/{x}"] for x in aspects.OUTPUTS if f"Signal/{name}/{x}Whole" in wires
            }
            if self._keys.dark_proving:
                self._prove_dark(name, {x: lit for x, lit in lamps.items() if x not in ("Red", "Blue")})
            if self._keys.reserve_filaments:
                self._filaments(name, lamps)
        if self._keys.night_mode:
            block = wiring.program.variable("FB_LIGHTING", "fbLighting")
            night = f"{block}.night"
            wiring.program.add(
                Stage.SIGNALS, call(block, cmd="cmd"), wiring.output("Lighting", "main", "Night", night)
            )
            wiring.show("lighting", "main", "night", night)

    def _prove_dark(self, name: str, lamps: dict[str, str]) -> None:
        wiring, block = self.wiring, self._proving(name)
        dark = {lamp: wiring.input("Signal", name, f"{lamp}Dark") for lamp in lamps}
        wiring.program.add(
            Stage.LAMPS,
            call(
                block,
                cmd="cmd",
                number=wiring.number("signal", name),
                steady="supply.steady",
                unbidden=any_of(f"NOT {lit} AND NOT {dark[lamp]}" for lamp, lit in lamps.items()),
                unlit=any_of(f"{lit} AND {dark[lamp]}" for lamp, lit in lamps.items()),
            ),
            wiring.output("Signal", name, "Feed", f"{block}.feed"),
        )
        wiring.show("signal", name, "lamps_cut", f"{block}.cut")

    def _filaments(self, name: str, lamps: dict[str, str]) -> None:
        wiring, program = self.wiring, self.wiring.program
        blocks = {lamp: program.variable("FB_FILAMENTS", f"fb{lamp}Filaments", name) for lamp in lamps}
        over, fault = (program.variable("BOOL", role, name) for role in ("onReserve", "filamentFault"))
        which = program.variable("INT", "failedFilament", name)
        for lamp, block in blocks.items():
            main, reserve = (wiring.input("Signal", name, f"{lamp}{each}Ok") for each in ("Main", "Reserve"))
            program.add(Stage.LAMPS, call(block, steady="supply.steady", main_ok=main, reserve_ok=reserve))
        program.add(
            Stage.SIGNALS,
            f"{over} := {any_of(f'{lamps[lamp]} AND {block}.main_out' for lamp, block in blocks.items())};",
            *(
                wiring.output(
                    "Signal", name, f"{x}OnReserve", f"ON_RESERVE({lamps[x]}, {over}, {b}.reserve_out)"
                )
                for x, b in blocks.items()
            ),
            f"{which} := 0;",
            *(f"IF {b}.failed THEN {which} := {n}; END_IF;" for n, b in enumerate(blocks.values(), start=1)),
            f"{fault} := {which} <> 0;",
        )
        wiring.show("signal", name, "on_reserve", over)
        wiring.show("signal", name, "filament_fault", fault)
        wiring.show("signal", name, "failed_filament", which, ("", *map(aspects.field_of, lamps)))

    def forms(self) -> Iterable[Form]:
        codes = self.wiring.operations
        if self._keys.dark_proving:
            yield Form(words=("reset_lamps",), operation=codes["reset_lamps"], kind="signal")
        for mode in ("day", "night") if self._keys.night_mode else ():
            yield Form(words=("lighting", mode), operation=codes[mode])
