"""Scenarios against a simulated station, through OPC UA alone."""

import json
from contextlib import ExitStack

from plc_io.opcua_client import StationClient
from plc_io.opcua_common import LinkError, Login
from runtime.configuration import Configuration, Value
from runtime.mailbox import Reply
from test_benches.scenarios.parse import OPERATOR
from test_benches.scenarios.target import Listener
from test_benches.serving import MAX_STEP_S, STATION, VIEW


class OpcUaTarget:
    """The station's clock stands still, and moves only by `wait`, until `stack` is closed."""

    def __init__(
        self, stack: ExitStack, endpoint: str, login: Login | None, configuration: Configuration
    ) -> None:
        self._stack, self._endpoint, self._login = stack, endpoint, login
        self._client = self._connect(*(shown.id for shown in configuration.indications))
        if (served := self._client.read(STATION)) != configuration.name:
            raise LinkError(f"it serves {served}, not {configuration.name}")
        self._people = {OPERATOR: self._client}
        self._now = 0.0
        self.field("pause")
        stack.callback(self.field, "resume")

    def _connect(self, *follow: str) -> StationClient:
        return self._stack.enter_context(StationClient(self._endpoint, self._login, follow))

    def reset(self, listener: Listener) -> None:
        self.field("reset")
        self._now = 0.0
        self._client.on_change = lambda id, value: listener(self._now, id, value)

    def command(self, text: str, person: str) -> Reply:
        if person not in self._people:
            self._people[person] = self._connect()
        return Reply(*self._people[person].call("Control/LocalizedCommand", text, "en"))

    def field(self, text: str) -> Reply:
        return Reply(*self._client.call("Field/LocalizedCommand", text, "en"))

    def wait(self, seconds: float) -> None:
        while seconds > 0:
            step = min(seconds, MAX_STEP_S)
            self.field(f"wait {step}")
            self._now, seconds = self._now + step, seconds - step

    def read(self, id: str) -> Value:
        return self._client.read(id)

    def accidents(self) -> list[tuple[str, str]]:
        return [(each["kind"], each["text"]["en"]) for each in json.loads(str(self.read(VIEW)))["accidents"]]
