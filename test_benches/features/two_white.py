"""Two white lights."""

from collections.abc import Iterator
from functools import partial
from itertools import chain

from interlocking.proof.movements import Movement, Railway
from runtime.words import join
from test_benches.acceptance.steps import SETTLE, THROW, case, command_of, expect, refuse


def cases(railway: Railway) -> Iterator[str]:
    for movement in filter(railway.two_white, chain(*railway.movements.values())):
        yield from _cases(railway, movement)


def _cases(railway: Railway, it: Movement) -> Iterator[str]:
    command, parts = command_of(railway, it), railway.track(it.sections[-1])
    shows = partial(expect, "signal", [it.signal], "aspect")
    faulty = partial(expect, "signal", [it.signal], "lamp_fault")
    closed, mend = list(expect("signal", [it.signal], "proceed", False)), join("repair", "lamp", it.signal)
    first, second = (join("fault", "lamp", it.signal, lamp) for lamp in ("white", "second_white"))

    yield from (*case(f"{command}: two white lamps", "S4.3.2-two-white"), first)
    yield from (*refuse(command, "lamp_out", it.signal), mend, command, THROW, *faulty(False))
    for fault in (first, second):
        yield from (*shows("two_white"), fault, SETTLE, *shows("white"), *faulty(True), mend)
    yield from ("change_feeder", "wait 1", *shows("two_white"), "wait 8", first, second, *closed)

    for part in (name for name in parts if name not in railway.with_points):
        occupy, clear = join("occupy", part), join("clear", part)
        yield from (*case(f"{command}: two white, and vehicles in {part}", "S4.3.2-two-white"), occupy)
        yield from (command, THROW, *shows("white"), clear, "wait 5", *shows("white"), "wait 0.4")
        yield from (occupy, "wait 4.8", *shows("two_white"), "wait 0.4", *shows("white"), first, *closed)

    onto = (each for each in railway.touching(parts[0]) if each.approach not in parts and not each.train)
    if other := next((each for each in onto if not railway.exclusive(it, each)), None):
        opposing, cancel = command_of(railway, other), (join("cancel", it.signal), "wait 61")
        yield from case(f"{command}: two white, and {opposing}", "S4.3.2-two-white S4.3.2-oppose")
        yield from (command, THROW, *refuse(opposing, "two_white"), join("close", it.signal))
        yield from (*refuse(opposing, "two_white"), *cancel, opposing)
        if not railway.two_white(other):
            yield from (THROW, command, THROW, *shows("white"), join("cancel", other.signal), "wait 61")
            yield from shows("two_white")
