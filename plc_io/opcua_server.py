"""The scan's side of the OPC UA server. Nothing here waits for the server, which has its own process."""

import multiprocessing
import queue
import threading
from contextlib import suppress
from datetime import UTC, datetime

from plc_io.opcua_common import LinkError, Value, host_of
from plc_io.opcua_space import Call, Space, Update, serve

MAX_BACKLOG = 1000


class ServerProcess:
    def __init__(self, space: Space) -> None:
        host_of(space.endpoint)
        context = multiprocessing.get_context("spawn")
        self._pipe, far = context.Pipe()
        self._process = context.Process(target=serve, args=(space, far), daemon=True)
        self._process.start()
        far.close()
        try:
            problem = self._pipe.recv()
        except EOFError:
            problem = "the server ended as it started"
        if problem is not None:
            self._process.join()
            raise LinkError(f"cannot serve here: {problem}")
        self._updates: queue.SimpleQueue[Update] = queue.SimpleQueue()
        self._calls: queue.SimpleQueue[Call | None] = queue.SimpleQueue()
        self._held: dict[str, Value] = {}
        for job in (self._send, self._receive):
            threading.Thread(target=job, daemon=True).start()

    def publish(self, values: dict[str, Value], answers: dict[int, tuple[Value, ...]] | None = None) -> None:
        """Every change is passed on, unless the server falls far behind: then only the latest values are."""
        self._held |= values
        if answers or self._updates.qsize() < MAX_BACKLOG:
            self._updates.put(Update(datetime.now(UTC), self._held, answers or {}))
            self._held = {}

    def next_call(self, timeout_s: float) -> Call | None:
        try:
            call = self._calls.get(timeout=timeout_s)
        except queue.Empty:
            return None
        if call is None:
            raise LinkError("the OPC UA server has ended")
        return call

    def close(self) -> None:
        self._process.kill()
        self._process.join()

    def _send(self) -> None:
        with suppress(OSError):
            while True:
                self._pipe.send(self._updates.get())

    def _receive(self) -> None:
        with suppress(EOFError, OSError):
            while True:
                self._calls.put(self._pipe.recv())
        self._calls.put(None)
