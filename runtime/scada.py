"""A scan cycle behind OPC UA: indications out, commands in. All of it runs on the scan's thread."""

import time
from collections.abc import Callable, Mapping
from concurrent.futures import Future

from plc_io.opcua_access import Gate
from plc_io.opcua_common import HEARTBEAT
from plc_io.opcua_server import ServerProcess
from plc_io.opcua_space import Call, Method, NodePath, Space
from runtime.configuration import Language, Text, Value
from runtime.cycle import Cycle
from runtime.mailbox import Reply

STATION = "Runtime/Station"
BEAT_S = 0.2
EXPIRY_S = 10
_EXPIRED: Text = {
    "en": "the command waited too long and was not carried out",
    "ru": "команда ждала слишком долго и не выполнена",
}

Desk = Callable[[str, str, Language], Reply | Future[Reply]]
"""Takes a command's text, its person and the language of the reply."""


class Scada:
    def __init__(
        self,
        cycle: Cycle,
        endpoint: str,
        gate: Gate | None,
        desks: Mapping[str, Desk] | None = None,
        readings: Mapping[str, Callable[[], Value]] | None = None,
    ) -> None:
        """Returns once the server listens, or raises `LinkError`.

        Each of `desks` is an object with command methods; `Control` is the mailbox unless it is given.
        `readings` are further variables by id, which are renewed with each heartbeat and each answer.
        """
        controller = cycle.controller
        self._cycle = cycle
        self._desks: dict[str, Desk] = {"Control": controller.mailbox.submit, **(desks or {})}
        self._readings = readings or {}
        self._taken: list[tuple[Call, Future[Reply]]] = []
        self._beats = 0
        self._next_beat = 0.0
        self.on_changes: Callable[[Mapping[str, Value]], None] = lambda changes: None
        variables: dict[NodePath, Value] = {
            shown.path: controller.indication(shown.id) for shown in controller.configuration.indications
        }
        own: dict[str, Value] = {STATION: controller.configuration.name, HEARTBEAT: 0, **self._read()}
        variables |= {tuple(id.split("/")): value for id, value in own.items()}
        outputs: dict[str, type] = {"accepted": bool, "reason": str}
        methods = tuple(
            method
            for desk in self._desks
            for method in (
                Method((desk, "Command"), ("command",), outputs),
                Method((desk, "LocalizedCommand"), ("command", "language"), {**outputs, "code": str}),
            )
        )
        self.server = ServerProcess(Space(endpoint, gate, variables, methods))
        controller.changed_indications()
        cycle.after_scan.append(self._publish)

    def run(self) -> None:
        """Scan until interrupted. Raises `LinkError` if the server's process ends.

        While the cycle is paused only the desks scan, so results do not depend on a client's pace.
        """
        while True:
            self._cycle.run(self.idle)
            while self._cycle.paused:
                self._beat()
                self._serve(self._next_beat)

    def idle(self, until: float) -> bool:
        """For `Cycle.run`: answer what the last scan decided, and take calls until the next."""
        self._answer_decided()
        while not self._cycle.paused and self._serve(until) and time.monotonic() < until:
            pass
        return not self._cycle.paused

    def close(self) -> None:
        self._cycle.after_scan.remove(self._publish)
        self.server.close()

    def _read(self) -> dict[str, Value]:
        return {id: read() for id, read in self._readings.items()}

    def _publish(self) -> None:
        if changes := self._cycle.controller.changed_indications():
            self.on_changes(changes)
            self.server.publish(changes)
        self._beat()

    def _beat(self) -> None:
        if (now := time.monotonic()) >= self._next_beat:
            self._beats += 1
            self._next_beat = max(self._next_beat + BEAT_S, now + BEAT_S / 2)
            self.server.publish({**self._read(), HEARTBEAT: self._beats})

    def _serve(self, until: float) -> bool:
        """Takes one call, if one comes in time."""
        call = self.server.next_call(max(0, until - time.monotonic()))
        if call is None:
            return False
        language: Language = "ru" if call.arguments[1:] == ("ru",) else "en"
        if time.monotonic() - call.at > EXPIRY_S:
            # Whoever gave it before the scan stood still was looking at a state that may be long past.
            self._answer(call, Reply(False, _EXPIRED[language], "expired"))
            return True
        reply = self._desks[call.method.partition("/")[0]](call.arguments[0], call.person, language)
        if isinstance(reply, Reply):
            self._answer(call, reply)
        else:
            self._taken.append((call, reply))
            self._answer_decided()
        return True

    def _answer_decided(self) -> None:
        for call, reply in [taken for taken in self._taken if taken[1].done()]:
            self._taken.remove((call, reply))
            self._answer(call, reply.result())

    def _answer(self, call: Call, reply: Reply) -> None:
        self.server.publish(self._read())
        self.server.answer(call, reply[:] if call.method.endswith("/LocalizedCommand") else reply[:2])
