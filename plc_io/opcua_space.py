"""The OPC UA server's own process: its address space, kept up from a pipe."""

import asyncio
import gc
import itertools
import logging
import signal
import time
from collections.abc import Awaitable, Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from datetime import UTC, datetime
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

from asyncua import Node, Server, ua
from asyncua.ua.uaerrors import UaError

from plc_io.opcua_access import Gate, caller, guarded_server
from plc_io.opcua_common import NAMESPACE, Value

STALE_S = 2
MAX_ARGUMENT_LENGTH = 20_000
_TYPES = {bool: ua.VariantType.Boolean, int: ua.VariantType.Int64, str: ua.VariantType.String}

NodePath = tuple[str, ...]


class Method(NamedTuple):
    """Its inputs are strings."""

    path: NodePath
    inputs: tuple[str, ...]
    outputs: dict[str, type]


class Space(NamedTuple):
    """A node's id is its path, joined with `/`. A variable's first value gives its type."""

    endpoint: str
    gate: Gate | None
    variables: dict[NodePath, Value]
    methods: tuple[Method, ...]


class Call(NamedTuple):
    """`at` is when it reached the server, by `time.monotonic`."""

    number: int
    method: str
    arguments: tuple[str, ...]
    person: str
    at: float


class Change(NamedTuple):
    number: int
    at: datetime
    id: str
    value: Value


class Update(NamedTuple):
    """Changes in order, and the outputs of the calls that are answered once these show."""

    changes: list[Change]
    answers: dict[int, tuple[Value, ...]]


def serve(space: Space, pipe: Connection) -> None:
    """Sends None once it listens, or the reason why it cannot. Ends when the pipe closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    logging.getLogger("asyncua").setLevel(logging.CRITICAL)
    with suppress(EOFError, OSError):
        asyncio.run(_Service(space, pipe).run())


class _Service:
    """The pipe is used from threads, so that a frozen scan cannot freeze the server."""

    def __init__(self, space: Space, pipe: Connection) -> None:
        self._space = space
        self._pipe = pipe
        self._sender = ThreadPoolExecutor(1)
        now = datetime.now(UTC)
        first = (Change(0, now, "/".join(path), value) for path, value in space.variables.items())
        self._latest = {change.id: change for change in first}
        self._stale = False
        self._nodes: dict[str, ua.NodeId] = {}
        self._numbers = itertools.count()
        self._waiting: dict[int, asyncio.Future[tuple[Value, ...]]] = {}

    async def run(self) -> None:
        try:
            server = await guarded_server(self._space.gate)
            server.set_endpoint(self._space.endpoint)
            await self._build(server)
            await self._write(server, self._latest.values())
            await server.start()
        except (OSError, UnicodeError, UaError) as error:
            self._pipe.send(str(error))
            return
        gc.freeze()
        try:
            self._pipe.send(None)
            while True:
                await self._apply(server, await self._next_update(server))
        finally:
            for answer in self._waiting.values():
                answer.cancel()
            await server.stop()

    async def _next_update(self, server: Server) -> Update:
        coming: asyncio.Future[Update] = asyncio.get_running_loop().run_in_executor(None, self._pipe.recv)
        await asyncio.wait([coming], timeout=STALE_S)
        if not coming.done():
            self._stale, now = True, datetime.now(UTC)
            await self._write(server, [change._replace(at=now) for change in self._latest.values()])
        return await coming

    async def _apply(self, server: Server, update: Update) -> None:
        changes = update.changes
        if self._stale:
            self._stale, changed, now = False, {change.id for change in changes}, datetime.now(UTC)
            changes = [
                old._replace(at=now) for id, old in self._latest.items() if id not in changed
            ] + changes
        self._latest |= {change.id: change for change in changes}
        await self._write(server, changes)
        for number, outputs in update.answers.items():
            if not (answer := self._waiting.pop(number)).done():
                answer.set_result(outputs)

    async def _write(self, server: Server, changes: Iterable[Change]) -> None:
        status = _status(ua.StatusCodes.BadNoCommunication if self._stale else ua.StatusCodes.Good)
        now: Any = datetime.now(UTC)
        for _, at, id, value in changes:
            data = ua.DataValue(_variant(value), status, SourceTimestamp=at, ServerTimestamp=now)  # type: ignore[arg-type]
            await server.write_attribute_value(self._nodes[id], data)

    async def _build(self, server: Server) -> None:
        index = await server.register_namespace(NAMESPACE)
        objects: dict[NodePath, Node] = {(): server.nodes.objects}
        taken = {*self._latest, *("/".join(method.path) for method in self._space.methods)}

        def names(path: NodePath, id: str | None = None) -> tuple[Any, Any]:
            node = ua.NodeId(ua.String(id or "/".join(path)), ua.Int16(index))
            return node, ua.QualifiedName(path[-1], index)

        async def parent(path: NodePath) -> Node:
            if (above := path[:-1]) not in objects:
                # An object named `1/Locked` must leave that id to the variable `Locked` of the object `1`.
                id = "/".join(above)
                while id in taken:
                    id += "/"
                taken.add(id)
                objects[above] = await (await parent(above)).add_object(*names(above, id))
            return objects[above]

        for path, value in self._space.variables.items():
            node = await (await parent(path)).add_variable(*names(path), value, _TYPES[type(value)])
            self._nodes["/".join(path)] = node.nodeid
        for method in self._space.methods:
            inputs = [_argument(name, str) for name in method.inputs]
            outputs = [_argument(*output) for output in method.outputs.items()]
            await (await parent(method.path)).add_method(
                *names(method.path), self._handler(method), inputs, outputs
            )

    def _handler(self, method: Method) -> Callable[..., Awaitable[Any]]:
        id, gate, codes = "/".join(method.path), self._space.gate, ua.StatusCodes

        async def handle(_: ua.NodeId, *given: ua.Variant) -> Any:
            person, arguments = caller.get(), tuple(each.Value for each in given)
            if person is None or (gate is not None and not gate.allows(person, id)):
                return _status(codes.BadUserAccessDenied)
            if len(given) != len(method.inputs):
                few = len(given) < len(method.inputs)
                return _status(codes.BadArgumentsMissing if few else codes.BadTooManyArguments)
            checks = [_check(argument) for argument in arguments]
            if not all(check.is_good() for check in checks):
                return ua.CallMethodResult(_status(codes.BadInvalidArgument), checks)
            if self._stale:
                return _status(codes.BadNoCommunication)
            loop, number = asyncio.get_running_loop(), next(self._numbers)
            answer = self._waiting[number] = loop.create_future()
            self._sender.submit(self._pipe.send, Call(number, id, arguments, person, time.monotonic()))
            return [_variant(value) for value in await answer]

        return handle


def _check(argument: object) -> ua.StatusCode:
    if not isinstance(argument, str):
        return _status(ua.StatusCodes.BadTypeMismatch)
    fits = len(argument) <= MAX_ARGUMENT_LENGTH
    return _status(ua.StatusCodes.Good if fits else ua.StatusCodes.BadOutOfRange)


def _status(code: int) -> ua.StatusCode:
    return ua.StatusCode(ua.UInt32(code))


def _variant(value: Value) -> ua.Variant:
    return ua.Variant(value, _TYPES[type(value)])


def _argument(name: str, type_: type) -> ua.Argument:
    argument = ua.Argument()
    argument.Name, argument.ValueRank = ua.String(name), ua.Int32(-1)
    argument.DataType = ua.NodeId(ua.Int32(_TYPES[type_].value))
    return argument
