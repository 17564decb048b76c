"""What the operating system is asked for: the data folder to ourselves, and systemd's watchdog."""

import fcntl
import os
import socket
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from runtime.errors import InputError


@contextmanager
def locked(data: Path) -> Iterator[None]:
    """The lock ends with the process, however that ends, and needs no room on the disk."""
    try:
        data.mkdir(0o700, parents=True, exist_ok=True)
        descriptor = os.open(data, os.O_RDONLY | os.O_DIRECTORY)
    except OSError as error:
        raise InputError(f"cannot be used as a data folder: {error.strerror}", source=str(data)) from None
    try:
        try:
            fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            raise InputError("another runtime is using this data folder", source=str(data)) from None
        yield
    finally:
        os.close(descriptor)


def notify(state: str) -> None:
    """As sd_notify(3) does. It never waits, and outside systemd it does nothing."""
    if address := os.environ.get("NOTIFY_SOCKET"):
        with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as link:
            link.setblocking(False)
            link.sendto(state.encode(), f"\0{address[1:]}" if address.startswith("@") else address)
