"""The gate of a runtime in service (S4.7.6-access).

- A client needs a trusted certificate, and a user's name and password.
- Only a trusted client's failures count, so a stranger can neither guess nor lock anyone out.
- A lock-out bars new logins only: it must not take the station from the operator on duty.
- The folder is read at each decision, so a change holds at once. If it is unreadable, nobody is let in.
"""

from functools import cached_property
from pathlib import Path

from plc_io.opcua_common import Login
from plc_io.opcua_gate import RefusalError, Role
from plc_io.opcua_identity import Identity
from runtime.access.folder import AccessFolder
from runtime.access.trust import TrustList, unfit
from runtime.access.users import MAX_FAILURES, Failures, Scrypt, User, Users
from runtime.commands import speaks_for
from runtime.errors import InputError


class FolderGate:
    def __init__(self, data: Path) -> None:
        """Makes the server's certificate if there is none. Raises `InputError` if the folder is unusable."""
        self._folder = AccessFolder(data)
        self._identity = self._folder.identity()
        self.users = Users(data)
        self.trust = TrustList(data)
        self.users.read()

    @cached_property
    def _failures(self) -> Failures:
        """Read at the first login, when a server that stood by has taken over from the one before."""
        return Failures(self._folder.data)

    def identity(self) -> Identity:
        return self._identity

    def admits(self, login: Login, certificate: bytes) -> bool:
        if not self.trust.trusts(certificate):
            self.trust.set_aside(certificate)
            raise RefusalError("the certificate is not trusted", "untrusted")
        if (fault := unfit(certificate)) is not None:
            raise RefusalError(fault, "untrusted")
        try:
            user = self.users.read().get(login.user)
        except InputError as error:
            raise RefusalError(str(error)) from None
        if user is None:
            Scrypt.unmatchable().matches(login.password)  # takes as long as for a user who exists
            raise RefusalError("there is no such user")
        if self._failures.locked(user):
            raise RefusalError("the user is locked out")
        if user.scrypt.matches(login.password):
            self._failures.clear(user)
            return True
        self._failures.add(user)
        if self._failures.locked(user):
            raise RefusalError(f"wrong password, {MAX_FAILURES} times in a row", "locked_out")
        raise RefusalError("wrong password")

    def standing(self, user: str, certificate: bytes) -> str | None:
        """The salt, which is new with each password."""
        found = self._user(user)
        return found.scrypt.salt if found and self.trust.trusts(certificate) else None

    def allows(self, user: str, role: Role) -> bool:
        found = self._user(user)
        return found is not None and (role == Role.VIEWER or role in found.roles)

    def speaks_for(self, person: str, post: str) -> bool:
        """Whoever a delegate names has the delegate's posts."""
        found = self._user(person.partition("/")[0])
        return found is not None and speaks_for(found.posts, post)

    def _user(self, name: str) -> User | None:
        try:
            return self.users.read().get(name)
        except InputError:
            return None
