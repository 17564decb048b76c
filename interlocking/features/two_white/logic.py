from collections.abc import Iterable

from interlocking.design import Design
from interlocking.features.two_white.routes import two_white_routes
from interlocking.logic.feature import Feature
from interlocking.logic.program import Stage, all_of, any_of, indent, invoke
from interlocking.logic.tracks import WholeTrack
from interlocking.logic.wiring import Wiring
from interlocking.table.model import Route


class Logic(Feature):
    def __init__(self, wiring: Wiring) -> None:
        super().__init__(wiring)
        self._routes = two_white_routes(wiring.layout, wiring.table)
        self._signals = dict.fromkeys(route.start for route in self._routes)
        self._tracks = {
            part: WholeTrack(wiring, part) for r in self._routes for part in wiring.layout.runs.whole(r.end)
        }
        self._flags = {part: wiring.add_flag("twoWhite", "section", part) for part in self._tracks}

    @staticmethod
    def used_by(design: Design) -> bool:
        return bool(two_white_routes(design.layout, design.table))

    def aspects(self, signal: str) -> Iterable[str]:
        return ["two_white"] * (signal in self._signals)

    def _locks(self, track: WholeTrack) -> list[str]:
        return [self.wiring.lock(slot) for part in track.parts for slot in self.wiring.slots[part]]

    def row(self, route: Route) -> Iterable[str]:
        wiring = self.wiring
        part = next((name for name in reversed(route.sections) if name in self._tracks), None)
        if part is not None and route.start not in self._tracks[part].signals:
            state, number = wiring.route(route.start), wiring.number("section", part)
            yield f"ok := NOT_AGAINST_TWO_WHITE({state}, {self._flags[part]}, {number});"

    def wire(self) -> None:
        wiring, program = self.wiring, self.wiring.program
        for signal in self._signals:
            state, whole = wiring.route(signal), program.known("iSecondWhiteWhole", signal)
            proving = invoke(
                "PROVE_SECOND_WHITE", lamps=wiring.lamps(signal), steady="supply.steady", whole=whole
            )
            program.add(Stage.LAMPS, proving)
            arms = []
            for number, route in enumerate(wiring.routes_from[signal], start=1):
                if route in self._routes:
                    arms += [f"{number}:", *indent([self._allow(route)])]
            arms.append(f"ELSE {state}.two_white := FALSE;")
            program.add(Stage.AFTER_ROUTES, f"CASE {state}.number OF", *indent(arms), "END_CASE;")
        for part, track in self._tracks.items():
            promised = any_of(f"{lock}.two_white" for lock in self._locks(track))
            program.add(Stage.AFTER_ROUTES, f"{self._flags[part]} := {promised};")

    def _allow(self, route: Route) -> str:
        wiring, track = self.wiring, self._tracks[route.end]
        own = [wiring.lock(leg.slot) for leg in wiring.legs[route]]
        return invoke(
            "ALLOW_TWO_WHITE",
            rt=wiring.route(route.start),
            lk=own[-1],
            vacated=all_of(track.each("vacated")),
            holds_clear=all_of(track.each("holds_clear")),
            unopposed=all_of(f"{lock}.free" for lock in self._locks(track) if lock not in own),
            handed_over=track.local(),
        )
