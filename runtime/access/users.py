"""Named users, their roles and their failed logins.

Administrators alone write `users.json`, and the server alone `failures.json`, so neither undoes the other.
"""

import hashlib
import hmac
import os
import re
import secrets
import time
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from plc_io.opcua_gate import Role
from runtime.access.folder import AccessFolder
from runtime.errors import InputError, did_you_mean
from runtime.files import decode, read_bytes

MIN_PASSWORD = 8
MAX_PASSWORD = 1000
MAX_FAILURES = 5
LOCK_S = 15 * 60
"""That many failures in a row within this time lock a user out, for this time again."""
SCRYPT_PASSES = 5

_Hex = Annotated[str, Field(pattern=r"^([0-9a-f]{2}){16,64}$")]


class _Data(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class Scrypt(_Data):
    """A password's hash. Each keeps its own cost, so that a later release can raise it."""

    n: Literal[16384, 32768, 65536, 131072] = 16384
    r: Literal[8] = 8
    p: int = Field(ge=1, le=16)
    salt: _Hex
    hash: _Hex

    @classmethod
    def unmatchable(cls) -> Self:
        return cls(p=SCRYPT_PASSES, salt=secrets.token_hex(16), hash=secrets.token_hex(32))

    @classmethod
    def of(cls, password: str) -> Self:
        if not MIN_PASSWORD <= len(password) <= MAX_PASSWORD or not password.isprintable():
            raise InputError(f"a password has {MIN_PASSWORD} to {MAX_PASSWORD} printable characters")
        blank = cls.unmatchable()
        return blank.model_copy(update={"hash": blank._derive(password)})

    def matches(self, password: str) -> bool:
        return hmac.compare_digest(self._derive(password[: MAX_PASSWORD + 1]), self.hash)

    def _derive(self, password: str) -> str:
        secret = unicodedata.normalize("NFKC", password).encode(errors="replace")
        salt = bytes.fromhex(self.salt)
        return hashlib.scrypt(secret, salt=salt, n=self.n, r=self.r, p=self.p, maxmem=2**28, dklen=32).hex()


class User(_Data):
    """Failed logins count against a `slate`; unlocking gives the user a clean one.

    An operator commands at the `posts`, or with none at the station operator's desk.
    """

    roles: tuple[Role, ...] = Field(min_length=1)
    scrypt: Scrypt
    slate: str
    posts: tuple[str, ...] = ()


class _UsersFile(_Data):
    format: Literal[1]
    users: dict[str, User]


class _FailuresFile(_Data):
    format: Literal[1]
    times: dict[str, list[float]]


class Users:
    """All its methods raise `InputError`."""

    def __init__(self, data: Path) -> None:
        self._folder = AccessFolder(data)
        self.path = self._folder.path / "users.json"
        self._known: tuple[bytes | None, dict[str, User]] = (None, {})

    def read(self) -> dict[str, User]:
        """As the file is now. Until one is added there is no user."""
        if not os.path.lexists(self.path) and not _barred(self._folder.path):
            return {}
        content, known = read_bytes(self.path), self._known
        if content != known[0]:
            try:
                users = _UsersFile.model_validate_json(decode(content, str(self.path))).users
            except ValidationError as error:
                first = error.errors()[0]
                place = "".join(f"{part}: " for part in first["loc"])
                raise InputError(f"{place}{first['msg']}", source=str(self.path)) from None
            known = self._known = (content, users)
        return dict(known[1])

    def add(self, name: str, roles: Iterable[Role], password: str, posts: Iterable[str] = ()) -> None:
        if not re.fullmatch(r"\w[\w.@-]{0,63}", name):
            raise InputError(f"{name!r} is no name for a user: use up to 64 letters, digits and _ . @ -")
        user = User(
            roles=_ordered(roles), scrypt=Scrypt.of(password), slate=secrets.token_hex(8), posts=_posts(posts)
        )
        with self._edited() as users:
            if name in users:
                raise InputError(f"there is already a user {name}", source=str(self.path))
            users[name] = user

    def remove(self, name: str) -> None:
        with self._edited(name) as users:
            del users[name]

    def set_roles(self, name: str, roles: Iterable[Role]) -> None:
        self._change(name, roles=_ordered(roles))

    def set_posts(self, name: str, posts: Iterable[str]) -> None:
        self._change(name, posts=_posts(posts))

    def set_password(self, name: str, password: str) -> None:
        self._change(name, scrypt=Scrypt.of(password), slate=secrets.token_hex(8))

    def unlock(self, name: str) -> None:
        self._change(name, slate=secrets.token_hex(8))

    def _change(self, name: str, **changes: object) -> None:
        with self._edited(name) as users:
            users[name] = users[name].model_copy(update=changes)

    @contextmanager
    def _edited(self, name: str | None = None) -> Iterator[dict[str, User]]:
        with self._folder.locked():
            users = self.read()
            if name is not None and name not in users:
                raise InputError(f"there is no user {name}{did_you_mean(name, users)}", source=str(self.path))
            yield users
            text = _UsersFile(format=1, users=dict(sorted(users.items()))).model_dump_json(indent=2)
            self._folder.write(self.path, f"{text}\n".encode())


class Failures:
    """Kept in memory, so that a full disk lifts no lock-out, and in a file, so that a restart lifts none."""

    def __init__(self, data: Path) -> None:
        self._folder = AccessFolder(data)
        self._path = self._folder.path / "failures.json"
        self._times: dict[str, list[float]] = {}
        with suppress(InputError, ValidationError):
            self._times = _FailuresFile.model_validate_json(read_bytes(self._path)).times

    def locked(self, user: User) -> bool:
        times = self._times.get(user.slate, [])
        return len(times) >= MAX_FAILURES and _recent(times[-1])

    def add(self, user: User) -> None:
        self._times[user.slate] = [*filter(_recent, self._times.get(user.slate, [])), time.time()]
        self._save()

    def clear(self, user: User) -> None:
        if self._times.pop(user.slate, None):
            self._save()

    def _save(self) -> None:
        self._times = {slate: times for slate, times in self._times.items() if any(map(_recent, times))}
        with suppress(InputError):
            self._folder.write(
                self._path, _FailuresFile(format=1, times=self._times).model_dump_json().encode()
            )


def _recent(at: float) -> bool:
    """Either way, so that a clock that is set back does not make a lock-out last for years."""
    return abs(time.time() - at) < LOCK_S


def _barred(folder: Path) -> bool:
    return os.path.lexists(folder) and not os.access(folder, os.X_OK)


def _posts(posts: Iterable[str]) -> tuple[str, ...]:
    given = tuple(dict.fromkeys(posts))
    for post in given:
        if not post or post != post.strip() or not post.isprintable():
            raise InputError(f"{post!r} is no name of a post")
    return given


def _ordered(roles: Iterable[Role]) -> tuple[Role, ...]:
    given = set(map(Role, roles))
    if not given:
        raise InputError("a user needs a role")
    return tuple(role for role in Role if role in given)
