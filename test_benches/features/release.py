"""Acceptance cases for whole-route release and for reversal."""

from collections.abc import Iterator
from functools import partial
from itertools import chain, pairwise

from interlocking.proof.movements import Movement, Railway
from runtime.words import join
from test_benches.acceptance.steps import SETTLE, THROW, case, command_of, expect, travel


def cases(railway: Railway) -> Iterator[str]:
    release = railway.station.release
    for signal in release.whole_route:
        for movement in railway.movements[signal]:
            yield from _whole(railway, movement) if movement.train else ()
    for signal in release.reversal:
        back = next(movement for movement in railway.movements[signal] if not movement.train)
        for movement in chain(*railway.movements.values()):
            steps = pairwise(railway.way(movement)[:-1])
            if not movement.train and (back.sections[0], back.approach) in steps:
                yield from _reversal(railway, movement, back)


def _whole(railway: Railway, movement: Movement) -> Iterator[str]:
    command, way = command_of(railway, movement), railway.way(movement)
    locked = partial(expect, "section", movement.sections, "locked")
    yield from case(f"{command}: release as one", "S4.3.6")
    yield from (command, THROW, join("occupy", movement.approach))
    for here, ahead in pairwise([movement.approach, *way]):
        yield from (SETTLE, *locked(True), join("occupy", ahead), join("clear", here))
    yield from (SETTLE, "wait 2", *locked(False))


def _reversal(railway: Railway, first: Movement, back: Movement) -> Iterator[str]:
    out, home = (command_of(railway, each) for each in (first, back))
    place = first.sections.index(back.approach)
    rest, before, beyond = first.sections[place:], back.approach, back.sections[0]
    locked = partial(expect, "section", rest, "locked")
    run_out = [out, THROW, *travel([first.approach, *first.sections[: place + 1]]), SETTLE, "wait 2"]
    turn = [join("occupy", beyond), SETTLE, *locked(True), join("clear", before)]
    title = f"{out}: reversal at {join(back.signal)}"
    yield from case(title, "S4.3.5-reversal")
    yield from (*run_out, home, THROW, *turn, "wait 5", *locked(True), "wait 0.6", *locked(False))
    yield from case(f"{title} with the signal at stop", "S4.3.5-reversal")
    yield from (*run_out, home, THROW, join("cancel", back.signal), "wait 61", *turn, SETTLE, *locked(True))
    yield from case(f"{title} with a loss of shunt", "S4.3.5-reversal")
    yield from (*run_out, home, THROW, join("clear", before), SETTLE, *locked(True))
    for name in railway.way(first)[place + 1 : -1]:
        yield from case(f"{title} with {join(name)} occupied", "S4.3.5-reversal")
        yield from (
            *run_out[:2],
            join("occupy", name),
            *run_out[2:],
            home,
            THROW,
            *turn,
            SETTLE,
            *locked(True),
        )
        yield from (join("clear", name), SETTLE, *locked(False))
