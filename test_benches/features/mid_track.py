"""Points in the middle of a track."""

from collections.abc import Iterator

from interlocking.proof.movements import OTHER, Movement, Railway
from runtime.words import join
from test_benches.acceptance.steps import SETTLE, THROW, case, command_of, each, expect, refuse, travel

_COVERS = "S4.3.5-mid-track"


def cases(railway: Railway) -> Iterator[str]:
    for signal, track in railway.standing.items():
        departure = next((m for m in railway.movements[signal] if m.train and len(railway.way(m)) > 1), None)
        if departure and track.points:
            yield from _departure(railway, departure, track)
        for movement in railway.touching(track.sections[0]):
            if (
                movement.train
                and movement.next_signal == signal
                and movement.sections[0] not in track.sections
            ):
                yield from _reception(railway, movement, track) if track.points else ()
                break


def _departure(railway: Railway, it: Movement, track: Movement) -> Iterator[str]:
    command, (first, second, *_) = command_of(railway, it), railway.way(it)
    yield from case(f"{command}: the points in its track", _COVERS)
    yield from (command, THROW, *travel([it.approach, first]), join("occupy", second), SETTLE)
    for point, lie in track.points.items():
        yield from refuse(join("point", point, OTHER[lie]), "point_locked")
    yield from (join("clear", first), "wait 5", *expect("point", track.points, "locked", True), "wait 0.6")
    yield from expect("section", [first], "locked", False)
    flanks = {point for rule in railway.station.routes if rule.start == it.signal for point in rule.flank}
    yield from expect("point", sorted(track.points.keys() - flanks), "locked", False)


def _reception(railway: Railway, it: Movement, track: Movement) -> Iterator[str]:
    command, parts = command_of(railway, it), track.sections[::-1]
    throat = [name for name in it.sections if name not in parts]
    yield from case(f"{command}: a train that stops over the points", _COVERS)
    yield from (command, THROW, *travel([it.approach, *throat]))
    for step in each("occupy", parts):
        yield from (step, SETTLE)
    yield from (*expect("section", parts, "locked", True), join("clear", throat[-1]), "wait 7")
    yield from expect("section", it.sections, "locked", False)
    for point, lie in track.points.items():
        yield from refuse(join("point", point, OTHER[lie]), "section_occupied")
    ahead = [point for point in track.points if railway.home[point] != parts[0]]
    if ahead:
        yield from case(f"{command}: a train that has not reached the points", _COVERS)
        yield from (command, THROW, *travel([it.approach, *throat, parts[0]]), "wait 60")
        yield from (*expect("section", throat, "locked", False), *expect("point", ahead, "locked", True))
