"""Rechecking, a slice in each scan, that what must never change in memory has not (S4.7.6-integrity)."""

import zlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import cycle, islice
from typing import Any

from pydantic import BaseModel

Check = Callable[[], bool]

SCANS_A_ROUND = 50
_LETTERS = 32_768
_ITEMS = 32


def checksum(read: Callable[[], bytes | memoryview]) -> Check:
    """A test that `read` still gives what it gives now."""
    expected = zlib.crc32(read())
    return lambda: zlib.crc32(read()) == expected


def checksums(read: Callable[[], Any]) -> Iterator[Check]:
    """Short tests that together cover some plain data. Each reaches its part afresh, by way of `read`."""

    def part(key: str | int | slice) -> Any:
        return getattr(read(), key) if isinstance(key, str) else read()[key]

    def text(whole: Callable[[], object]) -> Check:
        return checksum(lambda: repr(whole()).encode())

    data = read()
    step = _LETTERS if isinstance(data, str) else _ITEMS
    if isinstance(data, BaseModel):
        for name in type(data).model_fields:
            yield from checksums(partial(part, name))
    elif isinstance(data, str | tuple) and len(data) > step:
        for start in range(0, len(data) + 1, step):
            yield text(partial(part, slice(start, start + step)))
    elif isinstance(data, tuple) and len(repr(data)) > _LETTERS:
        yield text(lambda: len(read()))
        for index in range(len(data)):
            yield from checksums(partial(part, index))
    else:
        yield text(read)


class Integrity:
    """Named checks. The `urgent` run in every scan, and the others once in `SCANS_A_ROUND` scans."""

    def __init__(self, urgent: Sequence[tuple[str, Check]], others: Sequence[tuple[str, Check]]) -> None:
        self._urgent, self._others = urgent, others
        self._share = -(-len(others) // SCANS_A_ROUND)
        self._turns = cycle(others)

    def damaged(self, *, whole: bool = False) -> str | None:
        """The name of a check that fails, among the next slice or among all."""
        checks = (*self._urgent, *(self._others if whole else islice(self._turns, self._share)))
        return next((name for name, check in checks if not check()), None)
