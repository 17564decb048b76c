"""What outlasts a power cut: the retained variables, and the latch of the protective state.

Both change in memory at once, and a thread brings the folder into line, trying until it can.

- `retained.json` holds each variable by its path, with a checksum, and is replaced whole.
- The latch is one file under one of two names, `in-service` or `protective`. It is made beforehand and
  then only overwritten and renamed, so that a full disk cannot keep the latch from being stored.
"""

import hashlib
import json
import os
import threading
from collections.abc import Mapping
from concurrent.futures import Future
from contextlib import suppress
from pathlib import Path

from runtime.errors import InputError

FORMAT = 1
RETAINED, IN_SERVICE, PROTECTIVE = "retained.json", "in-service", "protective"
_LATCH_BYTES = 2048
_CAUSE_LETTERS = 300
_RETRY_S = 0.5

Stored = int | str
"""A number, or the name of an enumeration's member."""


class LastingState:
    """One folder, for one runtime. Controllers that follow each other in a deployment share it.

    `cause` is that of the protective state, if it is latched. `error` says why the disk lags behind.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.cause: str | None = None
        self.error: str | None = None
        self._values: dict[str, Stored] = {}
        self._complete = True
        self._values_due = self._latch_due = self._closed = False
        self._futures: list[Future[None]] = []
        self._changed = threading.Condition()
        try:
            self._open()
        except OSError as error:
            raise InputError(f"cannot be used: {error.strerror}", source=str(folder)) from None
        self._writer = threading.Thread(target=self._run, name="lasting state", daemon=True)
        self._writer.start()

    def value(self, path: str) -> Stored | None:
        """None for a variable that was never stored. After damage, zero: every variable's safe state."""
        return self._values.get(path.upper(), None if self._complete else 0)

    def save(self, values: Mapping[str, Stored]) -> Future[None]:
        """Done once they are on disk. It fails with `OSError` if the first attempt does; more follow."""
        with self._changed:
            self._values = self._values | {path.upper(): value for path, value in values.items()}
            self._complete = self._values_due = True
            return self._promise()

    def latch(self, cause: str | None) -> Future[None]:
        """Begin the protective state, or with None end it. The future is like that of `save`."""
        with self._changed:
            self.cause, self._latch_due = cause, True
            return self._promise()

    def close(self) -> None:
        """Makes a last attempt at whatever is not yet stored."""
        with self._changed:
            self._closed = True
            self._changed.notify()
        self._writer.join()

    def _promise(self) -> Future[None]:
        future: Future[None] = Future()
        if self._closed:
            future.set_exception(OSError("the runtime has stopped"))
        else:
            self._futures.append(future)
            self._changed.notify()
        return future

    def _open(self) -> None:
        self.folder.mkdir(parents=True, exist_ok=True)
        latched, retained = self.folder / PROTECTIVE, self.folder / RETAINED
        if latched.exists():
            self.cause = _read_cause(latched)
        elif not (self.folder / IN_SERVICE).exists():
            if not retained.exists():
                _replace(retained, _encode({}))
                _flush_folder(self.folder.absolute().parent)
            _replace(self.folder / IN_SERVICE, _latch_text(None))
        try:
            self._values = _decode(retained.read_bytes())
        except (OSError, ValueError) as error:
            self._complete = False
            if self.cause is None:
                why = error.strerror if isinstance(error, OSError) else error
                self.latch(f"integrity: the retained state in {RETAINED} is lost ({why})")

    def _run(self) -> None:
        closed = False
        while not closed:
            with self._changed:
                patience = _RETRY_S if self.error else None
                self._changed.wait_for(lambda: self._futures or self._closed, patience)
                futures, self._futures, closed = self._futures, [], self._closed
                cause, latch_due, self._latch_due = self.cause, self._latch_due, False
                values, values_due, self._values_due = self._values, self._values_due, False
            failure = None
            try:
                if latch_due:
                    self._write_latch(cause)
            except OSError as error:
                failure, self._latch_due = error, True
            try:
                if values_due:
                    _replace(self.folder / RETAINED, _encode(values))
            except OSError as error:
                failure, self._values_due = error, True
            self.error = f"{self.folder}: {failure.strerror}" if failure else None
            for future in futures:
                if failure:
                    future.set_exception(failure)
                else:
                    future.set_result(None)

    def _write_latch(self, cause: str | None) -> None:
        old, new = self.folder / IN_SERVICE, self.folder / PROTECTIVE
        if cause is None:
            old, new = new, old
        if old.exists():
            old.replace(new)
        elif not new.exists():
            _replace(new, _latch_text(cause))
        _flush_folder(self.folder)
        # The name is the latch; the text only explains it.
        with suppress(OSError), new.open("r+b") as file:
            file.write(_latch_text(cause))
            file.flush()
            os.fsync(file.fileno())


def _latch_text(cause: str | None) -> bytes:
    content = {"format": FORMAT, "cause": cause and cause[:_CAUSE_LETTERS]}
    return json.dumps(content).encode().ljust(_LATCH_BYTES - 1) + b"\n"


def _read_cause(path: Path) -> str:
    with suppress(OSError, ValueError):
        match json.loads(path.read_bytes()):
            case {"cause": str(cause)} if cause:
                return cause
    return "unknown: the cause could not be stored"


def _digest(values: Mapping[str, Stored]) -> str:
    return hashlib.sha256(json.dumps(values, sort_keys=True).encode()).hexdigest()


def _encode(values: Mapping[str, Stored]) -> bytes:
    return json.dumps({"format": FORMAT, "sha256": _digest(values), "values": values}).encode()


def _decode(data: bytes) -> dict[str, Stored]:
    try:
        content = json.loads(data)
    except (ValueError, RecursionError):
        raise ValueError("it is not JSON") from None
    match content:
        case {"format": version} if version != FORMAT:
            raise ValueError(f"its format is {version!r}, not {FORMAT}")
        case {"format": _, "sha256": digest, "values": dict(values)} if digest == _digest(values):
            return values
    raise ValueError("its checksum is wrong")


def _replace(path: Path, data: bytes) -> None:
    draft = path.with_name(f".{path.name}.new")
    with draft.open("wb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())
    draft.replace(path)
    _flush_folder(path.parent)


def _flush_folder(folder: Path) -> None:
    if os.name == "posix":
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)
