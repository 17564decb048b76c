"""What the simulated devices share: time, wires, standing faults and accidents."""

from collections import defaultdict
from typing import Any, NamedTuple

from interlocking.station.layout import Layout

ACCIDENTS = {
    "collision": {"en": "collision at {}", "ru": "столкновение: {}"},
    "derailment": {"en": "derailment at {}", "ru": "сход с рельсов: {}"},
    "trailed_point": {"en": "point {} was trailed", "ru": "взрез стрелки {}"},
    "moved_under_train": {"en": "point {} moved under a train", "ru": "перевод стрелки {} под составом"},
}


class Accident(NamedTuple):
    kind: str
    where: str
    at_s: float

    def view(self) -> dict[str, Any]:
        texts = {language: text.format(self.where) for language, text in ACCIDENTS[self.kind].items()}
        return {**self._asdict(), "text": texts}


class World:
    def __init__(self, layout: Layout, now_ms: int) -> None:
        self.layout = layout
        self.now_ms = now_ms
        self.outputs: dict[str, int] = defaultdict(int)
        self.faults: dict[str, str] = {}
        """Each standing fault's step, with the step that mends it."""
        self.accidents: list[Accident] = []
        self._inputs: dict[str, bool] = {}
        self._changes: dict[str, bool] = {}
        self._dead = False

    def put(self, tag: str, value: bool) -> None:
        if self._inputs.get(tag) is not value:
            self._inputs[tag] = value
            if not self._dead:
                self._changes[tag] = value

    def cut_inputs(self, dead: bool) -> None:
        """Without power or a link, every input reads false."""
        if dead != self._dead:
            self._dead = dead
            self._changes = {tag: value and not dead for tag, value in self._inputs.items()}

    def take_changes(self) -> dict[str, bool]:
        changes, self._changes = self._changes, {}
        return changes

    def mend(self, repair: str) -> None:
        self.faults = {fault: step for fault, step in self.faults.items() if step != repair}

    def record(self, kind: str, where: str) -> None:
        self.accidents.append(Accident(kind, where, self.now_ms / 1000))
