"""Faults that are too short to close a signal."""

from collections.abc import Iterator
from functools import partial

from interlocking.proof.movements import Railway
from runtime.words import join
from test_benches.acceptance.steps import SETTLE, case, expect


def cases(railway: Railway) -> Iterator[str]:
    if not railway.station.settings.short_faults:
        return
    for name in railway.lengths:
        yield from _timed("section", name, join("occupy", name), join("clear", name), 5)
        for other in sorted(railway.neighbours[name]):
            yield from (join("occupy", name), join("occupy", other), join("clear", name), SETTLE)
            yield from (join("clear", other), SETTLE, *expect("section", [name], "short_fault", False))
    for name in railway.points:
        yield from _timed(
            "point", name, join("fault", "point", name, "detection"), join("repair", "point", name), 5
        )
    # The supply counts as back 1 s after it is.
    yield from _timed("supply", "main", "fault supply", "repair supply\nwait 1", 4)


def _timed(kind: str, name: str, fault: str, repair: str, limit: float) -> Iterator[str]:
    shown = partial(expect, kind, [name], "short_fault")
    yield from case(f"{join(kind, name)}: short fault", "S4.5.3.6")
    yield from (fault, f"wait {limit + 0.2:g}", repair, *shown(False), SETTLE)
    yield from (fault, f"wait {limit - 0.2:g}", *shown(False), repair, *shown(True), "wait 30", fault, repair)
    yield from ("wait 59.7", *shown(True), "wait 0.6", *shown(False))
