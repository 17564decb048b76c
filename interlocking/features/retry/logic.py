from interlocking.design import Design
from interlocking.logic.feature import Feature
from interlocking.logic.program import Stage, all_of, any_of, call, invoke


class Logic(Feature):
    @staticmethod
    def used_by(design: Design) -> bool:
        return design.station.settings.point_retry

    def wire(self) -> None:
        wiring, program, layout = self.wiring, self.wiring.program, self.wiring.layout
        kept = ("keep_normal", "keep_reverse") if "protection" in wiring.options else ()
        for pair in dict.fromkeys(map(wiring.pair, layout.points)):
            names = list(dict.fromkeys(pair))
            flags = [flag for name in names if (flag := wiring.flag("dispatched", "point", name))]
            if not flags:
                continue
            states = [wiring.point(name) for name in names]
            sections = dict.fromkeys(wiring.section(layout.section_of(name)) for name in names)
            block = program.variable("FB_RETRY", "fbRetry", pair[0])
            program.add(
                Stage.SIGNALS,
                call(
                    block,
                    dispatched=all_of(
                        [
                            *dict.fromkeys(flags),
                            *(f"NOT {f}" for n in names if (f := wiring.flag("local", "point", n))),
                        ]
                    ),
                    vacated=all_of(f"{section}.vacated" for section in sections),
                    **{pin: any_of(f"{s}.{pin}" for s in states) for pin in ("requested", "busy", "cut_off")},
                    may_run=all_of([f"{states[0]}.may_run", *(f"NOT {s}.{k}" for s in states for k in kept)]),
                    commanded=f"{states[0]}.commanded",
                ),
                *(invoke("ORDER_STROKE", p=state, stroke=f"{block}.stroke") for state in states),
            )
            for name in names:
                wiring.show("point", name, "retrying", f"{block}.trying")
                wiring.show("point", name, "gave_up", f"{block}.gave_up")
