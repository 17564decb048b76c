"""A blocking, thread-safe OPC UA client that follows a set of variables and reconnects by itself."""

import asyncio
import logging
import threading
import time
from collections.abc import Callable, Coroutine, Iterable
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self, TypeVar

from asyncua import Client, Node, ua
from asyncua.crypto.security_policies import SecurityPolicyBasic256Sha256
from asyncua.ua.uaerrors import UaError

from plc_io.opcua_common import HEARTBEAT, NAMESPACE, LinkError, Login, Value, host_of, make_certificate

FRESH_S = 3
CALL_S = 120
_FAULTS = (OSError, TimeoutError, ValueError, UaError)
_T = TypeVar("_T")


class StationClient:
    def __init__(self, endpoint: str, login: Login | None = None, follow: Iterable[str] = ()) -> None:
        """Connects, or raises `LinkError`."""
        host_of(endpoint)
        logging.getLogger("asyncua").setLevel(logging.CRITICAL)
        self._endpoint = endpoint
        self._login = login
        self._followed = [*follow, HEARTBEAT]
        self._values: dict[str, Value | None] = {}
        self._beat = 0.0
        self._client: Client | None = None
        self._index = 0
        self.on_change: Callable[[str, Value], None] = lambda id, value: None
        self._loop = asyncio.new_event_loop()
        self._thread = threading.Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()
        try:
            self._wait(self._connect())
        except LinkError:
            self.close()
            raise
        asyncio.run_coroutine_threadsafe(self._watch(), self._loop)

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
        value: Value = self._wait(self._node(id).read_value())
        return value

    def call(self, method: str, *arguments: str) -> list[Any]:
        owner = self._node(method.rpartition("/")[0])
        return list(self._wait(owner.call_method(self._node(method).nodeid, *arguments)))

    def close(self) -> None:
        async def end() -> None:
            await self._drop()
            others = asyncio.all_tasks() - {asyncio.current_task()}
            for task in others:
                task.cancel()
            await asyncio.gather(*others, return_exceptions=True)

        self._wait(end())
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        self._loop.close()

    def _wait(self, work: Coroutine[Any, Any, _T]) -> _T:
        try:
            return asyncio.run_coroutine_threadsafe(work, self._loop).result()
        except _FAULTS as error:
            raise LinkError(str(error) or type(error).__name__) from None

    def _node(self, id: str) -> Node:
        if self._client is None:
            raise LinkError("there is no connection")
        return self._client.get_node(ua.NodeId(ua.String(id), ua.Int16(self._index)))

    async def _connect(self) -> None:
        # The library's own watchdog would take a long step of the simulated clock for a dead server.
        client = Client(self._endpoint, timeout=CALL_S, watchdog_intervall=CALL_S)
        async with asyncio.timeout(20):
            if self._login is not None:
                client.set_user(self._login.user)
                client.set_password(self._login.password)
                with TemporaryDirectory() as folder:
                    files = await make_certificate(Path(folder), client.application_uri)
                    await client.set_security(SecurityPolicyBasic256Sha256, *files)
            await client.connect()
            self._client = client
            self._index = await client.get_namespace_index(NAMESPACE)
            subscription = await client.create_subscription(50, self)
            await subscription.subscribe_data_change([self._node(id) for id in self._followed], queuesize=50)

    async def _drop(self) -> None:
        client, self._client = self._client, None
        if client is not None:
            with suppress(*_FAULTS):
                await asyncio.wait_for(client.disconnect(), 1)
            with suppress(*_FAULTS):
                client.disconnect_socket()

    async def _watch(self) -> None:
        """A subscription can die in silence, so a missing heartbeat means a new client."""
        while True:
            await asyncio.sleep(FRESH_S)
            if time.monotonic() - self._beat > 2 * FRESH_S:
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
