"""Who may use the OPC UA server."""

import hmac
import itertools
from contextvars import ContextVar
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from asyncua import Server, ua
from asyncua.crypto.permission_rules import SimpleRoleRuleset, User, UserRole
from asyncua.server.user_managers import UserManager

from plc_io.opcua_common import Login, make_certificate

caller: ContextVar[str | None] = ContextVar("caller", default=None)
"""The person whose request is being served; asyncua does not tell methods."""


class _Users(UserManager):
    """Nobody is an administrator. Without a login, each session is a person of its own."""

    def __init__(self, login: Login | None) -> None:
        self._login = login
        self._sessions = itertools.count(1)

    def get_user(
        self, iserver: Any, username: str | None = None, password: str | None = None, certificate: Any = None
    ) -> User | None:
        if self._login is None:
            return User(UserRole.User, f"anonymous {next(self._sessions)}")
        right = hmac.compare_digest((password or "").encode(), self._login.password.encode())
        return User(UserRole.User, username) if right and username == self._login.user else None


class _Rules(SimpleRoleRuleset):
    def check_validity(self, user: User, action_type_id: Any, body: Any) -> bool:
        caller.set(user.name)
        return bool(super().check_validity(user, action_type_id, body))  # type: ignore[no-untyped-call]


async def guarded_server(login: Login | None) -> Server:
    """With a login, the server signs and encrypts; without, it is open to anyone who can reach it."""
    server = Server(user_manager=_Users(login))
    await server.init()
    await server.set_application_uri(uri := "urn:routelock:server")
    server.set_server_name("Routelock")
    rules = _Rules()  # type: ignore[no-untyped-call]
    if login is None:
        server.set_security_policy([ua.SecurityPolicyType.NoSecurity], rules)
        server.set_identity_tokens([ua.AnonymousIdentityToken])
        return server
    with TemporaryDirectory() as folder:
        certificate, key = await make_certificate(Path(folder), uri)
        await server.load_certificate(certificate)
        await server.load_private_key(key)
    server.set_security_policy([ua.SecurityPolicyType.Basic256Sha256_SignAndEncrypt], rules)
    server.set_identity_tokens([ua.UserNameIdentityToken])
    return server
