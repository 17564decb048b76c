"""The scan's side of the OPC UA server. Nothing here waits for the server, which has its own process."""

import itertools
import multiprocessing
import threading
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

from plc_io.opcua_common import KEPT_CHANGES, LinkError, Reading, host_of
from plc_io.opcua_gate import AccessEvent
from plc_io.opcua_service import serve
from plc_io.opcua_space import Alarm, Answer, Call, Change, Space, Update

CLOSE_S = 3
KEPT_EVENTS = 10_000


class ServerProcess:
    """Any thread may use it."""

    def __init__(self, space: Space, standby: bool = False) -> None:
        """Returns once the server listens, or on standby once it is ready to. Raises `LinkError`."""
        host_of(space.endpoint)
        self._values = {"/".join(path): value for path, value in space.variables.items()}
        self._stale: set[str] = set()
        self._standing: dict[str, tuple[dict[str, str], int]] = {}
        self._numbers = itertools.count(1)
        self._lock = threading.Lock()
        self._changes: dict[str, deque[Change]] = _backlog()
        self._alarms: dict[str, deque[Alarm]] = _backlog()
        self._answers: dict[int, Answer] = {}
        self._closing = False
        self._due = threading.Event()
        self._arrival = threading.Condition()
        self._calls: deque[Call] = deque()
        self._events: deque[AccessEvent] = deque(maxlen=KEPT_EVENTS)
        self._woken = False
        self._end: str | None = None
        self._sender = threading.Thread(target=self._send, daemon=True)
        self._receiver = threading.Thread(target=self._receive, daemon=True)
        context = multiprocessing.get_context("spawn")
        self._pipe, far = context.Pipe()
        self.process = context.Process(target=serve, args=(space, far, standby), daemon=True)
        with far:
            self.process.start()
        try:
            problem = "the server ended as it started"
            with suppress(EOFError):
                problem = self._pipe.recv()
            if problem is not None:
                raise LinkError(f"cannot serve here: {problem}")
        except BaseException:
            self.close()
            raise
        if not standby:
            self.listen()

    def listen(self) -> None:
        """Ends the standby. The port is taken as soon as it is free; if it is not, the server ends."""
        self._due.set()
        self._sender.start()
        self._receiver.start()

    def publish(self, values: Mapping[str, Reading]) -> None:
        """Each change is passed on in order. If nothing has changed, it still shows that the scan is alive.

        Each variable has a backlog of its own, so a busy one never pushes out a quiet one's pulse.
        """
        now = datetime.now(UTC)
        with self._lock:
            for id, value in values.items():
                if value != self._values[id]:
                    self._values[id] = value
                    if id not in self._stale:
                        self._changes[id].append(Change(next(self._numbers), now, id, value))
        self._due.set()

    def mark_stale(self, ids: Iterable[str], stale: bool) -> bool:
        """Says whether any variable is marked now. An unknown id raises `KeyError`, and nothing changes."""
        now = datetime.now(UTC)
        with self._lock:
            for id, value in {id: self._values[id] for id in ids}.items():
                if stale != (id in self._stale):
                    self._stale ^= {id}
                    self._changes[id].append(Change(next(self._numbers), now, id, None if stale else value))
            return bool(self._stale)

    def alarm(self, id: str, active: bool, text: dict[str, str], severity: int) -> None:
        """Only a change is passed on. Like a mark, it goes with the next `publish`, as no sign of life."""
        with self._lock:
            if self._standing.get(id) == ((text, severity) if active else None):
                return
            if active:
                self._standing[id] = (text, severity)
            else:
                del self._standing[id]
            self._alarms[id].append(Alarm(next(self._numbers), datetime.now(UTC), id, active, text, severity))

    def answer(self, call: Call, outputs: Answer) -> None:
        """The call returns once all that was published before can be read."""
        with self._lock:
            self._answers[call.number] = outputs
        self._due.set()

    def next_call(self, timeout_s: float) -> Call | None:
        """None if the time is up, or after `wake`. Raises `LinkError` if the server has ended."""
        with self._arrival:
            self._arrival.wait_for(lambda: self._calls or self._woken or self._end, timeout_s)
            self._woken = False
            if self._calls:
                return self._calls.popleft()
            if self._end:
                raise LinkError(self._end)
            return None

    def wake(self) -> None:
        with self._arrival:
            self._woken = True
            self._arrival.notify()

    def access_events(self) -> Iterator[AccessEvent]:
        """Those that have come since the last time."""
        while self._events:
            yield self._events.popleft()

    def close(self, wait: bool = True) -> None:
        """Answers already given reach their clients first; other calls end with `BadShutdown`."""
        with self._lock:
            self._closing = True
        self._due.set()
        if wait:
            self._reap()
        else:
            threading.Thread(target=self._reap).start()

    def _reap(self) -> None:
        if self._receiver.is_alive():
            self._receiver.join(CLOSE_S)
        self.process.kill()  # a frozen server would heed no gentler signal
        self.process.join()

    def _send(self) -> None:
        last = False
        with suppress(OSError):
            while not last and self._due.wait():
                with self._lock:
                    self._due.clear()
                    changes, self._changes = self._changes, _backlog()
                    alarms, self._alarms = self._alarms, _backlog()
                    answers, self._answers = self._answers, {}
                    last = self._closing
                self._pipe.send(Update(_in_order(changes), _in_order(alarms), answers, last))

    def _receive(self) -> None:
        end = "the OPC UA server has ended"
        with suppress(EOFError, OSError):
            while not isinstance(message := self._pipe.recv(), str):
                if isinstance(message, AccessEvent):
                    self._events.append(message)
                    continue
                with self._arrival:
                    self._calls.append(message)
                    self._arrival.notify()
            end = f"cannot serve here: {message}"
        with self._arrival:
            self._end = end
            self._arrival.notify()


def _backlog() -> dict[str, deque[Any]]:
    return defaultdict(lambda: deque(maxlen=KEPT_CHANGES))


def _in_order(backlog: Mapping[str, deque[Any]]) -> list[Any]:
    return sorted(itertools.chain(*backlog.values()))
