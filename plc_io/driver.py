"""Carries images to an I/O station and back, on a thread of its own. It does not look inside them."""

import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Protocol

_POLL_S = 0.01
_RETRY_S = 0.2
_KEPT_IMAGES = 8


class Port(Protocol):
    """One protocol's way to a station. Any call may block, or raise anything."""

    def connect(self) -> None: ...

    def write(self, image: bytes) -> None: ...

    def read(self) -> bytes: ...

    def close(self) -> None: ...


class Driver:
    """It writes only what `send` gives it, and that once, so it cannot keep a watchdog alive by itself.

    After a write it reads until `answers(received, sent)`, or until there is a newer image to write.
    """

    def __init__(self, port: Port, answers: Callable[[bytes, bytes], bool], timeout_s: float) -> None:
        self.problem: str | None = "not connected yet"
        self._port, self._answers, self._timeout_s = port, answers, timeout_s
        self._changed = threading.Condition()
        self._pending: tuple[bytes, Callable[[], bool]] | None = None
        self._unanswered: bytes | None = None
        self._received: deque[bytes] = deque(maxlen=_KEPT_IMAGES)
        self._closed = threading.Event()
        self._thread = threading.Thread(target=self._run, name="field driver", daemon=True)
        self._thread.start()

    def send(self, image: bytes, still_good: Callable[[], bool] = lambda: True) -> None:
        """It replaces an image that has not gone yet. It is dropped unless `still_good` as its turn comes."""
        with self._changed:
            self._pending, self._unanswered = (image, still_good), image
            self._changed.notify_all()

    def take(self) -> list[bytes]:
        """What has been read since the last call, oldest first."""
        with self._changed:
            images = list(self._received)
            self._received.clear()
        return images

    def wait(self, timeout_s: float) -> bool:
        """Whether the last image was answered in that time. A scan on the real clock never calls this."""
        with self._changed:
            return self._changed.wait_for(lambda: self._unanswered is None, timeout_s)

    def close(self) -> None:
        """No further write begins. A connection that hangs is left to its own timeout."""
        self._closed.set()
        with self._changed:
            self._changed.notify_all()
        self._thread.join(0.5)

    def _run(self) -> None:
        while not self._closed.is_set():
            try:
                self._port.connect()
                while (pending := self._next()) is not None:
                    image, still_good = pending
                    if still_good():
                        self._exchange(image)
            # Garbled traffic makes the protocols' libraries raise errors of every kind.
            except Exception as error:
                silent = isinstance(error, TimeoutError)
                self.problem = "no answer" if silent else str(error) or type(error).__name__
            with suppress(Exception):
                self._port.close()
            self._closed.wait(_RETRY_S)

    def _due(self) -> bool:
        return self._pending is not None or self._closed.is_set()

    def _next(self) -> tuple[bytes, Callable[[], bool]] | None:
        with self._changed:
            self._changed.wait_for(self._due)
            pending, self._pending = self._pending, None
        return None if self._closed.is_set() else pending

    def _exchange(self, sent: bytes) -> None:
        self._port.write(sent)
        deadline = time.monotonic() + self._timeout_s
        while True:
            image = self._port.read()
            answered = self._answers(image, sent)
            self.problem = None
            with self._changed:
                if not self._received or self._received[-1] != image:
                    self._received.append(image)
                if answered and self._unanswered is sent:
                    self._unanswered = None
                    self._changed.notify_all()
                if answered or time.monotonic() > deadline or self._changed.wait_for(self._due, _POLL_S):
                    return
