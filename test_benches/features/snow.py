"""Snow clearers."""

from collections.abc import Iterator, Mapping
from functools import partial

from interlocking.proof.movements import Railway
from interlocking.station.model import Station
from runtime.words import join
from test_benches.acceptance.steps import case, expect
from test_benches.field.world import Device, World


class SnowClearers(Device):
    def __init__(self, world: World) -> None:
        super().__init__(world)
        self._names = world.steps.names["CLEARER"] = world.layout.station.snow_clearers
        world.steps.add("fault snow CLEARER", partial(self._set, False))
        world.steps.add("repair snow CLEARER", partial(self._set, True))
        self.notice({})

    @staticmethod
    def used_by(station: Station) -> bool:
        return bool(station.snow_clearers)

    def _set(self, whole: bool, name: str) -> None:
        if whole:
            self.world.mend(join("repair", "snow", name))
        else:
            self.world.faults[join("fault", "snow", name)] = join("repair", "snow", name)
        self.notice({})

    def notice(self, changed: Mapping[str, int]) -> None:
        world = self.world
        for name in self._names:
            whole = join("fault", "snow", name) not in world.faults
            world.put(f"Snow/{name}/Running", whole and bool(world.outputs[f"Snow/{name}/Run"]))


DEVICES = (SnowClearers,)


def cases(railway: Railway) -> Iterator[str]:
    for name, clearer in railway.station.snow_clearers.items():
        on, off = (join("snow", name, word) for word in ("on", "off"))
        shows = partial(expect, "snow", [name])
        yield from case(f"{join('snow', name)}: switching", "S4.1.5-snow")
        yield from (*shows("running", False), on, *shows("running", True))
        for point in clearer.points:
            yield from (join("fault", "point", point, "contact"), *shows("running", False))
            yield from (join("repair", "point", point), *shows("running", True))
        if clearer.run_for is not None:
            yield from (
                f"wait {clearer.run_for - 0.2:g}",
                *shows("on", True),
                "wait 0.4",
                *shows("on", False),
            )
        yield from (on, off, *shows("running", False))
        if clearer.run_for is None or clearer.run_for > 6:
            yield from (join("fault", "snow", name), on, "wait 4.8", *shows("failed", False))
            yield from ("wait 0.4", *shows("failed", True))


def meddling(station: Station) -> Iterator[tuple[str, str | None]]:
    return ((join("snow", name, "on"), join("snow", name, "off")) for name in station.snow_clearers)
