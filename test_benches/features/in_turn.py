"""Throwing a route's points in turn."""

from collections.abc import Iterator

from interlocking.proof.movements import Railway
from runtime.words import join
from test_benches.acceptance.steps import THROW, case, command_of, expect


def cases(railway: Railway) -> Iterator[str]:
    if railway.station.settings.point_throwing != "in_turn":
        return
    for signal, found in railway.movements.items():
        movement = max(found, key=lambda m: len(m.points | m.flank), default=None)
        if movement is None:
            continue
        needs = movement.points | movement.flank
        turns: dict[frozenset[str], str] = {}
        for name in (each for each in railway.points if each in needs):
            turns.setdefault(frozenset((name, railway.partner.get(name, name))), name)
        if len(turns) < 2:
            continue
        command = command_of(railway, movement)
        yield from case(f"{command}: points in turn", "S4.1.5-sequence")
        for name in turns.values():
            yield from (join("point", name, "normal" if needs[name] == "reverse" else "reverse"), THROW)
        yield from (command, "wait 1.5")
        for running in turns:
            yield from expect("signal", [signal], "proceed", False)
            for pair in turns:
                yield from expect("point", sorted(pair), "moving", pair == running)
            yield "wait 3.1"
        yield from expect("signal", [signal], "proceed", True)
