"""A simulated station behind OPC UA, on the real clock."""

import json
import os
import secrets
import socket
import subprocess
import sys
import time
from pathlib import Path
from typing import Self

from plc_io.opcua_common import HEARTBEAT, LinkError, Login
from plc_io.opcua_server import ServerProcess
from plc_io.opcua_space import Call, Method, NodePath, Space
from runtime.configuration import Language, Value
from runtime.errors import InputError
from runtime.mailbox import Reply
from test_benches.field.steps import number
from test_benches.simulation import Simulation

USER = "operator"
STATION = "Runtime/Station"
VIEW = "Field/View"
MAX_STEP_S = 3600
_BEAT_S = 0.15


class StationServer:
    def __init__(self, simulation: Simulation, endpoint: str, login: Login | None) -> None:
        self._simulation = simulation
        self._beats = 0
        self._last_beat = 0.0
        controller = simulation.controller
        variables: dict[NodePath, Value] = {
            shown.path: controller.indication(shown.id) for shown in controller.configuration.indications
        }
        own: dict[str, Value] = {STATION: controller.configuration.name, HEARTBEAT: 0, VIEW: self._view()}
        variables |= {tuple(id.split("/")): value for id, value in own.items()}
        outputs: dict[str, type] = {"accepted": bool, "reason": str}
        methods = [
            method
            for owner in ("Control", "Field")
            for method in (
                Method((owner, "Command"), ("command",), outputs),
                Method((owner, "LocalizedCommand"), ("command", "language"), {**outputs, "code": str}),
            )
        ]
        self._server = ServerProcess(Space(endpoint, login, variables, tuple(methods)))

    def run(self) -> None:
        """Until it is interrupted."""
        self._simulation.cycle.after_scan.append(self._publish)
        try:
            self._simulation.cycle.run(self._idle)
        finally:
            self._server.close()

    def _view(self) -> str:
        return json.dumps(self._simulation.field.view(), ensure_ascii=False)

    def _publish(self) -> None:
        changes = self._simulation.controller.changed_indications()
        if time.monotonic() - self._last_beat >= _BEAT_S:
            self._beats, self._last_beat = self._beats + 1, time.monotonic()
            changes |= {HEARTBEAT: self._beats, VIEW: self._view()}
        if changes:
            self._server.publish(changes)

    def _idle(self, until: float) -> bool:
        while (call := self._server.next_call(max(0, until - time.monotonic()))) is not None:
            reply = self._answer(call)
            self._server.publish({VIEW: self._view()}, {call.number: reply[: 1 + len(call.arguments)]})
            if time.monotonic() >= until:
                break
        return True

    def _answer(self, call: Call) -> Reply:
        simulation, text = self._simulation, call.arguments[0]
        language: Language = "ru" if call.arguments[1:] == ("ru",) else "en"
        if call.method.startswith("Control/"):
            return simulation.command(text, call.person, language)
        match text.split():
            case ["reset"]:
                simulation.reset()
            case ["pause" | "resume" as word]:
                simulation.cycle.paused = word == "pause"
            case ["wait", seconds]:
                try:
                    simulation.wait(number(seconds, 0, MAX_STEP_S))
                except InputError as error:
                    return Reply(False, error.message, "usage")
            case _:
                return simulation.field_command(text, language)
        return Reply(True, "", "none")


class SimulatorProcess:
    """`routelock simulate` on a free loopback port, with a login made for the occasion unless insecure."""

    def __init__(self, station: Path, *, insecure: bool = False) -> None:
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.endpoint = f"opc.tcp://127.0.0.1:{probe.getsockname()[1]}"
        self.login = None if insecure else Login(USER, secrets.token_urlsafe(12))
        command = [sys.executable, "-P", "-m", "routelock", "simulate", str(station.absolute())]
        self.process = subprocess.Popen(
            [*command, "--endpoint", self.endpoint, *(["--insecure"] if insecure else [])],
            env=os.environ | ({"ROUTELOCK_PASSWORD": self.login.password} if self.login else {}),
            stdout=subprocess.PIPE,
        )

    def __enter__(self) -> Self:
        assert self.process.stdout is not None
        try:
            if not self.process.stdout.readline():
                raise LinkError("the simulator did not start")
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        self.process.communicate()
