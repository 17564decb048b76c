"""The OPC UA server's own process: its address space, kept up from a pipe."""

import asyncio
import gc
import itertools
import logging
import os
import signal
from collections.abc import Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import UTC, datetime
from multiprocessing.connection import Connection

from asyncua import ua
from asyncua.ua.uaerrors import UaError

from plc_io.opcua_access import guarded_server
from plc_io.opcua_alarms import Alarms
from plc_io.opcua_calls import Calls
from plc_io.opcua_common import ALARMS
from plc_io.opcua_history import History
from plc_io.opcua_space import Alarm, Change, Space, Update, build, data_value

STALE_S = 2
PORT_S = 10
"""How long a server that stood by waits for the one before it to free the port."""
SCAN_ALARM = "Runtime/ScanStopped"
_SCAN_STOPPED = {
    "en": "the scan has stopped, so no value is up to date",
    "ru": "цикл остановлен, все данные устарели",
}


def serve(space: Space, pipe: Connection, standby: bool) -> None:
    """Sends None once it is ready, then calls and access events; or a text, the reason why it cannot serve.

    On standby it listens only from the first update on. It ends at the last, or when the pipe closes.
    """
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    logging.getLogger("asyncua").setLevel(logging.CRITICAL)
    with suppress(EOFError, OSError):
        asyncio.run(_Service(space.completed(), pipe).run(standby))
    os._exit(0)  # a reader of history that hangs must not keep the process


class _Service:
    """The pipe is used from threads, so that a frozen scan cannot freeze the server."""

    def __init__(self, space: Space, pipe: Connection) -> None:
        self._space = space
        self._pipe = pipe
        self._sender = ThreadPoolExecutor(1)
        self._receiver = ThreadPoolExecutor(1)
        now = datetime.now(UTC)
        first = (Change(0, now, "/".join(path), value) for path, value in space.variables.items())
        self._latest = {change.id: change for change in first}
        self._types = {id: type(change.value) for id, change in self._latest.items()}
        self._stale = False
        self._own_numbers = itertools.count(-1, -1)

    async def run(self, standby: bool) -> None:
        try:
            await self._build()
            gc.freeze()
            if standby:
                self._send(None)
                if not await self._apply(await self._receive()):
                    return
            await self._server.start(PORT_S if standby else 0)
        except (OSError, UnicodeError, UaError) as error:
            self._sender.submit(self._pipe.send, str(error)).result()
            return
        if not standby:
            self._send(None)
        try:
            while await self._apply(await self._next_update()):
                pass
        finally:
            self._calls.shut()
            await self._server.part()
            self._sender.shutdown()

    async def _build(self) -> None:
        space = self._space
        server = self._server = await guarded_server(space.gate, self._send)
        server.set_endpoint(space.endpoint)
        self._calls = Calls(space.methods, server.iserver.door, self._send)
        self._nodes = await build(server, space, self._calls.handler)
        self._alarms = Alarms(server, self._nodes)
        recorded = {self._nodes[id]: self._types[id] for id in space.recorded}
        server.iserver.history_manager = History(server.iserver, space.history, recorded)
        await self._write(self._latest.values())

    def _send(self, message: object) -> None:
        with suppress(RuntimeError):  # once it has shut down
            self._sender.submit(self._pipe.send, message)

    def _receive(self) -> asyncio.Future[Update]:
        return asyncio.get_running_loop().run_in_executor(self._receiver, self._pipe.recv)

    async def _next_update(self) -> Update:
        coming = self._receive()
        await asyncio.wait([coming], timeout=STALE_S)
        if not coming.done():
            await self._turn(stale=True)
        return await coming

    async def _apply(self, update: Update) -> bool:
        """Says whether more are to come."""
        changed = {change.id: change for change in update.changes}
        self._latest |= changed
        if self._stale:
            await self._turn(stale=False, but=changed)
        await self._write(update.changes)
        await self._announce(update.alarms)
        self._calls.answer(update.answers)
        return not update.last

    async def _turn(self, stale: bool, but: Iterable[str] = ()) -> None:
        self._stale, now = stale, datetime.now(UTC)
        self._calls.barred = ua.StatusCodes.BadNoCommunication if stale else None
        await self._announce([Alarm(next(self._own_numbers), now, SCAN_ALARM, stale, _SCAN_STOPPED, 1000)])
        await self._write([self._latest[id]._replace(at=now) for id in self._latest.keys() - set(but)])

    async def _announce(self, alarms: list[Alarm]) -> None:
        for alarm in alarms:
            await self._alarms.announce(alarm)
        if alarms:
            self._latest[ALARMS] = Change(0, alarms[-1].at, ALARMS, self._alarms.listing())
            await self._write([self._latest[ALARMS]])

    async def _write(self, changes: Iterable[Change]) -> None:
        now = datetime.now(UTC)
        for _, at, id, value in changes:
            data = data_value(None if self._stale else value, self._types[id], at, now)
            await self._server.write_attribute_value(self._nodes[id], data)
