"""The typed IR: all names resolved to cells, all types checked, calls and lines kept.

Operands are evaluated from left to right, and all of them: AND and OR do not stop early.
A result that does not fit its type, a division by zero and an index out of range raise `Trap`.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from runtime.iec.types import Scalar, Structure, Type, Variable, leaves


class Trap(Exception):
    def __init__(self, cause: str, line: int) -> None:
        super().__init__(f"line {line}: {cause}")
        self.cause = cause
        self.line = line


@dataclass(frozen=True, slots=True)
class Constant:
    type: Scalar
    value: int


@dataclass(frozen=True, slots=True)
class Clock:
    """The scan's monotonic time. Only the standard timers read it."""

    type: Scalar


@dataclass(frozen=True, slots=True)
class Index:
    value: "Expression"
    low: int
    high: int
    stride: int
    line: int


@dataclass(frozen=True, slots=True)
class Place:
    """Cells at `offset` in the running instance, in the call's frame, or in the reference numbered `slot`."""

    type: Type
    base: Literal["instance", "frame", "reference"]
    offset: int
    slot: int = 0
    indexes: tuple[Index, ...] = ()


@dataclass(frozen=True, slots=True)
class Operation:
    """AND, OR and XOR take any number of operands. Others: NOT NEG + - * / MOD = <> < <= > >=,
    ABS SQRT MIN MAX, SEL (choice, if false, if true) and CONVERT (to the nearest, ties to even).
    """

    type: Scalar
    operator: str
    operands: tuple["Expression", ...]
    line: int


@dataclass(frozen=True, slots=True)
class Call:
    """A function's call. `arguments` follow `unit.parameters`; those for VAR_IN_OUT are places."""

    type: Scalar
    unit: "Unit"
    arguments: tuple["Expression", ...]


Expression = Constant | Clock | Place | Operation | Call


@dataclass(frozen=True, slots=True)
class Assign:
    target: Place
    value: Expression


@dataclass(frozen=True, slots=True)
class Run:
    """A block's body on one instance. Its inputs are assigned before, and its outputs read after."""

    unit: "Unit"
    instance: Place
    references: tuple[Place, ...]


@dataclass(frozen=True, slots=True)
class If:
    arms: tuple[tuple[Expression, "Body"], ...]
    otherwise: "Body"


@dataclass(frozen=True, slots=True)
class Case:
    """Each arm has inclusive ranges, and no two ranges overlap."""

    selector: Expression
    arms: tuple[tuple[tuple[tuple[int, int], ...], "Body"], ...]
    otherwise: "Body"


@dataclass(frozen=True, slots=True)
class For:
    counter: Place
    values: range
    body: "Body"


@dataclass(frozen=True, slots=True)
class Leave:
    what: Literal["loop", "unit"]


Statement = Assign | Run | If | Case | For | Leave
Body = tuple[Statement, ...]


@dataclass(frozen=True, eq=False)
class Unit:
    """A function, a block or the program. The frame starts from its initial values at each call."""

    name: str
    instance: Structure
    frame: tuple[Variable, ...]
    parameters: tuple[Variable, ...]
    result: Variable | None
    body: Body
    returns_early: bool


class Cell(NamedTuple):
    index: int  # type: ignore[assignment]
    type: Scalar


@dataclass(frozen=True, eq=False)
class Program:
    """The state is the main program's instance: its inputs, then its outputs, then the rest."""

    main: Unit

    @property
    def size(self) -> int:
        return self.main.instance.size

    @cached_property
    def _cells(self) -> dict[str, Cell]:
        found = leaves(self.main.instance)
        return {path.upper(): Cell(index, type_) for index, (path, type_) in enumerate(found)}

    @cached_property
    def types(self) -> list[Scalar]:
        return [cell.type for cell in self._cells.values()]

    def cell(self, path: str) -> Cell:
        return self._cells[path.upper()]

    @property
    def outputs(self) -> range:
        fields = self.main.instance.fields.values()
        inputs, outputs = (
            sum(v.type.size for v in fields if v.area == a) for a in ("VAR_INPUT", "VAR_OUTPUT")
        )
        return range(inputs, inputs + outputs)
