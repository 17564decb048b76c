"""What a scenario runs against."""

from collections.abc import Callable, Mapping
from typing import Any, Protocol

from runtime.configuration import Value
from runtime.mailbox import Reply
from test_benches.simulation import Simulation

Listener = Callable[[float, str, Value], None]
"""Told of each change: the seconds since the case began, the indication's id, and its value."""


def accidents_in(view: Mapping[str, Any]) -> list[tuple[str, str]]:
    return [(each["kind"], each["text"]["en"]) for each in view["accidents"]]


class Target(Protocol):
    def reset(self, listener: Listener) -> None: ...

    def command(self, text: str, person: str) -> Reply: ...

    def field(self, text: str) -> Reply: ...

    def wait(self, seconds: float) -> None: ...

    def read(self, id: str) -> Value: ...

    def accidents(self) -> list[tuple[str, str]]:
        """Each accident since the case began: its kind and its description."""
        ...


class VirtualTarget:
    def __init__(self, simulation: Simulation) -> None:
        self._simulation = simulation

    def reset(self, listener: Listener) -> None:
        simulation = self._simulation
        simulation.cycle.after_scan.clear()
        simulation.reset()
        simulation.controller.changed_indications()
        start_ms = simulation.cycle.now_ms

        def report() -> None:
            for id, value in simulation.controller.changed_indications().items():
                listener((simulation.cycle.now_ms - start_ms) / 1000, id, value)

        simulation.cycle.after_scan.append(report)

    def command(self, text: str, person: str) -> Reply:
        return self._simulation.command(text, person)

    def field(self, text: str) -> Reply:
        return self._simulation.field_command(text)

    def wait(self, seconds: float) -> None:
        self._simulation.wait(seconds)

    def read(self, id: str) -> Value:
        return self._simulation.controller.indication(id)

    def accidents(self) -> list[tuple[str, str]]:
        return accidents_in(self._simulation.field.view())
