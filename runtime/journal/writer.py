"""Taking entries without ever waiting, and writing them on a thread of their own."""

import threading
import time
from collections import deque
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from itertools import islice
from pathlib import Path

from sqlalchemy.exc import OperationalError, SQLAlchemyError

from runtime.configuration import Value
from runtime.journal.chain import Chain, Draft, storable
from runtime.journal.database import Database, cause
from runtime.journal.entries import Event, State, moment, stamp
from runtime.mailbox import Reply

BACKLOG = 100_000
_BATCH = 200
_RETRY_S = 0.5
_STALL_MS = 5000
_JUMP_MS = 2000
_PRUNE_EVERY_MS = 3_600_000
_DAY_MS = 86_400_000
_CLOSE_S = 10


class NotRecorded(Exception):
    """The entry was lost: the backlog was full, or the journal was closed before it could be written."""


class Journal:
    """Any thread may call any method, and only `close` waits.

    A future is completed, on the journal's thread, once its entry and all before it are durable. While the
    store fails it stays open, and it fails with `NotRecorded` only when the entry is given up.
    """

    def __init__(
        self,
        place: str | Path,
        retention_days: float | None = None,
        *,
        backlog: int = BACKLOG,
        wall_clock: Callable[[], float] = time.time,
        monotonic_clock: Callable[[], float] = time.monotonic,
    ) -> None:
        """Raises `InputError` for what can never be a journal. A store that is full or away is waited for."""
        self._database = Database(place, writing=True)
        if retention_days is not None and not retention_days > 0:
            raise self._database.error(f"the retention time must be above zero, not {retention_days} days")
        self._keep_ms = None if retention_days is None else round(retention_days * _DAY_MS)
        self._limit = backlog
        self._wall, self._monotonic, self._opened = wall_clock, monotonic_clock, monotonic_clock()
        self._offset_ms = round(wall_clock() * 1000)
        self._chain = Chain(self._database)
        self._changed = threading.Condition()
        self._backlog: deque[tuple[Draft, Future[None] | None]] = deque()
        self._failure: tuple[int, str] | None = None
        self._lost = self._lost_since_ms = 0
        self._missed: State = {}
        self._closed = False
        try:
            self._chain.open()
        except OperationalError as error:
            self._failure = (self._offset_ms, cause(error))
        except SQLAlchemyError as error:
            raise self._database.error(f"cannot be used as a journal: {cause(error)}") from None
        self._writer = threading.Thread(target=self._run, name="journal", daemon=True)
        self._writer.start()

    @property
    def problem(self) -> str | None:
        """Why an entry made now would not be durable soon."""
        with self._changed:
            if self._closed:
                return "the journal is closed"
            if self._failure:
                return self._failure[1]
            if self._lost or (self._backlog and self._open_ms() - self._backlog[0][0].open_ms > _STALL_MS):
                return "the database does not keep up"
            return None

    @property
    def healthy(self) -> bool:
        return self.problem is None

    def command(self, person: str, text: str, reply: Reply) -> Future[None]:
        accepted, reason, code = reply
        return self._promise("command", person, text, accepted, code, reason)

    def event(self, kind: Event, text: str, person: str | None = None) -> Future[None]:
        return self._promise(kind, person, text)

    def state(self, values: State, text: str) -> Future[None]:
        """Every indication at once, from which a replay can begin."""
        return self._promise("state", None, text, dict(values))

    def changes(self, values: Mapping[str, Value | None]) -> None:
        with self._changed:
            if self._closed or not values:
                return
            time_ms, open_ms = self._now()
            for id, value in values.items():
                if self._lost or len(self._backlog) >= self._limit:
                    self._lose(time_ms)
                    self._missed[id] = value
                else:
                    self._backlog.append((Draft(time_ms, open_ms, "change", None, id, None, value), None))
            self._changed.notify()

    def close(self) -> None:
        """Writes what waits, if the store takes it."""
        with self._changed:
            self._closed = True
            self._changed.notify()
        self._writer.join(_CLOSE_S)
        with self._changed:
            unwritten, self._backlog = self._backlog, deque()
        for _, future in unwritten:
            if future:
                future.set_exception(NotRecorded("the journal was closed first"))
        self._database.engine.dispose()

    def _promise(
        self,
        kind: str,
        person: str | None,
        text: str,
        value: Value | State | None = None,
        code: str | None = None,
        reason: str | None = None,
    ) -> Future[None]:
        future: Future[None] = Future()
        future.set_running_or_notify_cancel()
        with self._changed:
            time_ms, open_ms = self._now()
            # A tenth more is kept for what people do, which no later entry could make up for.
            if self._closed or len(self._backlog) >= self._limit * 1.1:
                self._lose(time_ms)
                future.set_exception(NotRecorded(self.problem))
            else:
                draft = Draft(time_ms, open_ms, kind, person, None, storable(text), value, code, reason)
                self._backlog.append((draft, future))
                self._changed.notify()
        return future

    def _open_ms(self) -> int:
        return round((self._monotonic() - self._opened) * 1000)

    def _now(self) -> tuple[int, int]:
        """Both clocks. A step of the wall clock gets an entry."""
        before_ms, time_ms, open_ms = self._open_ms(), round(self._wall() * 1000), self._open_ms()
        if open_ms - before_ms < _JUMP_MS / 4:  # The process did not stand still between the readings.
            step_ms, self._offset_ms = time_ms - open_ms - self._offset_ms, time_ms - open_ms
            if abs(step_ms) > _JUMP_MS and len(self._backlog) < self._limit and not self._closed:
                text = f"the wall clock stepped by {step_ms / 1000:+.1f} s"
                self._backlog.append((Draft(time_ms, open_ms, "clock", text=text, value=step_ms), None))
        return time_ms, open_ms

    def _lose(self, time_ms: int) -> None:
        if not self._lost:
            self._lost_since_ms = time_ms
        self._lost += 1

    def _make_up(self) -> None:
        """Once the store works, record its outage; once there is room, the loss and the states missed."""
        if self._failure:
            (since_ms, why), self._failure = self._failure, None
            text = f"nothing could be written since {stamp(moment(since_ms))}: {why}"
            self._backlog.append((Draft(*self._now(), "outage", text=text), None))
        if self._lost and len(self._backlog) <= self._limit // 2:
            now = self._now()
            text = f"{self._lost} entries were lost since {stamp(moment(self._lost_since_ms))}"
            self._backlog.append((Draft(*now, "loss", text=text, value=self._lost), None))
            self._backlog += ((Draft(*now, "change", id=id, value=v), None) for id, v in self._missed.items())
            self._lost, self._missed = 0, {}

    def _run(self) -> None:
        batch: list[Draft] = []
        prune_at_ms = 0
        while True:
            with self._changed:
                if self._failure:
                    self._changed.wait_for(lambda: self._closed, _RETRY_S)
                else:
                    self._changed.wait_for(lambda: self._backlog or self._closed, _RETRY_S)
                batch = batch or [draft for draft, _ in islice(self._backlog, _BATCH)]
                closed = self._closed
                if closed and not batch:
                    return
            try:
                self._chain.open()
                if batch:
                    self._chain.append(batch)
            except Exception as error:  # Whatever it is, the thread must live to try again.
                with self._changed:
                    since_ms = self._failure[0] if self._failure else self._now()[0]
                    self._failure = (since_ms, cause(error))
                if closed:
                    return
                continue
            with self._changed:
                written = [self._backlog.popleft() for _ in batch if self._backlog]
                self._make_up()
                now = Draft(*self._now(), "pruned")
                idle = not self._backlog and not closed
            batch = []
            for _, future in written:
                if future:
                    future.set_result(None)
            if idle and now.open_ms >= prune_at_ms and not self._prune(now):
                prune_at_ms = now.open_ms + _PRUNE_EVERY_MS

    def _prune(self, now: Draft) -> bool:
        """Whether more is due. A failure loses nothing, and a store that fails shows at the next entry."""
        try:
            return self._keep_ms is not None and self._chain.prune(now, self._keep_ms)
        except Exception:
            return False
