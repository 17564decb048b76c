"""The typed IR: all names resolved to cells, all types checked, calls and lines kept.

A `Program` has a main `Unit`, and reaches the others through `Call` and `Run`; none reaches itself.
Expressions are `Constant`, `Clock`, `Place`, `Operation` and `Call`. Statements are `Assign`, `Discard`,
`Run`, `If`, `Case`, `For` and `Leave`. Nodes never change, and equal ones may be one object.

Operands and arguments are evaluated from left to right, and all of them: AND, OR and SEL do not stop early.
An assignment finds its target before it evaluates its value.
A result that does not fit its type, a division by zero and an index out of range raise `Trap`.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from runtime.iec.types import Scalar, Structure, Type, Variable, leaves, retained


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
    """Cells at `offset` in the running instance, the call's frame, the globals or the reference `slot`."""

    type: Type
    base: Literal["instance", "frame", "global", "reference"]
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
    line: int


@dataclass(frozen=True, slots=True)
class Discard:
    """A function, called for what it does to its VAR_IN_OUT."""

    call: Call
    line: int


@dataclass(frozen=True, slots=True)
class Run:
    """A block's body on one instance. Its inputs are assigned before, and its outputs read after."""

    unit: "Unit"
    instance: Place
    references: tuple[Place, ...]
    line: int


@dataclass(frozen=True, slots=True)
class If:
    arms: tuple[tuple[Expression, "Body"], ...]
    otherwise: "Body"
    line: int


@dataclass(frozen=True, slots=True)
class Case:
    """Each arm has inclusive ranges, and no two ranges overlap."""

    selector: Expression
    arms: tuple[tuple[tuple[tuple[int, int], ...], "Body"], ...]
    otherwise: "Body"
    line: int


@dataclass(frozen=True, slots=True)
class For:
    """Unless the loop is left early, the counter ends one step past the last value."""

    counter: Place
    values: range
    body: "Body"
    line: int


@dataclass(frozen=True, slots=True)
class Leave:
    what: Literal["loop", "unit"]
    line: int


Statement = Assign | Discard | Run | If | Case | For | Leave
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


Node = Expression | Statement


def children(node: Node) -> Sequence[Node]:
    """What stands directly inside a node, without the bodies of the units that it calls."""
    match node:
        case Place():
            return [index.value for index in node.indexes]
        case Operation():
            return node.operands
        case Call():
            return node.arguments
        case Assign():
            return node.target, node.value
        case Discard():
            return (node.call,)
        case Run():
            return node.instance, *node.references
        case If():
            return *(each for test, body in node.arms for each in (test, *body)), *node.otherwise
        case Case():
            return node.selector, *(each for _, body in node.arms for each in body), *node.otherwise
        case For():
            return node.counter, *node.body
    return ()


def walk(nodes: Sequence[Node]) -> Iterator[Node]:
    """These nodes and all inside them, in no stated order."""
    waiting = list(nodes)
    while waiting:
        yield (node := waiting.pop())
        waiting += children(node)


class Cell(NamedTuple):
    index: int  # type: ignore[assignment]
    type: Scalar


@dataclass(frozen=True, eq=False)
class Program:
    """The state is the main program's inputs, its outputs and its other variables, then the globals."""

    main: Unit
    globals: Structure

    @property
    def size(self) -> int:
        return self.main.instance.size + self.globals.size

    @property
    def initial(self) -> tuple[int, ...]:
        return self.main.instance.initial + self.globals.initial

    @cached_property
    def _leaves(self) -> list[tuple[str, Scalar]]:
        return [*leaves(self.main.instance), *leaves(self.globals)]

    @cached_property
    def _cells(self) -> dict[str, Cell]:
        return {path.upper(): Cell(index, type_) for index, (path, type_) in enumerate(self._leaves)}

    @cached_property
    def types(self) -> list[Scalar]:
        return [type_ for _, type_ in self._leaves]

    def cell(self, path: str) -> Cell:
        """By a path such as `pt_1.motor.Q` or `a[3].x`, in any letter case. Raises KeyError."""
        return self._cells[path.upper()]

    def path(self, index: int) -> str:
        return self._leaves[index][0]

    def _count(self, area: str) -> int:
        return sum(each.type.size for each in self.main.instance.fields.values() if each.area == area)

    @cached_property
    def inputs(self) -> range:
        return range(self._count("VAR_INPUT"))

    @cached_property
    def outputs(self) -> range:
        return range(self.inputs.stop, self.inputs.stop + self._count("VAR_OUTPUT"))

    @cached_property
    def retained(self) -> Sequence[int]:
        return (*retained(self.main.instance), *retained(self.globals, self.main.instance.size))
