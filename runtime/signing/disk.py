"""Writing that survives a power cut, and reading a bundle's file."""

import os
from contextlib import suppress
from pathlib import Path

from runtime.files import read_bytes
from runtime.signing import archive


def read_bundle(path: Path) -> bytes:
    with suppress(OSError):  # reading it tells the cause
        archive.check_size(path.stat().st_size)
    return read_bytes(path, archive.MAX_BYTES)


def sync_folder(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def create(path: Path, data: bytes, mode: int = 0o644) -> None:
    """A new file, which has its mode from the first instant. It never takes the place of another."""
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_EXCL, mode)
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.write(data)
            file.flush()
            os.fsync(descriptor)
    except OSError:
        path.unlink()
        raise


def replace(path: Path, data: bytes) -> None:
    """At any instant the path holds the old content or the new; on return the new is on the disk."""
    draft = path.with_name(f"{path.name}.draft")
    draft.unlink(missing_ok=True)
    create(draft, data)
    draft.replace(path)
    sync_folder(path.parent)
