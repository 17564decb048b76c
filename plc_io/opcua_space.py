"""The OPC UA server's own process: its address space, kept up from a pipe."""

import asyncio
import gc
import itertools
import logging
import signal
from collections.abc import Awaitable, Callable
from datetime import UTC, datetime
from multiprocessing.connection import Connection
from typing import Any, NamedTuple

from asyncua import Node, Server, ua
from asyncua.ua.uaerrors import UaError

from plc_io.opcua_access import caller, guarded_server
from plc_io.opcua_common import NAMESPACE, Login, Value

STALE_S = 2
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
    login: Login | None
    variables: dict[NodePath, Value]
    methods: tuple[Method, ...]


class Call(NamedTuple):
    number: int
    method: str
    arguments: tuple[str, ...]
    person: str


class Update(NamedTuple):
    """Changed values, and the outputs of the calls that are answered once these show."""

    at: datetime
    values: dict[str, Value]
    answers: dict[int, tuple[Value, ...]]


def serve(space: Space, pipe: Connection) -> None:
    """Sends None once it listens, or the reason why it cannot. Ends when the pipe closes."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    logging.getLogger("asyncua").setLevel(logging.CRITICAL)
    asyncio.run(_Service(space, pipe).run())


class _Service:
    def __init__(self, space: Space, pipe: Connection) -> None:
        self._space = space
        self._pipe = pipe
        self._values = {"/".join(path): value for path, value in space.variables.items()}
        self._nodes: dict[str, ua.NodeId] = {}
        self._numbers = itertools.count()
        self._waiting: dict[int, asyncio.Future[tuple[Value, ...]]] = {}

    async def run(self) -> None:
        try:
            server = await guarded_server(self._space.login)
            server.set_endpoint(self._space.endpoint)
            await self._build(server)
            await self._write(server, self._values, datetime.now(UTC))
            await server.start()
        except (OSError, UaError) as error:
            self._pipe.send(str(error))
            return
        gc.freeze()
        self._pipe.send(None)
        stale = False
        try:
            while True:
                if not self._pipe.poll() and not await asyncio.to_thread(self._pipe.poll, STALE_S):
                    if not stale:
                        await self._write(
                            server, self._values, datetime.now(UTC), ua.StatusCodes.BadNoCommunication
                        )
                    stale = True
                    continue
                update: Update = self._pipe.recv()
                self._values |= update.values
                await self._write(server, self._values if stale else update.values, update.at)
                stale = False
                for number, outputs in update.answers.items():
                    if not (answer := self._waiting.pop(number)).done():
                        answer.set_result(outputs)
        except (EOFError, OSError):
            for answer in self._waiting.values():
                answer.cancel()
            await server.stop()

    async def _write(self, server: Server, values: dict[str, Value], at: datetime, status: int = 0) -> None:
        for id, value in values.items():
            data = ua.DataValue(ua.Variant(value, _TYPES[type(value)]), ua.StatusCode(ua.UInt32(status)), at)  # type: ignore[arg-type]
            await server.write_attribute_value(self._nodes[id], data)

    async def _build(self, server: Server) -> None:
        index = await server.register_namespace(NAMESPACE)
        objects: dict[NodePath, Node] = {(): server.nodes.objects}

        def names(path: NodePath) -> tuple[Any, Any]:
            return ua.NodeId(ua.String("/".join(path)), ua.Int16(index)), ua.QualifiedName(path[-1], index)

        async def parent(path: NodePath) -> Node:
            if (above := path[:-1]) not in objects:
                objects[above] = await (await parent(above)).add_object(*names(above))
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
        async def handle(_: ua.NodeId, *given: ua.Variant) -> Any:
            person, codes = caller.get(), ua.StatusCodes
            if person is None:
                return ua.StatusCode(ua.UInt32(codes.BadUserAccessDenied))
            if len(given) != len(method.inputs):
                few = len(given) < len(method.inputs)
                return ua.StatusCode(
                    ua.UInt32(codes.BadArgumentsMissing if few else codes.BadTooManyArguments)
                )
            if any(type(argument.Value) is not str for argument in given):
                return ua.StatusCode(ua.UInt32(codes.BadInvalidArgument))
            number = next(self._numbers)
            answer = self._waiting[number] = asyncio.get_running_loop().create_future()
            self._pipe.send(Call(number, "/".join(method.path), tuple(each.Value for each in given), person))
            return [ua.Variant(value, _TYPES[type(value)]) for value in await answer]

        return handle


def _argument(name: str, type_: type) -> ua.Argument:
    argument = ua.Argument()
    argument.Name, argument.ValueRank = ua.String(name), ua.Int32(-1)
    argument.DataType = ua.NodeId(ua.Int32(_TYPES[type_].value))
    return argument
