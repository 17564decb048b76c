"""The simulated field with the far end of each link: what a PLC's program does, in Python."""

import threading
import time
from typing import Any

from interlocking.station.layout import Layout
from runtime.configuration import Language
from runtime.images import IDLE_ANSWER_MS, MODULUS, End, Ticket
from runtime.io_map import IoMap
from runtime.mailbox import Reply
from test_benches.field import SimulatedField


class Plant:
    """Any thread may use it. In `lockstep` its time is that which the runtime's images tell."""

    def __init__(self, layout: Layout, io: IoMap, *, lockstep: bool = False) -> None:
        self._layout, self._lockstep = layout, lockstep
        self._lock = threading.Lock()
        self._started = time.monotonic()
        self._now_ms = 0
        self._wires = [tag for station in io.stations.values() for tag in station.wires]
        self._field = SimulatedField(layout).wired(self._wires)
        self._ends = {name: End(io, layout.station.name, name, "in") for name in io.stations}
        self._told: dict[str, tuple[Ticket, int]] = {}
        self._answered_ms: dict[str, int] = {}
        self.images: dict[str, bytes] = {}
        """Each station's input image."""
        self.tick()

    def tick(self) -> None:
        """Move the field, run the watchdogs, and show life where nothing is heard."""
        with self._lock:
            self._advance()
            for name in self._ends:
                if name not in self.images or self._now_ms - self._answered_ms[name] >= IDLE_ANSWER_MS:
                    self._answer(name)

    def hear(self, name: str, image: bytes) -> None:
        """That station's output image has been written, perhaps only in part."""
        with self._lock:
            end = self._ends[name]
            if self._lockstep and isinstance(ticket := end.ticket_of(image), Ticket):
                self._follow(name, ticket)
            self._advance()
            before = end.heard
            end.receive(image, self._now_ms)
            if end.heard != before:
                self._advance()
                self._answer(name)

    def command(self, text: str, language: Language) -> Reply:
        with self._lock:
            match text.split():
                case ["reset"]:
                    outputs = self._field.world.outputs
                    self._field = SimulatedField(self._layout, self._now_ms).wired(self._wires)
                    self._field.write(outputs)
                case ["refresh"]:
                    pass
                case _:
                    return self._field.command(text, language)
        return Reply(True, "", "none")

    def view(self) -> dict[str, Any]:
        """The instructor's view, with the outputs that are on and whether each link is live."""
        with self._lock:
            return {
                **self._field.view(),
                "outputs": {tag: value for tag, value in self._field.world.outputs.items() if value},
                "links": {name: end.valid(self._now_ms) for name, end in self._ends.items()},
            }

    def _follow(self, name: str, ticket: Ticket) -> None:
        last, at_ms = self._told.get(name, (Ticket(), 0))
        step_ms = (ticket.clock - last.clock) % MODULUS
        if ticket.session != last.session:
            self._told[name] = ticket, self._now_ms
        elif step_ms < MODULUS // 2:
            self._told[name] = ticket, at_ms + step_ms
        self._now_ms = max(self._now_ms, self._told[name][1])

    def _advance(self) -> None:
        if not self._lockstep:
            self._now_ms = round(1000 * (time.monotonic() - self._started))
        for end in self._ends.values():
            if outputs := end.changes(self._now_ms):
                self._field.write(outputs)
        if inputs := self._field.read(self._now_ms):
            for end in self._ends.values():
                end.put(inputs)

    def _answer(self, name: str) -> None:
        self.images[name], self._answered_ms[name] = self._ends[name].seal(self._now_ms), self._now_ms
