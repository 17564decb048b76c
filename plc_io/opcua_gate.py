"""Who may use the OPC UA server. A `Gate` decides; the `Door` asks it, and reports what came of it."""

import asyncio
import hmac
import itertools
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime
from enum import StrEnum
from typing import Literal, NamedTuple, Protocol
from weakref import WeakValueDictionary

from plc_io.opcua_common import Login
from plc_io.opcua_identity import SERVER_URI, Identity, fingerprint

MAX_REPORTS = 20
REPORTS_S = 10
"""Refusals beyond `MAX_REPORTS` in this time are only counted, so that a flood cannot fill a journal."""
REFUSAL_PAUSE_S = 0.2
_MAX_NAME = 64

AccessKind = Literal["login", "refused", "untrusted", "locked_out", "denied", "revoked", "unreported"]


class Role(StrEnum):
    """Each may read. Beyond that, none includes another."""

    VIEWER = "viewer"
    OPERATOR = "operator"
    MAINTAINER = "maintainer"
    ENGINEER = "engineer"
    DELEGATE = "delegate"


class AccessEvent(NamedTuple):
    """`user` is as the client gave it, `peer` its address, and `certificate` its channel's fingerprint."""

    at: datetime
    kind: AccessKind
    user: str
    peer: str
    certificate: str
    detail: str


class RefusalError(Exception):
    """The text is for the record; the client learns only whether its certificate was at fault."""

    def __init__(self, detail: str, kind: AccessKind = "refused") -> None:
        super().__init__(detail)
        self.kind = kind


class Gate(Protocol):
    """It is pickled into the server's process, and may keep state there, such as failed logins.

    A certificate, in DER, is the one that secures the channel, whatever the client declares.
    """

    def identity(self) -> Identity: ...

    def admits(self, login: Login, certificate: bytes) -> bool:
        """May be slow: it runs on a thread, one login at a time. May raise `RefusalError` to say why not."""
        ...

    def standing(self, user: str, certificate: bytes) -> str | None:
        """A session lasts only while this stays what it was at the login."""
        ...

    def allows(self, user: str, role: Role) -> bool:
        """Whether an admitted user may call a method that needs the role."""
        ...


@dataclass(frozen=True)
class SharedPassword:
    """One password for the user, and for each of `Login.colleague`. Any certificate will do."""

    login: Login

    def identity(self) -> Identity:
        return Identity.fresh(SERVER_URI)

    def admits(self, login: Login, certificate: bytes) -> bool:
        right = hmac.compare_digest(login.password.encode(), self.login.password.encode())
        return right and login.user.partition("/")[0] == self.login.user

    def standing(self, user: str, certificate: bytes) -> str | None:
        return ""

    def allows(self, user: str, role: Role) -> bool:
        return True


@dataclass(eq=False)
class Visitor:
    """Whoever is at the far end of one connection. `locales` are the languages asked for, best first."""

    user: str
    peer: str
    certificate: bytes
    locales: tuple[str, ...] = ()
    standing: str | None = None


class Door:
    """Without a gate all come in, and each session is a person of its own."""

    def __init__(self, gate: Gate | None, report: Callable[[AccessEvent], object]) -> None:
        self.gate = gate
        self._report = report
        self._checker = ThreadPoolExecutor(1)
        self._queues: WeakValueDictionary[object, asyncio.Lock] = WeakValueDictionary()
        self._sessions = itertools.count(1)
        self._refusals = 0

    async def admit(self, visitor: Visitor, password: str) -> None:
        """Raises `RefusalError`."""
        if self.gate is None:
            visitor.user = f"anonymous {next(self._sessions)}"
            return
        loop = asyncio.get_running_loop()
        # Certificates take turns, and so do the users of each, so that a flood waits behind itself.
        of_user = self._queues.setdefault((visitor.certificate, visitor.user), asyncio.Lock())
        of_certificate = self._queues.setdefault(visitor.certificate, asyncio.Lock())
        try:
            async with of_user, of_certificate:
                await loop.run_in_executor(self._checker, self._check, self.gate, visitor, password, loop)
        except RefusalError:
            await asyncio.sleep(REFUSAL_PAUSE_S)
            raise
        self.report("login", visitor)

    def _check(self, gate: Gate, visitor: Visitor, password: str, loop: asyncio.AbstractEventLoop) -> None:
        """A refusal is reported from here, so that it is not lost if the client hangs up first."""
        try:
            # asyncua opens a plain channel even if no endpoint offers one. Such a channel has no certificate.
            if not visitor.certificate:
                raise RefusalError("the channel is not encrypted")
            visitor.standing = gate.standing(visitor.user, visitor.certificate)
            if not gate.admits(Login(visitor.user, password), visitor.certificate):
                raise RefusalError("wrong user or password")
        except RefusalError as refusal:
            loop.call_soon_threadsafe(self.report, refusal.kind, visitor, str(refusal))
            raise

    def stands(self, visitor: Visitor) -> bool:
        if self.gate is None:
            return True
        now = self.gate.standing(visitor.user, visitor.certificate)
        return now is not None and now == visitor.standing

    def allows(self, visitor: Visitor, role: Role, method: str) -> bool:
        allowed = self.gate is None or self.gate.allows(visitor.user, role)
        if not allowed:
            self.report("denied", visitor, f"{method} needs the role {role}")
        return allowed

    def report(self, kind: AccessKind, visitor: Visitor, detail: str = "") -> None:
        if kind in ("refused", "untrusted", "denied"):
            if not self._refusals:
                asyncio.get_running_loop().call_later(REPORTS_S, self.sum_up)
            self._refusals += 1
            if self._refusals > MAX_REPORTS:
                return
        user = "".join(letter if letter.isprintable() else "?" for letter in visitor.user[:_MAX_NAME])
        known_by = fingerprint(visitor.certificate) if visitor.certificate else ""
        self._report(AccessEvent(datetime.now(UTC), kind, user, visitor.peer, known_by, detail))

    def sum_up(self) -> None:
        more, self._refusals = self._refusals - MAX_REPORTS, 0
        if more > 0:
            self._report(AccessEvent(datetime.now(UTC), "unreported", "", "", "", f"{more} more refusals"))
