"""Who may use the OPC UA server. A `Gate` decides; the rest holds asyncua to its decisions."""

import hmac
import itertools
import secrets
from contextvars import ContextVar
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Protocol

from asyncua import Server, ua
from asyncua.common.utils import ServiceError
from asyncua.crypto.permission_rules import SimpleRoleRuleset, User, UserRole
from asyncua.server.internal_server import InternalServer
from asyncua.server.internal_session import InternalSession
from asyncua.server.user_managers import UserManager

from plc_io.opcua_common import Login, make_certificate

MAX_CONNECTIONS = 100
MAX_MESSAGE_BYTES = 4 * 2**20

caller: ContextVar[str | None] = ContextVar("caller", default=None)
"""The person whose request is being served; asyncua does not tell methods."""


class Gate(Protocol):
    """It is pickled into the server's process, and may keep state there, such as failed logins."""

    def admits(self, login: Login, certificate: bytes) -> bool:
        """The certificate, in DER, is the one that secures the channel, whatever the client declares."""
        ...

    def allows(self, user: str, method: str) -> bool:
        """Whether an admitted user may call the method with that id. Anyone admitted may read."""
        ...


@dataclass(frozen=True)
class SharedPassword:
    """One password for the user, and for each of `Login.colleague`. Any certificate will do."""

    login: Login

    def admits(self, login: Login, certificate: bytes) -> bool:
        right = hmac.compare_digest(login.password.encode(), self.login.password.encode())
        return right and login.user.partition("/")[0] == self.login.user

    def allows(self, user: str, method: str) -> bool:
        return True


class _Users(UserManager):
    """Nobody is an administrator. Without a gate, each session is a person of its own."""

    def __init__(self, gate: Gate | None) -> None:
        self._gate = gate
        self._sessions = itertools.count(1)

    def get_user(
        self, iserver: Any, username: str | None = None, password: str | None = None, certificate: Any = None
    ) -> User | None:
        if self._gate is None:
            return User(UserRole.User, f"anonymous {next(self._sessions)}")
        # asyncua opens a plain channel even if no endpoint offers one. Such a channel has no certificate.
        if certificate and username and self._gate.admits(Login(username, password or ""), certificate):
            return User(UserRole.User, username)
        return None


class _Rules(SimpleRoleRuleset):
    def check_validity(self, user: User, action_type_id: Any, body: Any) -> bool:
        caller.set(user.name)
        return bool(super().check_validity(user, action_type_id, body))  # type: ignore[no-untyped-call]


class _Core(InternalServer):
    def register_external_session(self, session: InternalSession) -> None:
        """A session's token lets another channel take it up, so it must be secret; asyncua's just count."""
        session.auth_token = ua.NodeId(ua.ByteString(secrets.token_bytes(32)))
        super().register_external_session(session)

    def register_server(self, server: Any, conf: Any = None) -> None:
        """This is no discovery server, and asyncua would ask for no login."""
        raise ServiceError(ua.StatusCodes.BadServiceUnsupported)


async def guarded_server(gate: Gate | None) -> Server:
    """With a gate, the server signs and encrypts; without, it is open to anyone who can reach it."""
    server = Server(_Core(_Users(gate)))
    server.iserver.max_connections = MAX_CONNECTIONS
    server.limits.max_message_size = MAX_MESSAGE_BYTES
    server.limits.max_chunk_count = MAX_MESSAGE_BYTES // server.limits.max_recv_buffer + 1
    await server.init()
    await server.set_application_uri(uri := "urn:routelock:server")
    server.set_server_name("Routelock")
    rules = _Rules()  # type: ignore[no-untyped-call]
    if gate is None:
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
