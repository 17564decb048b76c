from collections import defaultdict

from interlocking.design import Design
from interlocking.logic.feature import Feature
from interlocking.logic.program import Stage, all_of, any_of, boolean, call, indent, invoke
from interlocking.logic.wiring import Leg, Wiring
from interlocking.station.parts import RouteKind


class Logic(Feature):
    def __init__(self, wiring: Wiring) -> None:
        super().__init__(wiring)
        release = wiring.station.release
        wiring.options.update(key for key, signals in release.model_dump().items() if signals)
        self._rests = {name: rests for name in release.reversal if (rests := self._left_over(name))}
        sections = (leg.slot.section for rests in self._rests.values() for rest in rests for leg in rest)
        self._flags = {name: wiring.add_flag("reversed", "section", name) for name in dict.fromkeys(sections)}

    @staticmethod
    def used_by(design: Design) -> bool:
        return any(design.station.release.model_dump().values())

    def _left_over(self, signal: str) -> list[tuple[Leg, ...]]:
        """Of each shunting route past the signal's back: its legs from there, short of a destination."""
        wiring = self.wiring
        joint = (wiring.station.signals[signal].into, wiring.layout.approach(signal))
        rests = (
            tuple(each for each in legs[place:] if each.ahead is not None)
            for route, legs in wiring.legs.items()
            for place, leg in enumerate(legs)
            if route.kind is RouteKind.SHUNT and place and (leg.behind, leg.slot.section) == joint
        )
        return list(dict.fromkeys(filter(None, rests)))

    def prepare(self) -> None:
        chosen = self.wiring.station.release.whole_route
        for name in self.wiring.routes_from if chosen else ():
            self.wiring.pins["FB_ROUTE", name]["whole_route"] = boolean(name in chosen)

    def wire(self) -> None:
        wiring, program = self.wiring, self.wiring.program
        reasons: dict[str, list[str]] = defaultdict(list)
        for name, rests in self._rests.items():
            block, first = program.variable("FB_REVERSAL", "fbReversal", name), rests[0][0]
            program.add(
                Stage.PASSAGE,
                call(
                    block,
                    rt=wiring.route(name),
                    approach=wiring.section(first.slot.section),
                    beyond=wiring.section(first.behind),
                    lk=wiring.lock(first.slot),
                    behind=wiring.side(first.slot.section, first.behind),
                ),
            )
            for number, rest in enumerate(rests, start=1):
                due = program.variable("BOOL", "leftOver", name, str(number))
                program.add(Stage.PASSAGE, f"{due} := {all_of([f'{block}.turned', *map(self._idle, rest)])};")
                for leg in rest:
                    reasons[leg.slot.section].append(due)
        for name, flag in self._flags.items():
            freeing = (invoke("FREE_LOCK", lk=wiring.lock(slot)) for slot in wiring.slots[name])
            program.add(Stage.PASSAGE, f"{flag} := {any_of(reasons[name])};")
            program.add(Stage.PASSAGE, f"IF {flag} THEN", *indent(freeing), "END_IF;")

    def _idle(self, leg: Leg) -> str:
        wiring, name = self.wiring, leg.slot.section
        sides = f"{wiring.side(name, leg.behind)}, {wiring.side(name, leg.ahead)}"
        return f"LEFT_OVER({wiring.lock(leg.slot)}, {wiring.section(name)}, {sides})"
