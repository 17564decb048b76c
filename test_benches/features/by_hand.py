"""The dummy and hand cranking."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

from interlocking.proof.movements import Movement, Railway
from runtime.words import join
from test_benches.acceptance.steps import SETTLE, THROW, case, command_of, expect, refuse

_COVERS = "S4.1.5-disconnect"


def cases(railway: Railway) -> Iterator[str]:
    settings = railway.station.settings
    for name in railway.points:
        users = (m for m in chain(*railway.movements.values()) if m.points.get(name) == "normal")
        movement = next(users, None)
        if settings.point_dummies:
            yield from _dummy(railway, name, movement)
        if settings.hand_cranking:
            yield from _crank(railway, name, movement)


def _dummy(railway: Railway, name: str, movement: Movement | None) -> Iterator[str]:
    shows = partial(expect, "point", [name])
    normal, reverse = (join("dummy", name, lie) for lie in ("normal", "reverse"))
    off, connect, disconnect = (
        join("dummy_off", name),
        *(join(w, "point", name) for w in ("connect", "disconnect")),
    )
    dead = join("fault", "point", name, "detection")
    yield from case(f"{join('point', name)}: dummy", _COVERS)
    yield from (*refuse(normal, "point_connected", name), disconnect, normal, connect)
    yield from (*refuse("confirm", "point_connected", name), *shows("dummy", "none"), disconnect)
    yield from (reverse, "confirm", *shows("dummy", "reverse"), *shows("position", "none"))
    yield from (dead, *shows("position", "reverse"), *refuse(connect, "dummy_on", name))
    yield from (normal, *shows("position", "reverse"), "confirm", *shows("position", "normal"))
    if railway.station.settings.hand_cranking:
        yield from (join("fault", "point", name, "contact"), *shows("position", "normal"))
        yield from refuse(join("cranked", name, "normal"), "dummy_on", name)
    if movement is not None:
        proceed = partial(expect, "signal", [movement.signal], "proceed")
        yield from (command_of(railway, movement), THROW, *proceed(True))
        yield from (*refuse(reverse, "point_locked", name), off, *proceed(False))
    yield from (off, *shows("position", "none"), connect)
    if guarded := next((m for m in chain(*railway.movements.values()) if name in m.flank), None):
        yield from case(f"{join('point', name)}: no dummy on a flank point", _COVERS)
        yield from (command_of(railway, guarded), THROW, disconnect, *refuse(reverse, "point_locked", name))


def _crank(railway: Railway, name: str, movement: Movement | None) -> Iterator[str]:
    shows, repair = partial(expect, "point", [name]), join("repair", "point", name)
    normal, reverse = (join("cranked", name, lie) for lie in ("normal", "reverse"))
    back, over = (join("crank", name, lie) for lie in ("normal", "reverse"))
    throw = join("point", railway.partner.get(name, name), "normal")
    yield from case(f"{join('point', name)}: hand cranking", _COVERS)
    yield from ("change_feeder", "wait 3", SETTLE, back, *shows("cranked", False), over, repair)
    yield from (*shows("cranked", True), *shows("trailed", False), *shows("position", "none"))
    yield from (*refuse(throw, "point_cranked", name), *refuse(normal, "lies_otherwise", name))
    yield from (reverse, back, *refuse("confirm", "lies_otherwise", name), *shows("position", "none"))
    yield from (over, reverse, *shows("position", "none"), "confirm", *shows("position", "reverse"))
    yield from (repair, throw, *refuse(reverse, "lies_otherwise", name), THROW, *shows("position", "normal"))
    if movement is not None:
        proceed = partial(expect, "signal", [movement.signal], "proceed")
        yield from (command_of(railway, movement), THROW, over, *proceed(False))
        yield from (
            *refuse(reverse, "point_locked", name),
            back,
            *shows("position", "none"),
            normal,
            "confirm",
        )
        yield from (*proceed(False), join("open", movement.signal), *proceed(True))
