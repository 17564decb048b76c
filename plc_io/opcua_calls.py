"""Method calls in the server's process: checked, passed to the scan, and held until it answers."""

import asyncio
import itertools
import time
from collections.abc import Awaitable, Callable, Iterable, Mapping
from typing import Any, NamedTuple

from asyncua import ua

from plc_io.opcua_access import caller
from plc_io.opcua_common import FOR, MAX_UPLOAD_BYTES, UPLOAD
from plc_io.opcua_gate import Door, Role, Visitor
from plc_io.opcua_space import Answer, Call, Method, status, variant

MAX_ARGUMENT_LENGTH = 20_000
MAX_PERSON_LENGTH = 128
MAX_UPLOADS = 2
"""One more pushes out the oldest, so an abandoned upload bars nobody."""

_CODES = ua.StatusCodes


class _Upload(NamedTuple):
    method: str
    size: int
    data: bytearray


class Calls:
    def __init__(self, methods: Iterable[Method], door: Door, send: Callable[[Call], object]) -> None:
        self.barred: int | None = None
        """The status that calls get while the scan cannot take them."""
        self._methods = {method.id: method for method in methods}
        self._door = door
        self._send = send
        self._numbers = itertools.count()
        self._waiting: dict[int, asyncio.Future[Answer]] = {}
        self._uploads: dict[Visitor, _Upload] = {}

    def answer(self, answers: Mapping[int, Answer]) -> None:
        for number, answer in answers.items():
            if not (waiting := self._waiting.pop(number)).done():
                waiting.set_result(answer)

    def shut(self) -> None:
        self.barred = _CODES.BadShutdown
        self.answer(dict.fromkeys(self._waiting, self.barred))

    def handler(self, method: Method) -> Callable[..., Awaitable[Any]]:
        async def handle(_: ua.NodeId, *given: ua.Variant) -> Any:
            visitor, types = caller.get(), list(method.typed_inputs.values())
            if visitor is None or not self._allows(visitor, method):
                return status(_CODES.BadUserAccessDenied)
            if len(given) != len(types):
                few = len(given) < len(types)
                return status(_CODES.BadArgumentsMissing if few else _CODES.BadTooManyArguments)
            arguments = [_plain(each, type_) for each, type_ in zip(given, types, strict=True)]
            checks = [status(_check(each, type_)) for each, type_ in zip(arguments, types, strict=True)]
            if not all(check.is_good() for check in checks):
                return ua.CallMethodResult(status(_CODES.BadInvalidArgument), checks)
            if method.id == UPLOAD:
                return status(self._upload(visitor, *arguments))
            answer = await self._pass_on(visitor, method, arguments)
            if isinstance(answer, int):
                return status(answer)
            outputs = [variant(*each) for each in zip(answer, method.outputs.values(), strict=False)]
            sound = len(answer) == len(method.outputs) and all(outputs)
            return outputs if sound else status(_CODES.BadInternalError)

        return handle

    def _allows(self, visitor: Visitor, method: Method) -> bool:
        roles = (method.role, Role.DELEGATE) if method.delegated else (method.role,)
        return all(self._door.allows(visitor, role, method.id) for role in roles)

    async def _pass_on(self, visitor: Visitor, method: Method, arguments: list[Any]) -> Answer:
        if self.barred is not None:
            return self.barred
        person = visitor.user
        if method.delegated:
            name = arguments.pop()
            if not 0 < len(name) <= MAX_PERSON_LENGTH or not name.isprintable() or name != name.strip():
                return _CODES.BadInvalidArgument
            person += f"/{name}"  # no user's own name has a slash
        if b"" in arguments:
            upload = self._uploads.pop(visitor, None)
            if upload is None or upload.method != method.id or len(upload.data) != upload.size:
                return _CODES.BadInvalidState
            arguments[arguments.index(b"")] = bytes(upload.data)
        number = next(self._numbers)
        self._waiting[number] = asyncio.get_running_loop().create_future()
        id = method.id.removeprefix(f"{FOR}/")
        self._send(Call(number, id, tuple(arguments), person, time.monotonic(), visitor.locales))
        return await self._waiting[number]

    def _upload(self, visitor: Visitor, id: str, size: int, offset: int, data: bytes) -> int:
        """One piece of what an empty ByteString will stand for, when this connection calls the method."""
        method = self._methods.get(id)
        if method is None or id == UPLOAD or bytes not in method.typed_inputs.values():
            return _CODES.BadMethodInvalid
        if not self._allows(visitor, method):
            return _CODES.BadUserAccessDenied
        if not 0 <= offset <= offset + len(data) <= size <= MAX_UPLOAD_BYTES:
            return _CODES.BadOutOfRange
        if offset == 0:
            self._uploads.pop(visitor, None)
            self._uploads[visitor] = _Upload(id, size, bytearray())
            if len(self._uploads) > MAX_UPLOADS:
                del self._uploads[next(iter(self._uploads))]
        upload = self._uploads.get(visitor)
        if upload is None or (upload.method, upload.size, len(upload.data)) != (id, size, offset):
            return _CODES.BadInvalidState
        upload.data.extend(data)
        return _CODES.Good


def _plain(given: ua.Variant, type_: type) -> Any:
    """Clients differ on whether empty is null, and one name may stand for an array of one."""
    value = given.Value
    if type_ is bytes and value is None and given.VariantType == ua.VariantType.ByteString:
        return b""
    if type_ is list and given.VariantType == ua.VariantType.String and not isinstance(value, list):
        return [] if value is None else [value]
    return value


def _check(argument: Any, type_: type) -> int:
    texts = argument if isinstance(argument, list) else [argument] if type_ is str else []
    if type(argument) is not type_ or not all(isinstance(text, str) for text in texts):
        return _CODES.BadTypeMismatch
    return _CODES.Good if len(" ".join(texts)) <= MAX_ARGUMENT_LENGTH else _CODES.BadOutOfRange
