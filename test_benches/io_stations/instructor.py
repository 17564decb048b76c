"""The instructor's OPC UA endpoint of a field that runs by itself."""

import itertools
import json
import time

from plc_io.opcua_access import SharedPassword
from plc_io.opcua_common import HEARTBEAT, Login, Value
from plc_io.opcua_server import ServerProcess
from plc_io.opcua_space import Method, Space
from test_benches.io_stations.plant import Plant
from test_benches.serving import VIEW

_TICK_S = 0.02
_BEAT_S = 0.2
_OUTPUTS: dict[str, type] = {"accepted": bool, "reason": str}
_METHODS = (
    Method(("Field", "Command"), ("command",), _OUTPUTS),
    Method(("Field", "LocalizedCommand"), ("command", "language"), {**_OUTPUTS, "code": str}),
)


class Instructor:
    def __init__(self, plant: Plant, endpoint: str, login: Login | None) -> None:
        """Returns once the server listens, or raises `LinkError`."""
        self._plant = plant
        self._beats = itertools.count()
        variables = {tuple(id.split("/")): value for id, value in self._readings().items()}
        self._server = ServerProcess(Space(endpoint, login and SharedPassword(login), variables, _METHODS))
        self.close = self._server.close

    def run(self) -> None:
        """Keep the plant going and take steps, until interrupted."""
        next_beat = 0.0
        while True:
            call = self._server.next_call(_TICK_S)
            self._plant.tick()
            if call is not None:
                reply = self._plant.command(
                    str(call.arguments[0]), "ru" if call.arguments[1:] == ("ru",) else "en"
                )
                self._server.publish(self._readings())
                self._server.answer(call, reply[:] if call.arguments[1:] else reply[:2])
            if time.monotonic() >= next_beat:
                self._server.publish(self._readings())
                next_beat = time.monotonic() + _BEAT_S

    def _readings(self) -> dict[str, Value]:
        return {VIEW: json.dumps(self._plant.view(), ensure_ascii=False), HEARTBEAT: next(self._beats)}
