"""The station's commands, as data for the runtime."""

from interlocking import features
from interlocking.logic import library
from interlocking.logic.wiring import Wiring
from interlocking.station.parts import Position
from interlocking.table.derive import VERBS
from runtime.configuration import Form, Step, Text, Vocabulary

_KINDS: dict[str, Text] = {
    "section": {"en": "section", "ru": "секции"},
    "point": {"en": "point", "ru": "стрелки"},
    "signal": {"en": "signal", "ru": "светофора"},
    "post": {"en": "post", "ru": "поста"},
}


def all_forms(wiring: Wiring) -> list[Form]:
    op = wiring.operations
    forms = []
    for kind, verb in VERBS.items():
        steps = tuple(
            Step(start=start, end=r.end, onward=r.end_signal, via=r.waypoints, cost=r.cost, argument=number)
            for start, routes in wiring.routes_from.items()
            for number, r in enumerate(routes, start=1)
            if r.kind is kind
        )
        forms.append(Form(words=(verb,), operation=op["set"], kind="signal", end_kind="section", steps=steps))
    forms += [form.model_copy(update={"words": ("queue", *form.words), "queue": "add"}) for form in forms]
    forms.append(Form(words=("unqueue",), operation=op["set"], kind="signal", queue="withdraw"))
    forms += (Form(words=(word,), operation=op[word], kind="signal") for word in ("cancel", "close", "open"))
    forms += (
        Form(words=(w, kind), operation=op[w], kind=kind)
        for w in ("block", "unblock")
        for kind in ("section", "point", "signal")
    )
    forms += (Form(words=(w, "point"), operation=op[w], kind="point") for w in ("disconnect", "connect"))
    forms += [
        Form(words=("auto",), operation=op["auto_mode"], kind="signal", choices={"on": 1, "off": 0}),
        Form(
            words=("point",),
            operation=op["throw"],
            kind="point",
            choices={Position.NORMAL: 1, Position.REVERSE: 2},
        ),
        Form(words=("release",), operation=op["release"], kind="section", more=op["release_also"]),
        Form(words=("release_all",), operation=op["release_all"]),
        Form(words=("confirm",), operation=op["confirm"]),
    ]
    for feature in wiring.features.values():
        forms += feature.forms()
    responsible = {op[name] for name in (*wiring.responsible, "confirm")}
    return [form.model_copy(update={"responsible": form.operation in responsible}) for form in forms]


def vocabulary(wiring: Wiring) -> Vocabulary:
    kinds = dict(_KINDS)
    for name in wiring.features:
        kinds |= features.words_of(name, "kinds")
    things = tuple(
        thing.model_copy(
            update={"busy": f"{wiring.route(thing.name)}.number", "commander": wiring.commanders.get(number)}
        )
        if thing.kind == "signal"
        else thing
        for number, thing in enumerate(wiring.things, start=1)
    )
    reasons = tuple(library.reasons(wiring).items())
    return Vocabulary(
        things=things,
        kinds=kinds,
        forms=tuple(all_forms(wiring)),
        reasons=reasons,
        posts=tuple(wiring.posts),
        final_reasons=("not_from_here", "other_commander"),
    )
