"""The control hierarchy, and routes through two zones."""

from collections.abc import Iterator
from functools import partial

from interlocking.features.posts.model import MAIN, Control
from interlocking.proof.movements import Movement, Railway
from interlocking.station.model import Station
from runtime.configuration import STATION_DESK
from runtime.words import join
from test_benches.acceptance.steps import THROW, case, expect, refuse


def _at(post: str, *words: str) -> str:
    return join(*words) if post == STATION_DESK else join("at", post, *words)


def _hand(zone: str, giver: str, role: str, taker: str) -> tuple[str, str]:
    return _at(giver, "offer_control", zone, role), _at(taker, "take_control", zone)


def cases(railway: Railway) -> Iterator[str]:
    control = railway.station.control or Control()
    for zone in (MAIN, *control.zones):
        for role, post in control.holders(zone).items():
            yield from _hand_over(railway, control, zone, role, post)
    for signal, movements in railway.movements.items():
        first = control.zone_of(railway.station.signals[signal].into)
        for zone in (MAIN, *control.zones):
            ways = [m for m in movements if zone != first and zone in map(control.zone_of, m.sections)]
            if ways:
                yield from _two_zones(control, ways, first, zone)


def _hand_over(railway: Railway, control: Control, zone: str, role: str, post: str) -> Iterator[str]:
    shows, desk = partial(expect, "zone", [zone]), STATION_DESK
    sections = [name for name in railway.lengths if control.zone_of(name) == zone]
    orders: list[tuple[str, ...]] = [("block", "section", name) for name in sections]
    orders += (("point", p, "normal") for p in railway.points if railway.home[p] in sections)
    orders += (("close", name) for name, signal in railway.station.signals.items() if signal.into in sections)
    take, seize = ("take_control", zone), ("seize_control", zone)

    def obeys(commander: str) -> Iterator[str]:
        for order in orders:
            for other in (desk, *control.posts):
                yield from refuse(_at(other, *order), "other_commander", zone) if other != commander else ()
            yield _at(commander, *order)
            yield from [_at(commander, "unblock", *order[1:])] * (order[0] == "block")

    yield from case(f"{join('zone', zone)}: to the {role} and back", "S4.1.1")
    yield from refuse(_at(post, *take), "control_not_offered", zone)
    yield from refuse(_at(post, "offer_control", zone, role), "other_commander", zone)
    if zone == MAIN and control.zones:
        yield from refuse(join("offer_control", zone, "operator"), "no_such_holder", zone)
    yield from (join("offer_control", zone, role), *shows("offered", role), *obeys(desk))
    yield from (join("offer_control", zone, "station"), *shows("offered", "nobody"))
    yield from refuse(_at(post, *take), "control_not_offered", zone)
    yield join("offer_control", zone, role)
    for other in (desk, *control.posts):
        yield from refuse(_at(other, *take), "control_not_offered", zone) if other != post else ()
    yield from (_at(post, *take), *shows("commander", role), *shows("offered", "nobody"), *obeys(post))
    yield from refuse("release_all", "other_commander", zone)
    yield from (*_hand(zone, post, "station", desk), *shows("commander", "station"), *obeys(desk))

    yield from case(f"{join('zone', zone)}: taken from the {role} in an emergency", "S4.1.1 S4.5.2-two-step")
    yield from (*refuse(join(*seize), "control_held", zone), *_hand(zone, desk, role, post))
    yield from refuse(_at(post, *seize), "not_from_here")
    yield from refuse(_at(post, "confirm"), "nothing_to_confirm")
    yield from (join(*seize), *shows("marked", True), "wait 30.2", *refuse("confirm", "nothing_to_confirm"))
    yield from (*shows("marked", False), join(*seize), *refuse(_at(post, "confirm"), "not_from_here"))
    yield from ("wait 29.8", *shows("commander", role), "confirm", *shows("commander", "station"))
    yield from obeys(desk)


def _words(movement: Movement) -> tuple[str, ...]:
    lies = (f"{point}.{lie}" for point, lie in movement.points.items())
    via = ("via", *lies) if movement.points else ()
    return ("route" if movement.train else "shunt", movement.signal, movement.sections[-1], *via)


def _two_zones(control: Control, ways: list[Movement], first: str, zone: str) -> Iterator[str]:
    """The further zone is apart, and all others are with the station operator; for `main`, the reverse."""
    way, desk = ways[-1], STATION_DESK
    signal, route, apart = way.signal, _words(way), first if zone == MAIN else zone
    setter, giver = (first, desk) if zone == MAIN else (desk, zone)
    if zone == MAIN and len({control.zone_of(section) for section in way.sections}) > 2:
        return
    ask, give = _at(setter, *route), _at(giver, "second_part", *route)
    withdraw, lacking = _at(giver, "cancel_part", signal), refuse(ask, "no_second_part", zone)
    handed = _hand(apart, desk, "operator", apart)
    locked = partial(expect, "section", way.sections, "locked")

    yield from case(f"{join(*route[:3])}: through {join('zone', zone)}", "S4.3.1-zones")
    yield from (*refuse(join("second_part", *route), "no_part_here"), *handed, *lacking)
    yield from (
        *refuse(_at(setter, "second_part", *route), "no_part_here"),
        *refuse(withdraw, "no_part_here"),
    )
    if ways[0] is not way:
        yield from (_at(giver, "second_part", *_words(ways[0])), *lacking)
    yield from (give, withdraw, *lacking)
    yield from (give, *_hand(apart, apart, "station", desk), *handed, *lacking)
    yield from (give, *locked(False), ask, THROW, *locked(True), *expect("signal", [signal], "proceed", True))
    yield from (_at(setter, "close", signal), _at(setter, "open", signal))
    yield from (*expect("signal", [signal], "proceed", True), *refuse(withdraw, "first_part_stands", signal))
    if way.train:
        yield from refuse(_at(setter, "auto", signal, "on"), "other_commander", zone)
        yield from (_at(setter, "auto", signal, "off"), *_hand(apart, apart, "station", desk))
        yield from (join("auto", signal, "on"), *expect("signal", [signal], "auto", True), *handed)
        yield from (*expect("signal", [signal], "auto", False), _at(setter, "cancel", signal))
        yield from ("wait 4.8", *locked(True), "wait 0.6", *locked(False))
        yield from (*refuse(withdraw, "no_part_here"), *lacking)


def meddling(station: Station) -> Iterator[tuple[str, str | None]]:
    """A zone that is offered is soon taken, and soon given back, so that trains keep moving."""
    control = station.control or Control()
    for zone in (MAIN, *control.zones):
        for role, post in control.holders(zone).items():
            yield _hand(zone, STATION_DESK, role, post)
            yield _hand(zone, post, "station", STATION_DESK)
            yield join("seize_control", zone), "confirm"
    for name, signal in station.signals.items():
        for post in control.posts:
            yield _at(post, "cancel", name), None
            yield _at(post, "block", "section", signal.into), join("unblock", "section", signal.into)
