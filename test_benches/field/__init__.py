"""A simulated field. It is built from the layout alone, and knows neither the table nor the logic."""

from collections.abc import Iterable, Mapping
from typing import Any, Self

from interlocking.station.layout import Layout
from runtime import words
from runtime.configuration import Language
from runtime.errors import InputError
from runtime.mailbox import Reply
from test_benches.features import offered
from test_benches.field.devices import Lamps, Points, Supply, TrackCircuits
from test_benches.field.steps import Refusal
from test_benches.field.trains import Trains
from test_benches.field.world import Device, World

__all__ = ["DEVICES", "Device", "SimulatedField"]

DEVICES: tuple[type[Device], ...] = (Supply, TrackCircuits, Lamps, Points, Trains)
"""In the order in which they are built and moved. Each may use those before it; the features' own follow."""

_LONGEST_STEP_MS = 250


class SimulatedField:
    """Starts with everything clear and whole, and with the points normal."""

    def __init__(self, layout: Layout, now_ms: int = 0, devices: Iterable[type[Device]] = DEVICES) -> None:
        self.world = World(layout, now_ms)
        self.steps = self.world.steps
        others = (
            kind for kinds in offered("DEVICES").values() for kind in kinds if kind.used_by(layout.station)
        )
        self._devices = [self.world.install(kind) for kind in (*devices, *others)]
        self._busy = False

    def wired(self, tags: Iterable[str]) -> Self:
        """Says what is wired, so that no step breaks a lamp that is not there."""
        self.world.wires = frozenset(tags)
        return self

    def read(self, now_ms: int) -> Mapping[str, int]:
        """However late the scan is, things move in short steps."""
        world = self.world
        while self._busy and world.now_ms < now_ms:
            step_ms = min(now_ms - world.now_ms, _LONGEST_STEP_MS)
            world.now_ms += step_ms
            self._busy = False
            for device in self._devices:
                self._busy |= device.advance(step_ms / 1000)
        world.now_ms = now_ms
        return world.take_changes()

    def write(self, outputs: Mapping[str, int]) -> None:
        self.world.outputs.update(outputs)
        for device in self._devices:
            device.notice(outputs)
        self._stir()

    def command(self, text: str, language: Language = "en") -> Reply:
        try:
            self.steps.prepare(words.split(text))()
        except InputError as error:
            return Reply(False, error.message, "usage")
        except Refusal as refusal:
            return Reply(False, refusal.text[language], "impossible")
        self._stir()
        return Reply(True, "", "none")

    def _stir(self) -> None:
        self._busy = True
        self.world.stirs += 1

    def view(self) -> dict[str, Any]:
        """The truth, for an instructor."""
        return {
            **{key: part for device in self._devices for key, part in device.view().items()},
            "faults": [{"fault": fault, "repair": repair} for fault, repair in self.world.faults.items()],
            "accidents": [accident._asdict() for accident in self.world.accidents],
        }
