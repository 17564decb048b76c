"""The scan's side of the OPC UA server. Nothing here waits for the server, which has its own process."""

import itertools
import multiprocessing
import queue
import threading
from collections import defaultdict, deque
from collections.abc import Mapping
from contextlib import suppress
from datetime import UTC, datetime

from plc_io.opcua_common import KEPT_CHANGES, LinkError, Value, host_of
from plc_io.opcua_space import Call, Change, Space, Update, serve


class ServerProcess:
    def __init__(self, space: Space) -> None:
        """Returns once the server listens, or raises `LinkError`."""
        host_of(space.endpoint)
        self._values = {"/".join(path): value for path, value in space.variables.items()}
        self._numbers = itertools.count(1)
        self._calls: queue.SimpleQueue[Call | None] = queue.SimpleQueue()
        self._lock = threading.Lock()
        self._changes: dict[str, deque[Change]] = _backlog()
        self._answers: dict[int, tuple[Value, ...]] = {}
        self._due = threading.Event()
        context = multiprocessing.get_context("spawn")
        self._pipe, far = context.Pipe()
        self.process = context.Process(target=serve, args=(space, far), daemon=True)
        self.process.start()
        far.close()
        try:
            problem = "the server ended as it started"
            with suppress(EOFError):
                problem = self._pipe.recv()
            if problem is not None:
                raise LinkError(f"cannot serve here: {problem}")
        except BaseException:
            self.close()
            raise
        for job in (self._send, self._receive):
            threading.Thread(target=job, daemon=True).start()

    def publish(self, values: Mapping[str, Value]) -> None:
        """Each change is passed on in order. If nothing has changed, it still shows that the scan is alive.

        Each variable has a backlog of its own, so a busy one never pushes out a quiet one's pulse.
        """
        now = datetime.now(UTC)
        with self._lock:
            for id, value in values.items():
                if value != self._values[id]:
                    self._values[id] = value
                    self._changes[id].append(Change(next(self._numbers), now, id, value))
        self._due.set()

    def answer(self, call: Call, outputs: tuple[Value, ...]) -> None:
        """The call returns once all that was published before can be read."""
        with self._lock:
            self._answers[call.number] = outputs
        self._due.set()

    def next_call(self, timeout_s: float) -> Call | None:
        """Raises `LinkError` if the server has ended."""
        try:
            call = self._calls.get(timeout=timeout_s)
        except queue.Empty:
            return None
        if call is None:
            self._calls.put(None)
            raise LinkError("the OPC UA server has ended")
        return call

    def close(self) -> None:
        """The server keeps nothing that could be lost, and a frozen one would heed no gentler signal."""
        self.process.kill()
        self.process.join()
        self._due.set()

    def _send(self) -> None:
        with suppress(OSError):
            while self._due.wait():
                with self._lock:
                    self._due.clear()
                    changes, self._changes = self._changes, _backlog()
                    answers, self._answers = self._answers, {}
                self._pipe.send(Update(sorted(itertools.chain(*changes.values())), answers))

    def _receive(self) -> None:
        with suppress(EOFError, OSError):
            while True:
                self._calls.put(self._pipe.recv())
        self._calls.put(None)


def _backlog() -> dict[str, deque[Change]]:
    return defaultdict(lambda: deque(maxlen=KEPT_CHANGES))
