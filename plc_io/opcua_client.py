"""A blocking, thread-safe OPC UA client that follows a set of variables and reconnects by itself."""

import asyncio
import logging
import math
import threading
import time
from collections.abc import Callable, Coroutine, Iterable
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self, TypeVar

from asyncua import Client, Node, ua
from asyncua.crypto.security_policies import SecurityPolicyBasic256Sha256
from asyncua.ua.uaerrors import BadUserAccessDenied, UaError

from plc_io.opcua_common import (
    HEARTBEAT,
    KEPT_CHANGES,
    NAMESPACE,
    LinkError,
    Login,
    LoginError,
    Value,
    host_of,
    make_certificate,
)

FRESH_S = 3
CONNECT_S = 20
CALL_S = 600
"""A call ends sooner, with `LinkError`, if the heartbeat stops."""
_FAULTS = (OSError, TimeoutError, ValueError, UaError, LinkError)
_T = TypeVar("_T")


class StationClient:
    """It keeps two connections. The server takes one connection's requests in turn, so on a single one a
    long call would hold up the heartbeat.
    """

    def __init__(self, endpoint: str, login: Login | None = None, follow: Iterable[str] = ()) -> None:
        """Connects, or raises `LinkError`."""
        host_of(endpoint)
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
        self.on_change: Callable[[str, Value], None] = lambda id, value: None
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

    def call(self, method: str, *arguments: str) -> list[Any]:
        """After a `LinkError` it is not known whether the call had its effect. It is never repeated."""
        client = self._connected()
        owner = self._node(client, method.rpartition("/")[0])
        return list(self._wait(owner.call_method(self._node(client, method).nodeid, *arguments)))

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
        with TemporaryDirectory() as folder:
            async with asyncio.timeout(CONNECT_S):
                calling, listening = await self._open(Path(folder)), await self._open(Path(folder))
                namespaces = await calling.get_namespace_array()
                if NAMESPACE not in namespaces:
                    raise LinkError("the server there is not Routelock's")
                self._index, self._values, self._client = namespaces.index(NAMESPACE), {}, calling
                subscription = await listening.create_subscription(50, self)
                nodes = [self._node(listening, id) for id in self._followed]
                await subscription.subscribe_data_change(nodes, queuesize=KEPT_CHANGES)
        self._since = time.monotonic()

    async def _open(self, folder: Path) -> Client:
        # The library's own watchdog would take a long call for a dead server.
        client = Client(self._endpoint, timeout=CALL_S, watchdog_intervall=CALL_S)
        self._connections.append(client)
        modes = {each.SecurityMode for each in await client.connect_and_get_server_endpoints()}
        if self._login is None:
            if ua.MessageSecurityMode.None_ not in modes:
                raise LoginError("the server needs a login")
        elif ua.MessageSecurityMode.SignAndEncrypt not in modes:
            raise LoginError("the server offers no encryption, so no password is sent to it")
        else:
            client.set_user(self._login.user)
            client.set_password(self._login.password)
            files = await make_certificate(folder, client.application_uri)
            await client.set_security(SecurityPolicyBasic256Sha256, *files)
        try:
            await client.connect()
        except BadUserAccessDenied:
            raise LoginError("the server refuses the login") from None
        return client

    async def _drop(self) -> None:
        dropped, self._connections, self._client, self._beat = self._connections, [], None, -math.inf
        for client in dropped:
            with suppress(*_FAULTS):
                await asyncio.wait_for(client.disconnect(), 1)
            with suppress(*_FAULTS):
                client.disconnect_socket()

    async def _watch(self) -> None:
        """A subscription can die in silence, so a missing heartbeat means a new client."""
        while True:
            await asyncio.sleep(FRESH_S)
            if time.monotonic() - max(self._beat, self._since) > 2 * FRESH_S:
                await self._drop()
                with suppress(*_FAULTS):
                    await self._connect()

    def datachange_notification(self, node: Node, value: Any, data: Any) -> None:
        id, good = str(node.nodeid.Identifier), data.monitored_item.Value.StatusCode.is_good()
        self._values[id] = value if good else None
        if good and id == HEARTBEAT:
            self._beat = time.monotonic()
        elif good:
            self.on_change(id, value)
