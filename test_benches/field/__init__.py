"""A simulated field. It is built from the layout alone, and knows neither the table nor the logic."""

from collections.abc import Mapping
from typing import Any

from interlocking.station.layout import Layout
from runtime import words
from runtime.configuration import Language
from runtime.errors import InputError
from runtime.mailbox import Reply
from test_benches.field.devices import Lamps, Points, Supply, TrackCircuits
from test_benches.field.steps import Refusal, Steps
from test_benches.field.trains import Trains
from test_benches.field.world import World

__all__ = ["SimulatedField"]


class SimulatedField:
    """Starts with everything clear and whole, and with the points normal."""

    def __init__(self, layout: Layout, now_ms: int = 0) -> None:
        self.world = World(layout, now_ms)
        self.steps = Steps(layout)
        self._supply = Supply(self.world, self.steps)
        self._points = Points(self.world, self.steps)
        circuits = TrackCircuits(self.world, self.steps)
        self.trains = Trains(self.world, self.steps, self._points, Lamps(self.world, self.steps), circuits)

    def read(self, now_ms: int) -> Mapping[str, int]:
        seconds = (now_ms - self.world.now_ms) / 1000
        self.world.now_ms = now_ms
        if seconds:
            for device in (self._supply, self._points, self.trains):
                device.advance(seconds)
        return self.world.take_changes()

    def write(self, outputs: Mapping[str, int]) -> None:
        self.world.outputs.update(outputs)
        self._points.notice(outputs)

    def command(self, text: str, language: Language = "en") -> Reply:
        try:
            self.steps.prepare(words.split(text))()
        except InputError as error:
            return Reply(False, error.message, "usage")
        except Refusal as refusal:
            return Reply(False, refusal.text[language], "impossible")
        return Reply(True, "", "none")

    def view(self) -> dict[str, Any]:
        """The truth, for an instructor."""
        return {
            "trains": self.trains.view(),
            "faults": [{"fault": fault, "repair": repair} for fault, repair in self.world.faults.items()],
            "accidents": [accident.view() for accident in self.world.accidents],
        }
