"""The private folder `access` in a runtime's data folder."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from tempfile import NamedTemporaryFile

from plc_io.opcua_common import LinkError
from plc_io.opcua_identity import SERVER_URI, Identity
from runtime.errors import InputError


class AccessFolder:
    """All in it belongs to the data folder's owner, so the service can read what an administrator wrote."""

    def __init__(self, data: Path) -> None:
        self.data = data.absolute()
        self.path = self.data / "access"

    def identity(self) -> Identity:
        """The server's, made at first use."""
        folder = self.path / "server"
        with self._errors(folder):
            self._make(folder)
            try:
                identity = Identity.kept_in(folder, SERVER_URI)
            except LinkError as error:
                raise InputError(str(error)) from None
            for path in folder.iterdir():
                self._hand_over(path)
        return identity

    def write(self, path: Path, content: bytes) -> None:
        """The whole file or the old one, even after a power cut."""
        with self._errors(path):
            self._make(path.parent)
            with NamedTemporaryFile(dir=path.parent, prefix=".", delete=False) as draft:
                try:
                    draft.write(content)
                    draft.flush()
                    os.fsync(draft.fileno())
                    self._hand_over(Path(draft.name))
                    Path(draft.name).replace(path)
                finally:
                    Path(draft.name).unlink(missing_ok=True)
            self._settle(path.parent)

    def remove(self, path: Path) -> None:
        with self._errors(path), suppress(FileNotFoundError):
            path.unlink()
            self._settle(path.parent)

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Against another administrator's change, which would otherwise undo this one."""
        with self._errors(self.path):
            self._make(self.path)
            with _opened(self.path) as handle:
                fcntl.flock(handle, fcntl.LOCK_EX)
                yield

    def _make(self, folder: Path) -> None:
        self.data.mkdir(parents=True, exist_ok=True)
        for each in (self.path, folder):
            if not each.is_dir():
                each.mkdir(0o700, exist_ok=True)
                self._hand_over(each)

    def _hand_over(self, path: Path) -> None:
        owner = self.data.stat()
        if os.geteuid() == 0 and path.lstat().st_uid != owner.st_uid:
            os.chown(path, owner.st_uid, owner.st_gid, follow_symlinks=False)

    @staticmethod
    def _settle(folder: Path) -> None:
        with _opened(folder) as handle:
            os.fsync(handle)

    @staticmethod
    @contextmanager
    def _errors(path: Path) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror}", source=str(path)) from None


@contextmanager
def _opened(folder: Path) -> Iterator[int]:
    handle = os.open(folder, os.O_RDONLY)
    try:
        yield handle
    finally:
        os.close(handle)
