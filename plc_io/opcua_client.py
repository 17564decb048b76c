"""A blocking, thread-safe OPC UA client that follows a set of variables and reconnects by itself."""

import asyncio
import logging
import math
import threading
import time
from collections.abc import Callable, Coroutine, Iterable
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from typing import Any, Self, TypeVar

from asyncua import Client, Node, ua
from asyncua.common.methods import call_method_full
from asyncua.crypto.security_policies import SecurityPolicyBasic256Sha256
from asyncua.crypto.uacrypto import CertProperties, der_from_x509, x509_from_der
from asyncua.ua.uaerrors import BadCertificateUntrusted, BadUserAccessDenied, UaError

from plc_io.opcua_common import (
    FOR,
    HEARTBEAT,
    KEPT_CHANGES,
    MAX_UPLOAD_BYTES,
    NAMESPACE,
    UPLOAD,
    Argument,
    LinkError,
    Login,
    LoginError,
    Value,
    host_of,
)
from plc_io.opcua_identity import Identity, fingerprint, plain_fingerprint

FRESH_S = 3
CONNECT_S = 20
CALL_S = 600
"""A call ends sooner, with `LinkError`, if the heartbeat stops."""
WATCH_S = 0.25
REFUSED_S = 300
"""After a refused password it waits so long that its retries alone lock nobody out."""
PIECE_BYTES = 2**19
_FAULTS = (OSError, TimeoutError, ValueError, UaError, LinkError)
_T = TypeVar("_T")


class _PasswordError(LoginError):
    pass


class StationClient:
    """It keeps two connections. The server takes one connection's requests in turn, so on a single one a
    long call would hold up the heartbeat.
    """

    def __init__(
        self,
        endpoint: str,
        login: Login | None = None,
        follow: Iterable[str] = (),
        *,
        identity: Identity | None = None,
        pin: str | None = None,
        on_change: Callable[[str, Value], None] = lambda id, value: None,
    ) -> None:
        """Connects, or raises `LinkError`.

        Without an `identity` it makes one for the occasion. With `pin`, the fingerprint of the server's
        certificate, it logs in to no other server.
        """
        host_of(endpoint)
        if pin is not None and login is None:
            raise LoginError("a server can be pinned only with a login")
        self._identity = identity or (Identity.fresh() if login else None)
        self._pin = pin
        self._uploading = threading.Lock()
        logging.getLogger("asyncua").setLevel(logging.CRITICAL)
        self._endpoint = endpoint
        self._login = login
        self._followed = [*follow, HEARTBEAT]
        self._values: dict[str, Value | None] = {}
        self._beat = -math.inf
        self._connections: list[Client] = []
        self._client: Client | None = None
        self._since = 0.0
        self._watching: Future[None] | None = None
        self._index = 0
        self.on_change = on_change
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        try:
            self._wait(self._connect())
        except BaseException:
            self.close()
            raise
        self._watching = asyncio.run_coroutine_threadsafe(self._watch(), self._loop)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def fresh(self) -> bool:
        """Whether the server's heartbeat has been seen lately. Without it, the values are not to be shown."""
        return time.monotonic() - self._beat < FRESH_S

    def values(self) -> dict[str, Value | None]:
        """None stands for a value whose status is bad."""
        return self._values.copy()

    def read(self, id: str) -> Value:
        return self.read_all(id)[0]

    def read_all(self, *ids: str) -> list[Value]:
        """In one request. A value whose status is bad raises `LinkError`."""
        client = self._connected()
        found: list[Any] = self._wait(client.read_attributes([self._node(client, id) for id in ids]))
        values = []
        for id, data in zip(ids, found, strict=True):
            if not data.StatusCode.is_good():
                raise LinkError(f"{id} cannot be read ({data.StatusCode.name})")
            values.append(data.Value.Value)
        return values

    def call(self, method: str, *arguments: Argument, person: str | None = None) -> list[Any]:
        """After a `LinkError` it is not known whether the call had its effect. It is never repeated.

        A user with the role `delegate` may name the `person` for whom it acts.
        """
        if person is not None:
            method, arguments = f"{FOR}/{method}", (*arguments, person)
        client = self._connected()
        owner = self._node(client, method.rpartition("/")[0])
        given = [ua.Variant(a, ua.VariantType.String) if isinstance(a, list) else a for a in arguments]
        result = self._wait(call_method_full(owner, self._node(client, method).nodeid, *given))
        return list(result.OutputArguments)

    def upload(self, method: str, data: bytes, *further: Argument, person: str | None = None) -> list[Any]:
        """Calls a method whose first argument is a ByteString, which is sent ahead in pieces."""
        if len(data) > MAX_UPLOAD_BYTES:
            raise LinkError(f"{len(data):,} bytes are more than the limit of {MAX_UPLOAD_BYTES:,}")
        called = method if person is None else f"{FOR}/{method}"
        with self._uploading:
            for offset in range(0, len(data) or 1, PIECE_BYTES):
                self.call(UPLOAD, called, len(data), offset, data[offset : offset + PIECE_BYTES])
            return self.call(method, b"", *further, person=person)

    def close(self) -> None:
        async def end() -> None:
            if self._watching is not None:
                self._watching.cancel()
            await self._drop()
            while others := asyncio.all_tasks() - {asyncio.current_task()}:
                for task in others:
                    task.cancel()
                await asyncio.wait(others, timeout=0.1)

        if self._loop.is_closed():
            return
        self._wait(end())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def _wait(self, work: Coroutine[Any, Any, _T]) -> _T:
        try:
            return asyncio.run_coroutine_threadsafe(work, self._loop).result()
        except LinkError:
            raise
        except (TimeoutError, CancelledError):
            raise LinkError("the server does not answer") from None
        except BadUserAccessDenied:
            raise LinkError("the user may not do this (BadUserAccessDenied)") from None
        except ConnectionRefusedError:
            raise LinkError("no server listens there") from None
        except _FAULTS as error:
            raise LinkError(str(error) or type(error).__name__) from None

    def _connected(self) -> Client:
        if (client := self._client) is None:
            raise LinkError("there is no connection")
        return client

    def _node(self, client: Client, id: str) -> Node:
        return client.get_node(ua.NodeId(ua.String(id), ua.Int16(self._index)))

    async def _connect(self) -> None:
        async with asyncio.timeout(CONNECT_S):
            calling, listening = await self._open(), await self._open()
            namespaces = await calling.get_namespace_array()
            if NAMESPACE not in namespaces:
                raise LinkError("the server there is not Routelock's")
            self._index, self._values, self._client = namespaces.index(NAMESPACE), {}, calling
            subscription = await listening.create_subscription(50, self)
            nodes = [self._node(listening, id) for id in self._followed]
            await subscription.subscribe_data_change(nodes, queuesize=KEPT_CHANGES)
        self._since = time.monotonic()

    async def _open(self) -> Client:
        # The library's own watchdog would take a long call for a dead server.
        client = Client(self._endpoint, timeout=CALL_S, watchdog_intervall=CALL_S)
        self._connections.append(client)
        offered = {each.SecurityMode: each for each in await client.connect_and_get_server_endpoints()}
        if self._login is None or self._identity is None:
            if ua.MessageSecurityMode.None_ not in offered:
                raise LoginError("the server needs a login")
            await client.connect()
            return client
        if (secure := offered.get(ua.MessageSecurityMode.SignAndEncrypt)) is None:
            raise LoginError("the server offers no encryption, so no password is sent to it")
        ours = self._identity
        theirs = der_from_x509(x509_from_der(secure.ServerCertificate))  # type: ignore[no-untyped-call]
        if self._pin is not None and fingerprint(theirs) != plain_fingerprint(self._pin):
            raise LoginError(f"the server's certificate is {fingerprint(theirs)}, not {self._pin}")
        client.application_uri = ours.uri
        client.set_user(self._login.user)
        client.set_password(self._login.password)
        key = CertProperties(ours.key, "pem")
        await client.set_security(SecurityPolicyBasic256Sha256, ours.certificate, key, None, theirs)
        try:
            await client.connect()
        except BadUserAccessDenied:
            raise _PasswordError("the server refuses the login") from None
        except BadCertificateUntrusted:
            raise LoginError(f"the server does not trust the certificate {ours.fingerprint}") from None
        return client

    async def _drop(self) -> None:
        dropped, self._connections, self._client, self._beat = self._connections, [], None, -math.inf
        for client in dropped:
            with suppress(*_FAULTS):
                await asyncio.wait_for(client.disconnect(), 1)
            with suppress(*_FAULTS):
                client.disconnect_socket()

    async def _watch(self) -> None:
        """A subscription can die in silence, so a missing heartbeat too means a new client."""
        while True:
            await asyncio.sleep(WATCH_S)
            if self._hung_up() or time.monotonic() - max(self._beat, self._since) > 2 * FRESH_S:
                await self._drop()
                try:
                    await self._connect()
                except _FAULTS as fault:
                    await self._drop()
                    if isinstance(fault, LinkError):
                        await asyncio.sleep(REFUSED_S if isinstance(fault, _PasswordError) else FRESH_S)

    def _hung_up(self) -> bool:
        protocol = self._client and self._client.uaclient.protocol
        return not protocol or protocol.transport is None or protocol.transport.is_closing()

    def datachange_notification(self, node: Node, value: Any, data: Any) -> None:
        id, good = str(node.nodeid.Identifier), data.monitored_item.Value.StatusCode.is_good()
        self._values[id] = value if good else None
        if good and id == HEARTBEAT:
            self._beat = time.monotonic()
        elif good:
            self.on_change(id, value)
