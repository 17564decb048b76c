from collections import defaultdict
from collections.abc import Iterable

from interlocking.design import Design
from interlocking.features.protection.points import guard
from interlocking.logic.feature import Feature
from interlocking.logic.program import Stage, any_of, call, indent, invoke
from interlocking.logic.tracks import WholeTrack, button
from interlocking.logic.wiring import Wiring
from interlocking.station.parts import Position
from interlocking.table.model import Route
from runtime.configuration import Engagement, Form

_STAGES = ("off", "requested", "setting", "on", "failed")


class Logic(Feature):
    operations = ("protection", "protect")

    def __init__(self, wiring: Wiring) -> None:
        super().__init__(wiring)
        keys = wiring.station.protected_tracks
        self._posts = tuple(dict.fromkeys(each.post for each in keys.values()))
        self._tracks = {name: WholeTrack(wiring, name) for name in keys}
        wiring.add_things("protection", keys)
        wiring.add_posts(self._posts)
        for track in self._tracks.values():
            for part in track.parts:
                wiring.add_flag("protected", "section", part)

    @staticmethod
    def used_by(design: Design) -> bool:
        return bool(design.station.protected_tracks)

    def _block(self, name: str) -> str:
        return self.wiring.program.variable("FB_PROTECTION", "fbProtection", name)

    def row(self, route: Route) -> Iterable[str]:
        for name, track in self._tracks.items():
            if track.touched_by(route):
                state, number = self.wiring.route(route.start), self.wiring.number("protection", name)
                yield f"ok := NOT_PROTECTED({state}, {self._block(name)}.barred, {number});"

    def wire(self) -> None:
        keepers: dict[tuple[str, Position], list[str]] = defaultdict(list)
        for name in self._tracks:
            points = guard(self.wiring.layout, name).points
            self._wire(name, points)
            for need in points.items():
                keepers[need].append(f"{self._block(name)}.barred")
        for (point, lie), bars in keepers.items():
            self._keep(point, lie, any_of(bars))

    def _keep(self, point: str, lie: Position, barred: str) -> None:
        wiring, state = self.wiring, self.wiring.point(point)
        pair = dict.fromkeys((point, wiring.layout.partners.get(point, point)))
        busy = any_of(f"{wiring.point(name)}.busy" for name in pair)
        wiring.program.add(Stage.BEFORE_ROUTES, f"{state}.keep_{lie} := {barred};")
        wiring.program.add(
            Stage.MACHINES, invoke("SHOW_KEPT", p=state, kept=f"{state}.keep_{lie}", busy=busy)
        )

    def _wire(self, name: str, points: dict[str, Position]) -> None:
        wiring, program = self.wiring, self.wiring.program
        block, track, keys = self._block(name), self._tracks[name], wiring.station.protected_tracks[name]
        state = program.variable("GUARD_STATE", "guard", name)
        lies = {point: f"LIE_{lie.upper()}" for point, lie in points.items()}
        ask, end = (button(wiring, "Protection", name, w) if keys.wired else "FALSE" for w in ("Ask", "End"))
        program.add(
            Stage.BEFORE_ROUTES,
            invoke("BEGIN_GUARD", g=state),
            *(
                invoke(
                    "GUARD_WITH",
                    g=state,
                    p=wiring.point(point),
                    lie=lie,
                    handed_over=wiring.flag("local", "point", point) or "FALSE",
                )
                for point, lie in lies.items()
            ),
            call(
                block,
                cmd="cmd",
                g=state,
                number=wiring.number("protection", name),
                post=wiring.number("post", keys.post),
                idle=track.idle(),
                handed_over=track.local(),
                ask_button=ask,
                end_button=end,
            ),
        )
        if throws := [f"{wiring.point(point)}.asked := {lie};" for point, lie in lies.items()]:
            program.add(Stage.BEFORE_ROUTES, f"IF {block}.consented THEN", *indent(throws), "END_IF;")
        if keys.wired:
            program.add(Stage.BEFORE_ROUTES, wiring.output("Protection", name, "Safe", f"{block}.safe"))
        wiring.show("protection", name, "state", f"{block}.stage", _STAGES)
        for part in track.parts:
            flag = program.known("protectedSection", part)
            program.add(Stage.BEFORE_ROUTES, f"{flag} := {block}.barred;")
            wiring.show("section", part, "protected", flag)

    def forms(self) -> Iterable[Form]:
        op, kind = self.wiring.operations, "protection"
        choices = {"on": 1, "off": 2}
        yield Form(words=(kind,), operation=op[kind], kind=kind, choices=choices, posts=self._posts)
        yield Form(words=("protect",), operation=op["protect"], kind=kind)

    def ground(self, kind: str, name: str) -> Iterable[str]:
        layout = self.wiring.layout
        if kind != "protection":
            return ()
        return (*self._tracks[name].parts, *map(layout.section_of, guard(layout, name).points))

    def served(self, post: str) -> Iterable[tuple[str, str]]:
        tracks = self.wiring.station.protected_tracks
        return (("protection", name) for name, keys in tracks.items() if keys.post == post)

    def engagements(self) -> Iterable[Engagement]:
        return (Engagement(name=name, unless=(f"{self._block(name)}.unbarred",)) for name in self._tracks)
