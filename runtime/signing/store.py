"""The runtime's own copy of the active bundle.

The folder holds `bundle-SERIAL.zip`, and the record `active`, which names it. A new bundle is written
beside the old one, and the renaming of the new record is the one instant at which it takes over. The
record outlives a refused bundle, so the highest serial is known even then.
"""

import fcntl
import os
import re
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import NamedTuple

from runtime.errors import InputError
from runtime.files import read_bytes
from runtime.signing import disk, keys, rules
from runtime.signing.contents import sha256
from runtime.signing.refusals import Refusal
from runtime.signing.rules import Verified

_RECORD = re.compile(rb"routelock-store 1 ([0-9]{1,10}) ([0-9a-f]{64}) [0-9a-f]{64}\n")


class _Record(NamedTuple):
    serial: int = 0
    digest: str = "0" * 64

    def line(self) -> bytes:
        text = f"routelock-store 1 {self.serial} {self.digest}"
        return f"{text} {sha256(text.encode())}\n".encode()


class Store:
    """Its methods raise only `Refusal`, read the trust folder anew, and may be called from any thread."""

    def __init__(self, folder: Path, trust_folder: Path, station: str) -> None:
        self._folder = folder
        self._record = folder / "active"
        self._trust_folder = trust_folder
        self._station = station

    def admit(self, data: bytes) -> Verified:
        """Checks a bundle that is to follow the active one. Nothing is stored."""
        with self._locked():
            highest = self._read_record().serial
        return self._verify(data, highest)

    def activate(self, verified: Verified) -> None:
        """Checks it once more, since a key may have been revoked or a later bundle activated meanwhile."""
        with _refusing("not_stored"):
            self._make_folder()
        with self._locked():
            old = self._read_record()
            new = self._verify(verified.data, old.serial)
            with _refusing("not_stored"):
                self._switch(old, new)

    def current(self) -> Verified | None:
        """The active bundle, verified again; or None if there has never been one."""
        with self._locked(), _refusing("store_damaged"):
            record = self._read_record()
            if record.serial == 0:
                return None
            data = disk.read_bundle(self._path(record.serial))
        verified = self._verify(data, 0)
        if verified.digest != record.digest:
            raise Refusal("store_swapped", found=verified.digest, expected=record.digest)
        return verified

    def _verify(self, data: bytes, highest: int) -> Verified:
        with _refusing("trust_unusable"):
            trust = keys.read_trust(self._trust_folder)
        return rules.verify(data, trust, self._station, highest)

    def _path(self, serial: int | str) -> Path:
        return self._folder / f"bundle-{serial}.zip"

    def _bundles(self) -> list[Path]:
        return list(self._folder.glob(self._path("*").name + "*"))

    def _make_folder(self) -> None:
        missing = [path for path in (self._folder, *self._folder.parents) if not path.exists()]
        self._folder.mkdir(parents=True, exist_ok=True)
        for path in missing:
            disk.sync_folder(path.parent)

    def _read_record(self) -> _Record:
        with _refusing("store_damaged"):
            if not self._bundles() and not os.path.lexists(self._record):
                return _Record()
            line = read_bytes(self._record)
            match = _RECORD.fullmatch(line)
            if match and (record := _Record(int(match[1]), match[2].decode())).line() == line:
                return record
            raise InputError("not a whole record of format 1", source=str(self._record))

    def _switch(self, old: _Record, new: Verified) -> None:
        if not self._record.exists():
            # No bundle ever lies here without a record, so a lost record cannot pass for a new store.
            disk.replace(self._record, old.line())
        try:
            disk.replace(self._path(new.serial), new.data)
            disk.replace(self._record, _Record(new.serial, new.digest).line())
        except OSError:
            # If only the last sync failed, the record is already the new one.
            if self._read_record() != old:
                disk.replace(self._record, old.line())
            self._keep_only(old.serial)
            raise
        self._keep_only(new.serial)

    def _keep_only(self, serial: int) -> None:
        with suppress(OSError):
            for path in self._bundles():
                if path != self._path(serial):
                    path.unlink()

    @contextmanager
    def _locked(self) -> Iterator[None]:
        with ExitStack() as stack:
            with _refusing("store_damaged"), suppress(FileNotFoundError):
                descriptor = os.open(self._folder, os.O_RDONLY | os.O_DIRECTORY)
                stack.callback(os.close, descriptor)
                fcntl.flock(descriptor, fcntl.LOCK_EX)
                # A process forked meanwhile shares the lock, so closing alone would not free it.
                stack.callback(fcntl.flock, descriptor, fcntl.LOCK_UN)
            yield


@contextmanager
def _refusing(code: str) -> Iterator[None]:
    try:
        yield
    except Refusal:
        raise
    except (InputError, OSError) as error:
        raise Refusal(code, cause=error) from None
