from collections import defaultdict
from collections.abc import Iterable, Iterator

from interlocking.design import Design
from interlocking.features.posts.guard import guard
from interlocking.features.posts.model import MAIN, Control
from interlocking.logic.feature import Feature
from interlocking.logic.program import Stage, any_of, call, invoke
from interlocking.logic.vocabulary import all_forms
from interlocking.logic.wiring import Wiring
from interlocking.table.derive import VERBS
from interlocking.table.model import Route
from runtime.configuration import STATION_DESK, Form, Post, Step

_HOLDERS = ("station", "operator", "dispatcher", "parent", "nobody")


class Logic(Feature):
    """A station with local posts has the guard even without the key `control`."""

    def __init__(self, wiring: Wiring) -> None:
        super().__init__(wiring)
        self._control = control = wiring.station.control or Control()
        self._zones: dict[str, str] = {}
        self._parts: dict[tuple[str, str], list[Route]] = defaultdict(list)
        """The routes from each signal that touch each further zone."""
        if not control.posts:
            return
        wiring.options.add("zones")
        wiring.add_posts(control.posts)
        self._zones = {z: wiring.program.variable("ZONE_STATE", "zone", z) for z in (MAIN, *control.zones)}
        wiring.add_things("zone", self._zones)
        for point in wiring.layout.points if control.dispatcher else ():
            wiring.add_flag("dispatched", "point", point)
        for route in wiring.table.routes:
            for zone in self._further(route):
                self._parts[route.start, zone].append(route)
        self.operations = ("offer_control", "take_control", "seize_control")
        self.responsible = ("seize_control",)
        if self._parts:
            wiring.options.add("second_parts")
            self.operations += ("give_part", "cancel_part")

    @staticmethod
    def used_by(design: Design) -> bool:
        return bool(design.station.control and design.station.control.posts)

    def _home(self, kind: str, name: str) -> str | None:
        """None for an object that lies in several zones, or nowhere."""
        wiring = self.wiring
        if kind == "zone":
            return name
        if kind == "point":
            sections = [wiring.layout.section_of(name)]
        elif kind == "signal":
            sections = [wiring.station.signals[name].into]
        elif kind == "section":
            sections = [name]
        else:
            sections = [s for feature in wiring.features.values() for s in feature.ground(kind, name)]
        zones = set(map(self._control.zone_of, sections))
        return zones.pop() if len(zones) == 1 else None

    def _further(self, route: Route) -> list[str]:
        homes = {self._home("point", point) for point in route.points | route.flank}
        homes.update(map(self._control.zone_of, route.sections))
        return [zone for zone in self._zones if zone in homes and zone != self._home("signal", route.start)]

    def _part(self, signal: str, zone: str) -> str:
        return self.wiring.program.variable("PART_STATE", "part", signal, zone)

    def _number(self, route: Route) -> int:
        return self.wiring.routes_from[route.start].index(route) + 1

    def row(self, route: Route) -> Iterator[str]:
        for zone in self._further(route) if self._parts else ():
            state, part = self.wiring.route(route.start), self._part(route.start, zone)
            yield invoke("NEED_PART", rt=state, part=part, z=self._zones[zone], post="cmd.post")

    def wire(self) -> None:
        wiring, program, forms = self.wiring, self.wiring.program, all_forms(self.wiring)
        homes = {
            number: home
            for number, thing in enumerate(wiring.things, start=1)
            if self._zones and (home := self._home(thing.kind, thing.name))
        }
        program.add(Stage.GUARD, *guard(wiring, forms, self._zones, homes))
        for name, state in self._zones.items():
            self._wire_zone(name, state)
        for point in wiring.layout.points:
            if flag := wiring.flag("dispatched", "point", point):
                zone = self._zones[homes[wiring.number("point", point)]]
                program.add(Stage.COMMAND, f"{flag} := {zone}.dispatched;")
        self._wire_parts(homes)
        wiring.commanders = {number: f"{self._zones[zone]}.post" for number, zone in homes.items()}
        wiring.posts = list(self._posts(forms, homes))

    def _wire_zone(self, name: str, state: str) -> None:
        wiring, block = self.wiring, self.wiring.program.variable("FB_ZONE", "fbZone", name)
        posts = {role: wiring.number("post", post) for role, post in self._control.holders(name).items()}
        wiring.program.add(
            Stage.COMMAND,
            call(
                block,
                z=state,
                cmd="cmd",
                number=wiring.number("zone", name),
                own_post=posts.get("operator", 0),
                dispatcher_post=posts.get("dispatcher", 0),
                parent_post=posts.get("parent", 0),
            ),
        )
        wiring.show("zone", name, "commander", f"{state}.holder", _HOLDERS)
        wiring.show("zone", name, "offered", f"{block}.offered", _HOLDERS)
        wiring.show("zone", name, "marked", f"{block}.marked")

    def _wire_parts(self, homes: dict[int, str]) -> None:
        wiring, program = self.wiring, self.wiring.program
        for (signal, zone), routes in self._parts.items():
            part, number = self._part(signal, zone), wiring.number("signal", signal)
            program.add(
                Stage.COMMAND,
                invoke(
                    "KEEP_PART",
                    part=part,
                    rt=wiring.route(signal),
                    z=self._zones[zone],
                    first=self._zones[homes[number]],
                    cmd="cmd",
                    signal=number,
                    touches=any_of(f"cmd.argument = {self._number(route)}" for route in routes),
                ),
            )
            program.add(Stage.AFTER_ROUTES, invoke("SPEND_PART", part=part, cmd="cmd", signal=number))
            names = ("", *(route.name for route in wiring.routes_from[signal]))
            wiring.show("second_part", f"{signal} {zone}", "given", f"{part}.given", names)
        if self._parts:
            program.add(
                Stage.COMMAND,
                "IF (cmd.op = OP_GIVE_PART OR cmd.op = OP_CANCEL_PART) AND NOT cmd.handled THEN",
                "  ok := REFUSE(cmd, WHY_NO_PART_HERE, 0);",
                "END_IF;",
            )

    def _posts(self, forms: list[Form], homes: dict[int, str]) -> Iterator[Post]:
        wiring, control = self.wiring, self._control
        yield Post(name=STATION_DESK, role="station")
        roles = {post: role for zone in self._zones for role, post in control.holders(zone).items()}
        for name in (thing.name for thing in wiring.things if thing.kind == "post"):
            if name in control.zones:
                own = tuple(number for number, zone in homes.items() if zone == name)
                yield Post(name=name, role=roles[name], things=own)
            elif name in roles:
                yield Post(name=name, role=roles[name])
            else:
                served = [each for feature in wiring.features.values() for each in feature.served(name)]
                kinds = {form.kind for form in forms if name in form.posts}
                served = served or [(t.kind, t.name) for t in wiring.things if t.kind in kinds]
                yield Post(name=name, role="local", things=tuple(wiring.number(*each) for each in served))

    def forms(self) -> Iterable[Form]:
        op = self.wiring.operations
        if self._zones:
            roles = {"station", *(role for zone in self._zones for role in self._control.holders(zone))}
            choices = {role: number for number, role in enumerate(_HOLDERS) if role in roles}
            yield Form(words=("offer_control",), operation=op["offer_control"], kind="zone", choices=choices)
            yield from (Form(words=(w,), operation=op[w], kind="zone") for w in self.operations[1:3])
        crossing = dict.fromkeys(route for routes in self._parts.values() for route in routes)
        for kind, verb in VERBS.items() if crossing else ():
            steps = tuple(
                Step(
                    start=r.start,
                    end=r.end,
                    onward=None,
                    via=r.waypoints,
                    cost=r.cost,
                    argument=self._number(r),
                )
                for r in crossing
                if r.kind is kind
            )
            words = ("second_part", verb)
            yield Form(words=words, operation=op["give_part"], kind="signal", end_kind="section", steps=steps)
        if crossing:
            yield Form(words=("cancel_part",), operation=op["cancel_part"], kind="signal")
