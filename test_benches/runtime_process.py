"""`routelock run` as a child process, with users and a trusted client."""

import json
import os
import secrets
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, Self, TypeVar

from plc_io.opcua_client import StationClient
from plc_io.opcua_common import LinkError, Login
from plc_io.opcua_gate import Role
from plc_io.opcua_identity import Identity
from runtime import deployment
from runtime.access.gate import FolderGate
from runtime.configuration import EVERY_POST
from runtime.links import PASSWORD_VARIABLE
from runtime.mailbox import Reply
from test_benches.io_stations.process import FieldProcess
from test_benches.serving import free_endpoint

USERS = {role.value: [role] for role in Role if role != Role.DELEGATE} | {"web": list(Role)}
"""One for each role, named after it, and `web`, which has them all and may act for people."""
RELEASE_S = 180
_STOP_S = 15
_T = TypeVar("_T")


def eventually(probe: Callable[[], _T], timeout_s: float = 30) -> _T:
    """The first true result. A `LinkError` counts as not yet. Raises `TimeoutError`."""
    deadline, problem = time.monotonic() + timeout_s, "it stayed false"
    while time.monotonic() < deadline:
        try:
            if result := probe():
                return result
        except LinkError as error:
            problem = str(error)
        time.sleep(0.05)
    raise TimeoutError(f"{getattr(probe, '__qualname__', probe)} after {timeout_s} s: {problem}")


class RuntimeProcess:
    """It serves on a free loopback port, and ends with this process. Entered again, it restarts in place.

    Its data is in `folder/data`, the trusted client's key in `folder/client`, and its messages in
    `folder/runtime.log`. `options` are further ones of `run`. Unless `plain`, it runs under
    `test_benches.launcher`, which takes each `order`.
    """

    process: subprocess.Popen[bytes]

    def __init__(
        self,
        folder: Path,
        trust: Path,
        station: str,
        field: FieldProcess | None = None,
        options: Sequence[str] = (),
        *,
        plain: bool = False,
    ) -> None:
        self.data, self.client_folder, self.log = folder / "data", folder / "client", folder / "runtime.log"
        self.endpoint, self.password = free_endpoint(), secrets.token_urlsafe(12)
        self.gate = FolderGate(self.data)
        self.pin = self.gate.identity().fingerprint
        self.identity = Identity.kept_in(self.client_folder)
        self.gate.trust.add(self.identity.certificate)
        for name, roles in USERS.items():
            self.gate.users.add(name, roles, self.password, [EVERY_POST] if name == "web" else [])
        self.io = dict(field.endpoints) if field else {}
        self.environment = {PASSWORD_VARIABLE: field.password} if field else {}
        self.arguments = ["run", f"--data={self.data}", f"--trust={trust}", f"--station={station}", *options]
        self._module = "routelock" if plain else "test_benches.launcher"
        self._clients: list[StationClient] = []
        self._service = cache(lambda: self.client("web"))

    def __enter__(self) -> Self:
        """Returns after the first scan, or raises `LinkError`."""
        io = (f"--io={name}={url}" for name, url in self.io.items())
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                [
                    sys.executable,
                    "-P",
                    "-m",
                    self._module,
                    *self.arguments,
                    f"--endpoint={self.endpoint}",
                    *io,
                ],
                env={**os.environ, **self.environment},
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                start_new_session=True,
            )
        try:
            self._line()
        except BaseException:
            self.__exit__()
            raise
        return self

    def __exit__(self, *_: object) -> None:
        self._service.cache_clear()
        while self._clients:
            self._clients.pop().close()
        with suppress(BrokenPipeError), self.process:
            self.process.terminate()
            self.process.send_signal(signal.SIGCONT)
            try:
                self.process.wait(_STOP_S)
            except subprocess.TimeoutExpired:
                self.process.kill()

    def restart(self) -> None:
        """The clients made so far are closed."""
        self.__exit__()
        self.__enter__()

    def login(self, user: str) -> Login:
        return Login(user, self.password)

    def client(self, user: str, follow: Iterable[str] = (), **options: Any) -> StationClient:
        """It is closed with the runtime."""
        self._clients.append(
            StationClient(
                self.endpoint, self.login(user), follow, identity=self.identity, pin=self.pin, **options
            )
        )
        return self._clients[-1]

    @property
    def web(self) -> StationClient:
        """A client with every role."""
        return self._service()

    def deploy(self, bundle: bytes) -> Reply:
        return deployment.deploy(self.web, bundle)

    def command(self, text: str, person: str | None = None) -> Reply:
        return Reply(*self.web.call("Control/LocalizedCommand", text, "en", person=person))

    def release(self) -> None:
        """Frees the locks that a start leaves, without the real wait. It needs a field."""
        eventually(lambda: self.web.read("Runtime/LinksHealthy"))
        for text in ("release_all", "confirm"):
            if not (reply := self.command(text)).accepted:
                raise LinkError(f"{text}: {reply.reason}")
        self.order(f"skip {RELEASE_S + 1}")

    def order(self, text: str) -> Any:
        """For the launcher. Returns once a scan has taken it."""
        assert self.process.stdin is not None
        self.process.stdin.write(f"{text}\n".encode())
        self.process.stdin.flush()
        return json.loads(self._line())

    def children(self) -> list[int]:
        """The ids of the processes that it has started."""
        found: list[int] = []
        for path in Path(f"/proc/{self.process.pid}/task").glob("*/children"):
            with suppress(OSError):  # a thread has just ended
                found += map(int, path.read_text().split())
        return found

    def server(self) -> int:
        """The id of its OPC UA server's process."""
        return next(id for id in self.children() if b"spawn_main" in Path(f"/proc/{id}/cmdline").read_bytes())

    def _line(self) -> bytes:
        assert self.process.stdout is not None
        if not (line := self.process.stdout.readline()):
            raise LinkError(f"the runtime has ended: {self.log.read_text(errors='replace')[-2000:]}")
        return line
