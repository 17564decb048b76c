"""Work that takes longer than a scan, written as generators that the scan's thread steps between scans.

An errand yields whenever it would have to wait. So all decisions are made on one thread, which never waits.
"""

import threading
from collections.abc import Callable, Generator
from concurrent.futures import Future
from typing import Any, TypeVar

_T = TypeVar("_T")
Errand = Generator[None, None, _T]


class Errands:
    def __init__(self, wake: Callable[[], None]) -> None:
        """`wake` is called, on any thread, when a `step` is worth taking before the next scan."""
        self._wake = wake
        self._running: dict[Errand[Any], Future[Any]] = {}

    @property
    def busy(self) -> bool:
        return bool(self._running)

    def start(self, errand: Errand[_T]) -> Future[_T]:
        future = self._running[errand] = Future[_T]()
        self._advance(errand)
        return future

    def step(self) -> None:
        for errand in list(self._running):
            self._advance(errand)

    def wait(self, future: Future[Any], give_up: Callable[[], bool] = lambda: False) -> Errand[None]:
        future.add_done_callback(lambda _: self._wake())
        while not future.done() and not give_up():
            yield

    def result(self, future: Future[_T]) -> Errand[_T]:
        yield from self.wait(future)
        return future.result()

    def aside(self, work: Callable[[], _T]) -> Errand[_T]:
        """Does the work on a thread of its own, which does not keep the process from ending."""
        future: Future[_T] = Future()

        def run() -> None:
            try:
                future.set_result(work())
            except Exception as error:
                future.set_exception(error)

        threading.Thread(target=run, daemon=True).start()
        return self.result(future)

    def _advance(self, errand: Errand[Any]) -> None:
        try:
            next(errand)
        except StopIteration as end:
            self._running.pop(errand).set_result(end.value)
        except Exception as error:
            self._running.pop(errand).set_exception(error)
