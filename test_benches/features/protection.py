"""Protection of tracks for the inspection of wagons."""

from collections.abc import Iterator

from interlocking.proof.movements import OTHER, Railway
from interlocking.station.model import Station
from runtime.words import join
from test_benches.acceptance.steps import SETTLE, THROW, case, command_of, expect, refuse
from test_benches.field.buttons import Buttons
from test_benches.field.world import World


class InspectorsButtons(Buttons):
    def __init__(self, world: World) -> None:
        wired = [name for name, each in world.layout.station.protected_tracks.items() if each.wired]
        super().__init__(world, "protection", "Protection", wired, {"on": "Ask", "off": "End"})

    @staticmethod
    def used_by(station: Station) -> bool:
        return any(each.wired for each in station.protected_tracks.values())


DEVICES = (InspectorsButtons,)


def _commands(station: Station, track: str) -> tuple[str, str, str]:
    at = ("at", station.protected_tracks[track].post, "protection", track)
    return join(*at, "on"), join("protect", track), join(*at, "off")


def cases(railway: Railway) -> Iterator[str]:
    for track in railway.station.protected_tracks:
        yield from _Cases(railway, track).all()


class _Cases:
    def __init__(self, railway: Railway, track: str) -> None:
        self._railway, self._track = railway, track
        self._ask, self._consent, self._end = _commands(railway.station, track)
        self._away = railway.away(track)
        self._towards = [join("point", point, OTHER[lie]) for point, lie in self._away.items()]

    def all(self) -> Iterator[str]:
        yield from (*self._in_force(), *self._routes(), *self._points(), *self._others())
        if self._railway.station.protected_tracks[self._track].wired:
            ask, end = (join("press", "protection", self._track, word) for word in ("on", "off"))
            yield from (*self._begin("push buttons"), ask, *self._is("requested"), self._consent, THROW)
            yield from (*self._is("on"), "fault supply", end, "wait 0.2", "repair supply")
            yield from (SETTLE, *self._is("on"), end, *self._is("off"))

    def _begin(self, subject: str) -> Iterator[str]:
        return case(f"{self._consent}: {subject}", "S4.3.12")

    def _is(self, state: str) -> Iterator[str]:
        return expect("protection", [self._track], "state", state)

    def _in_force(self) -> Iterator[str]:
        railway, track = self._railway, self._track
        unasked = refuse(self._consent, "protection_not_asked", track)
        yield from (*self._begin("request, consent and end"), *self._towards, THROW, *unasked)
        yield from (self._ask, *self._is("requested"), self._end, *self._is("off"), *unasked)
        yield from (
            self._ask,
            self._consent,
            *self._is("setting" if self._away else "on"),
            THROW,
            *self._is("on"),
        )
        yield from expect("section", railway.track(track), "protected", True)
        for movement in railway.touching(track):
            yield from refuse(command_of(railway, movement), "track_protected", track)
        for (point, lie), throw in zip(self._away.items(), self._towards, strict=True):
            yield from (*refuse(throw, "point_protects"), *expect("point", [point], "position", lie))
        yield from (*expect("point", self._away, "locked", True), "change_feeder", "wait 1", *self._is("on"))
        yield from ("fault supply", "wait 60", "repair supply", "wait 7", *self._is("on"))
        yield from (
            self._end,
            *self._is("off"),
            *expect("point", self._away, "locked", False),
            *self._towards,
        )

    def _routes(self) -> Iterator[str]:
        for movement in {each.signal: each for each in self._railway.touching(self._track)}.values():
            command, refused = command_of(self._railway, movement), refuse(self._consent, "protection_routed")
            yield from (*self._begin(f"against {command}"), self._ask, command, *refused, THROW, *refused)

    def _points(self) -> Iterator[str]:
        for (point, lie), throw in zip(self._away.items(), self._towards, strict=True):
            block, mend = join("block", "point", point), join("repair", "point", point)
            lose, stick = (join("fault", "point", point, what) for what in ("detection", "stuck"))
            yield from (
                *self._begin(f"point {point}"),
                throw,
                "wait 1",
                *self._is("off"),
                THROW,
                self._ask,
                block,
            )
            yield from (*refuse(self._consent, "point_blocked", point), f"un{block}", lose)
            yield from (*refuse(self._consent, "point_undetected", point), mend, stick, self._consent)
            yield from ("wait 1", *self._is("setting"))
            yield from (f"wait {self._railway.station.settings.point_cutoff + 1:g}", *self._is("failed"))
            yield from (mend, self._consent, THROW, *self._is("on"), lose, "wait 4.8", *self._is("on"))
            yield from ("wait 0.4", *self._is("failed"), mend, *self._is("on"), self._end)
            # One that already lies away need not be able to move.
            yield from (block, self._ask, self._consent, *self._is("on"), self._end, f"un{block}")
            blink = (join(verb, self._railway.home[point]) for verb in ("occupy", "clear"))
            yield from (*blink, throw, self._ask, self._consent, SETTLE, THROW)
            yield from expect("point", [point], "position", lie)

    def _others(self) -> Iterator[str]:
        railway, touching = self._railway, self._railway.touching(self._track)
        for signal, movements in railway.movements.items():
            for movement in movements:
                lies = movement.points | movement.flank
                if movement not in touching and lies.keys() & self._away.keys():
                    command = command_of(railway, movement)
                    yield from (*self._begin(f"beside {command}"), self._ask, self._consent, THROW)
                    if all(self._away.get(point, lie) == lie for point, lie in lies.items()):
                        yield from (command, THROW, *expect("signal", [signal], "proceed", True))
                    else:
                        yield from refuse(command, "point_protects")
                    break
        for other in railway.station.protected_tracks:
            if any(self._away.get(point, lie) != lie for point, lie in railway.away(other).items()):
                ask, consent, _ = _commands(railway.station, other)
                yield from (*self._begin(f"against that of {other}"), self._ask, self._consent, THROW, ask)
                yield from refuse(consent, "point_protects")


def meddling(station: Station) -> Iterator[tuple[str, str | None]]:
    for track in station.protected_tracks:
        ask, consent, end = _commands(station, track)
        yield from ((ask, None), (consent, end))
