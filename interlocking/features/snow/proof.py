from collections.abc import Iterator

from interlocking.proof.properties.family import Family, of
from interlocking.proof.state import Property, State


class Properties(Family):
    def all(self) -> Iterator[Property]:
        return (of("snow", name, self.snow) for name in self.railway.station.snow_clearers)

    def snow(self, name: str, was: State, now: State) -> Iterator[int]:
        t, wanted, runs = now.terms, f"{self.block('fbSnow', name)}.wanted", now.wire(f"Snow/{name}/Run")
        yield t.implies(runs, now(wanted))
        yield t.implies(now(wanted), t.any((was(wanted), self.asked(was, now, "SNOW", of=("snow", name)))))
        for point in self.railway.station.snow_clearers[name].points:
            yield t.implies(runs, now.wire(f"Point/{point}/ContactClosed"))
