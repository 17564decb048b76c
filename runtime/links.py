"""The field behind real I/O stations."""

import os
import time
from collections.abc import Callable, Mapping
from pathlib import Path
from types import MappingProxyType

from plc_io.driver import Driver, Port
from plc_io.endpoints import S7, Endpoint
from plc_io.opcua_common import Login
from plc_io.opcua_port import OpcUaPort
from plc_io.s7_port import S7Port
from runtime.configuration import Configuration
from runtime.errors import InputError
from runtime.images import End, answers
from runtime.io_map import Access

PASSWORD_VARIABLE = "ROUTELOCK_IO_PASSWORD"
_LEAST_TIMEOUT_S = 2


def login_for(name: str, station: Access, endpoint: Endpoint, password: str | None = None) -> Login | None:
    """An OPC UA station goes without encryption and a login only on loopback, and if it names no user."""
    if station.user is None:
        if not endpoint.loopback:
            raise InputError(f"I/O station {name} is not on loopback, so the station file must name its user")
        return None
    if not (password := password or os.environ.get(PASSWORD_VARIABLE)):
        raise InputError(f"I/O station {name} has a user; set {PASSWORD_VARIABLE} to its password")
    return Login(station.user, password)


class Links:
    """A `runtime.cycle.Field` that never waits for the network. Use it from the scan's thread.

    Images are made only here, so a scan that stands still lets every station's watchdog run out.
    Ages are measured on the monotonic clock, whatever time the scan gives.
    Outputs leave only while `vouches`, which is asked as an image is made and again as it is sent.
    A link that fails stays failed for at least `hold_ms`.
    """

    def __init__(
        self,
        configuration: Configuration,
        endpoints: Mapping[str, str] = MappingProxyType({}),
        *,
        password: str | None = None,
        keys: Path | None = None,
    ) -> None:
        """Raises `InputError` for an unusable endpoint or a missing login; connects in the background.

        `keys` is a folder in which to keep an OPC UA client certificate for each station.
        """
        self.vouches: Callable[[], bool] = lambda: True
        self.hold_ms = 0
        io = configuration.io
        timeout_s = max(_LEAST_TIMEOUT_S, io.stale_ms / 1000)
        self._ends = {name: End(io, configuration.name, name, "out") for name in io.stations}
        ports: dict[str, Port] = {}
        for name, at in io.endpoints(endpoints).items():
            s = io.stations[name]
            if at.scheme == S7:
                size = self._ends[name].taken_size
                ports[name] = S7Port(at, s.rack, s.slot, s.input_db, s.output_db, size, timeout_s)
            else:
                nodes = s.namespace, s.input_node, s.output_node
                login = login_for(name, s, at, password)
                ports[name] = OpcUaPort(at, *nodes, login, s.certificate, keys and keys / name, timeout_s)
        self._sources: dict[str, dict[str, int]] = {}
        """Each input, with its value at each station that it is wired to."""
        for name, end in self._ends.items():
            for tag in end.taken_wires:
                self._sources.setdefault(tag, {})[name] = 0
        self._inputs: dict[str, int] = {}
        self._health = dict.fromkeys(io.stations, False)
        self._stale = frozenset(self._sources)
        self._drivers = {name: Driver(port, answers, timeout_s) for name, port in ports.items()}

    def read(self, now_ms: int) -> Mapping[str, int]:
        """The inputs that changed; at first, all."""
        heard = self._health
        changes = self._take()
        for name in self._ends:
            # On a link that has just come back, the last scan's outputs were made without its inputs.
            self._send(name, blank=not heard[name])
        return changes

    def write(self, outputs: Mapping[str, int]) -> None:
        for name, end in self._ends.items():
            if end.put(outputs):
                self._send(name)

    def inputs(self) -> dict[str, int]:
        """All, as of the last `read`."""
        return dict(self._inputs)

    def flush(self, timeout_s: float) -> None:
        """Waits, at most that long, until the healthy stations have answered the last image."""
        deadline = time.monotonic() + timeout_s
        for name, driver in self._drivers.items():
            if self._health[name]:
                driver.wait(max(0, deadline - time.monotonic()))

    def health(self) -> dict[str, bool]:
        """Whether each station's input was valid at the last `read`."""
        return dict(self._health)

    def stale_tags(self) -> frozenset[str]:
        """The inputs that the last `read` held false for want of a link."""
        return self._stale

    def problems(self) -> dict[str, str]:
        """For each station that is not healthy: the connection's error, or the guard that refuses it."""
        ill = (name for name, well in self._health.items() if not well)
        return {name: self._drivers[name].problem or self._guard(self._ends[name]) for name in ill}

    def close(self) -> None:
        """The stations' watchdogs then drop the outputs."""
        for driver in self._drivers.values():
            driver.close()

    def _guard(self, end: End) -> str:
        return "held off after a failure" if end.held(self._clock_ms()) else str(end.fault)

    def _clock_ms(self) -> int:
        return time.monotonic_ns() // 1_000_000

    def _send(self, name: str, *, blank: bool = False) -> None:
        """Nothing is driven blind. This also holds back outputs that are older than a pause of the scan."""
        end, now_ms = self._ends[name], self._clock_ms()
        if not blank and end.valid(now_ms) and self.vouches():
            self._drivers[name].send(end.seal(now_ms), self.vouches)
        else:
            self._drivers[name].send(end.seal(now_ms, blank=True))

    def _take(self) -> dict[str, int]:
        received = {name: driver.take() for name, driver in self._drivers.items()}
        now_ms = self._clock_ms()
        touched = set() if self._inputs else set(self._sources)
        for name, end in self._ends.items():
            session = end.heard.session
            for image in received[name]:
                end.receive(image, now_ms)
            if self._health[name] and (end.heard.session != session or not end.valid(now_ms)):
                end.hold(now_ms + self.hold_ms)
            for tag, value in end.changes(now_ms).items():
                self._sources[tag][name] = value
                touched.add(tag)
        health = {name: end.valid(now_ms) for name, end in self._ends.items()}
        if health != self._health:
            lost = (end for name, end in self._ends.items() if not health[name])
            self._health, self._stale = health, frozenset(tag for end in lost for tag in end.taken_wires)
        values = ((tag, min(self._sources[tag].values(), key=abs)) for tag in touched)
        changes = {tag: value for tag, value in values if value != self._inputs.get(tag)}
        self._inputs |= changes
        return changes
