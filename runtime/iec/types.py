"""Data types. Every scalar fills one 64-bit cell; a REAL holds the bits of a double, rounded to a single."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain
from typing import Literal


@dataclass(frozen=True, eq=False)
class Scalar:
    name: str
    kind: Literal["bool", "integer", "real", "time", "enum"]
    low: int = 0
    high: int = 0
    members: tuple[str, ...] = ()
    size = 1
    depth = 0
    initial = (0,)


@dataclass(frozen=True, eq=False)
class Variable:
    """`offset` counts cells in its structure or frame; for VAR_IN_OUT it is the reference's number."""

    name: str
    type: "Type"
    area: str
    offset: int
    initial: tuple[int, ...]
    qualifier: str | None = None


@dataclass(frozen=True, eq=False)
class Structure:
    """A STRUCT, or the lasting variables of a block or of the program, by their names in upper case."""

    name: str
    fields: dict[str, Variable]
    is_block: bool = False

    @cached_property
    def initial(self) -> tuple[int, ...]:
        return tuple(chain.from_iterable(variable.initial for variable in self.fields.values()))

    @property
    def size(self) -> int:
        return len(self.initial)

    @cached_property
    def depth(self) -> int:
        return 1 + max((variable.type.depth for variable in self.fields.values()), default=0)


@dataclass(frozen=True)
class Array:
    name: str = field(compare=False)
    low: int
    high: int
    element: "Type"

    @property
    def size(self) -> int:
        return (self.high - self.low + 1) * self.element.size

    @property
    def depth(self) -> int:
        return 1 + self.element.depth

    @property
    def initial(self) -> tuple[int, ...]:
        return self.element.initial * (self.high - self.low + 1)


Type = Scalar | Structure | Array

BOOL = Scalar("BOOL", "bool", 0, 1)
REAL = Scalar("REAL", "real")
TIME = Scalar("TIME", "time", -(2**63), 2**63 - 1)
NUMBER = Scalar("a whole number", "integer", -(2**63), 2**63 - 1)
"""The type of an integer literal, until its use gives it one."""

ELEMENTARY: dict[str, Type] = {
    scalar.name: scalar
    for scalar in (
        BOOL,
        REAL,
        TIME,
        *(
            Scalar(name, "integer", -(2 ** (bits - 1)), 2 ** (bits - 1) - 1)
            for name, bits in (("SINT", 8), ("INT", 16), ("DINT", 32), ("LINT", 64))
        ),
        *(
            Scalar(name, "integer", 0, 2**bits - 1)
            for name, bits in (("USINT", 8), ("UINT", 16), ("UDINT", 32))
        ),
    )
}


def is_block(type_: Type) -> bool:
    return isinstance(type_, Structure) and type_.is_block


def real_cell(value: float) -> int:
    """The cell that holds a REAL. Raises OverflowError for a value that no REAL can hold."""
    single = struct.unpack("<f", struct.pack("<f", value))[0]
    if abs(single) == float("inf"):
        raise OverflowError
    return int(struct.unpack("<q", struct.pack("<d", single))[0])


def retained(type_: Type, start: int = 0) -> Iterator[int]:
    """The cells of every VAR RETAIN, however deep among the blocks."""
    if isinstance(type_, Structure):
        for variable in type_.fields.values():
            first = start + variable.offset
            if variable.qualifier == "RETAIN":
                yield from range(first, first + variable.type.size)
            elif is_block(variable.type):
                yield from retained(variable.type, first)


def leaves(type_: Type, path: str = "") -> Iterator[tuple[str, Scalar]]:
    """Each cell in order: its path and its type."""
    match type_:
        case Scalar():
            yield path, type_
        case Array():
            for index in range(type_.low, type_.high + 1):
                yield from leaves(type_.element, f"{path}[{index}]")
        case Structure():
            for variable in type_.fields.values():
                inner = f"{path}.{variable.name}" if path else variable.name
                yield from leaves(variable.type, inner)
