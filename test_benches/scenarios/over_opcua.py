"""Scenarios against a simulated station, through OPC UA alone."""

import json
from contextlib import ExitStack

from plc_io.opcua_client import StationClient
from plc_io.opcua_common import LinkError, Login, LoginError
from runtime.configuration import Configuration, Value
from runtime.mailbox import Reply
from runtime.scada import STATION
from test_benches.scenarios.parse import OPERATOR
from test_benches.scenarios.target import Listener, accidents_in
from test_benches.serving import EVENTS, MAX_STEP_S, VIEW


class OpcUaTarget:
    """The station's clock stands still, and moves only by `wait`, until `stack` is closed."""

    def __init__(
        self, stack: ExitStack, endpoint: str, login: Login | None, configuration: Configuration
    ) -> None:
        self._stack, self._endpoint, self._login = stack, endpoint, login
        self._client = self._connect(login)
        if (served := self._client.read(STATION)) != configuration.name:
            raise LinkError(f"it serves {served}, not {configuration.name}")
        try:
            self._view = str(self._client.read(VIEW))
        except LinkError as error:
            raise LinkError(f"scenarios need a simulated station: {error}") from None
        self._people = {OPERATOR: self._client}
        self._listener: Listener = lambda at, id, value: None
        self._told = 0
        self._order("pause")
        stack.callback(self._order, "resume")

    def reset(self, listener: Listener) -> None:
        self._listener, self._told = listener, 0
        self._order("reset")

    def command(self, text: str, person: str) -> Reply:
        if person not in self._people:
            self._people[person] = self._connect(self._login and self._login.colleague(person))
        return self._call(self._people[person], "Control", text)

    def field(self, text: str) -> Reply:
        return self._call(self._client, "Field", text)

    def wait(self, seconds: float) -> None:
        while seconds > 0:
            self._order(f"wait {min(seconds, MAX_STEP_S)}")
            seconds -= MAX_STEP_S

    def read(self, id: str) -> Value:
        return self._client.read(id)

    def accidents(self) -> list[tuple[str, str]]:
        return accidents_in(json.loads(self._view))

    def _connect(self, login: Login | None) -> StationClient:
        try:
            return self._stack.enter_context(StationClient(self._endpoint, login))
        except LoginError as error:
            raise LinkError(f"{error}; check ROUTELOCK_PASSWORD") from None

    def _call(self, client: StationClient, owner: str, text: str) -> Reply:
        reply = Reply(*client.call(f"{owner}/LocalizedCommand", text, "en"))
        self._view, events = map(str, client.read_all(VIEW, EVENTS))
        for event in json.loads(events):
            if event["number"] > self._told:
                self._told = event["number"]
                self._listener(event["at_s"], event["id"], event["value"])
        return reply

    def _order(self, text: str) -> None:
        if not (reply := self.field(text)).accepted:
            raise LinkError(f"`{text}` was refused: {reply.reason}")
