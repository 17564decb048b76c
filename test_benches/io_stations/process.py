"""`routelock field` as a child process."""

import json
import os
import secrets
from pathlib import Path
from typing import Any

from interlocking.field_io.addresses import DEFAULT
from interlocking.station import file
from plc_io.endpoints import OPC_UA, S7, Endpoint
from plc_io.opcua_client import StationClient
from runtime.configuration import Language
from runtime.links import PASSWORD_VARIABLE
from runtime.mailbox import Reply
from test_benches.serving import VIEW, ServingProcess, free_ports

SCHEMES = {"s7": S7, "opcua": OPC_UA}


class FieldProcess(ServingProcess):
    """Plays a station's I/O stations on free loopback ports; give `endpoints` and `password` to `Links`.

    With `protocol`, all speak that one, whatever the station file says. `endpoint` is the instructor's.
    """

    def __init__(
        self, station: Path, protocol: str | None = None, *, lockstep: bool = False, table: Path | None = None
    ) -> None:
        units = (file.load(station).station.io or DEFAULT).stations
        own, *ports = free_ports(1 + len(units))
        self.endpoints: dict[str, str] = {}
        for (name, unit), port in zip(units.items(), ports, strict=True):
            given = Endpoint.parse(unit.endpoint)
            scheme = SCHEMES[protocol] if protocol else given.scheme if given else S7
            self.endpoints[name] = f"{scheme}://127.0.0.1:{port}"
        self.password = os.environ.get(PASSWORD_VARIABLE) or secrets.token_urlsafe(12)
        arguments = ["field", str(station.absolute())]
        arguments += (f"--io={name}={url}" for name, url in self.endpoints.items())
        arguments += ["--lockstep"] if lockstep else []
        arguments += [f"--table={table.absolute()}"] if table else []
        super().__init__(arguments, own, {PASSWORD_VARIABLE: self.password})
        self._client: StationClient | None = None

    def command(self, text: str, language: Language = "en") -> Reply:
        """Take a field step. Raises `LinkError` if the field does not answer."""
        return Reply(*self._instructor().call("Field/LocalizedCommand", text, language))

    def view(self) -> dict[str, Any]:
        """`Field/View`, as of the last step or heartbeat."""
        return dict(json.loads(str(self._instructor().read(VIEW))))

    def _instructor(self) -> StationClient:
        if self._client is None:
            self._client = StationClient(self.endpoint, self.login)
        return self._client

    def __exit__(self, *_: object) -> None:
        if self._client is not None:
            self._client.close()
            self._client = None
        super().__exit__()
