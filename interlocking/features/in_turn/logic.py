from interlocking.design import Design
from interlocking.logic.feature import Feature
from interlocking.logic.program import Stage, any_of, invoke


class Logic(Feature):
    @staticmethod
    def used_by(design: Design) -> bool:
        return design.station.settings.point_throwing == "in_turn"

    def wire(self) -> None:
        wiring = self.wiring
        mates: dict[tuple[str, str], set[tuple[str, str]]] = {
            wiring.pair(name): set() for name in wiring.layout.points
        }
        for route in wiring.table.routes:
            pairs = set(map(wiring.pair, route.points | route.flank))
            for pair in pairs:
                mates[pair] |= pairs - {pair}
        for pair, others in mates.items():
            own = [wiring.point(name) for name in dict.fromkeys(pair)]
            first = wiring.number("point", pair[0])
            ahead = [
                f"{wiring.point(name)}.{'busy' if wiring.number('point', other[0]) < first else 'driving'}"
                for other in sorted(others)
                for name in dict.fromkeys(other)
            ]
            for state in own if others else ():
                turn = invoke(
                    "TAKE_TURN",
                    p=state,
                    running=any_of(f"{each}.driving" for each in own),
                    waiting=any_of(f"{each}.busy" for each in own),
                    mate_ahead=any_of(ahead),
                )
                wiring.program.add(Stage.LAMPS, turn)
