"""The second try of a throw."""

from collections.abc import Iterator
from functools import partial

from interlocking.proof.movements import Railway
from runtime.words import join
from test_benches.acceptance.steps import SETTLE, THROW, case, expect


def cases(railway: Railway) -> Iterator[str]:
    control = railway.station.control
    if not (railway.station.settings.point_retry and control and control.dispatcher):
        return
    at = join("at", control.dispatcher)
    handed = [
        step
        for zone in ("main", *control.zones)
        for step in (join("offer_control", zone, "dispatcher"), f"{at} {join('take_control', zone)}")
    ]
    for name in railway.points:
        yield from _point(railway, name, at, handed)


def _point(railway: Railway, name: str, at: str, handed: list[str]) -> Iterator[str]:
    pair = list(dict.fromkeys((name, railway.partner.get(name, name))))
    shows, cutoff = partial(expect, "point", pair), railway.station.settings.point_cutoff
    stuck, repair = join("fault", "point", name, "stuck"), join("repair", "point", name)
    throw, back = (f"{at} {join('point', name, lie)}" for lie in ("reverse", "normal"))
    first = [*handed, stuck, throw, f"wait {cutoff - 0.2:g}", *shows("retrying", False), "wait 0.6"]
    first += (*shows("retrying", True), *shows("failed", False))
    # Each way back takes at most 3 s.
    rest = f"wait {cutoff + 8:g}"

    def begin(subject: str) -> Iterator[str]:
        return case(f"{join('point', name)}: {subject}", "S4.1.5-retry")

    yield from (*begin("two tries, then back"), *first, f"wait {cutoff:g}", *shows("retrying", True), rest)
    yield from (*shows("gave_up", True), *shows("retrying", False), *shows("position", "normal"))
    yield from (repair, throw, *shows("gave_up", False), THROW, *shows("position", "reverse"))
    yield from (stuck, back, f"wait {cutoff:g}", rest, *shows("position", "reverse"))
    yield from (*begin("the second try succeeds"), *first, repair, rest, *shows("position", "reverse"))
    yield from (*shows("retrying", False), *shows("gave_up", False))
    yield from (*begin("no detection either way"), *handed, join("fault", "point", name, "detection"), throw)
    yield from (f"wait {4 * cutoff + 2:g}", *shows("moving", False), *shows("gave_up", True))
    yield from (*begin("a command ends the tries"), *first, back, *shows("retrying", False))
    yield from ("wait 6", *shows("position", "normal"))
    for each in pair:
        section = railway.home[each]
        yield from (*begin(f"a vehicle on {each} ends the tries"), *first, join("occupy", section))
        yield from (join("clear", section), SETTLE, *shows("moving", False), *shows("retrying", False))
    yield from (*begin("one try under the station's control"), stuck, join("point", name, "reverse"))
    yield from (f"wait {cutoff + 0.4:g}", *shows("retrying", False), *expect("point", [name], "failed", True))
