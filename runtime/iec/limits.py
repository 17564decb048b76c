"""What keeps a program finite: every back end may recurse over the IR, and every scan ends soon."""

from runtime.errors import InputError
from runtime.iec import ir
from runtime.iec.syntax import Node, error
from runtime.iec.types import Type

MAX_CELLS = 4_000_000
MAX_DECLARED_CELLS = 16_000_000
MAX_TYPE_NESTING = 40
MAX_STATEMENT_NESTING = 50
MAX_EXPRESSION_NESTING = 80
MAX_CHAIN = 100
MAX_PARAMETERS = 500
MAX_PASSES = 100_000
MAX_DEPTH = 150
MAX_STEPS = 1_000_000_000


def check_size(size: int, node: Node) -> int:
    if size > MAX_CELLS:
        raise error(node, f"this takes more than {MAX_CELLS:,} cells of memory")
    return size


def check_type(type_: Type, node: Node) -> Type:
    if type_.depth > MAX_TYPE_NESTING:
        raise error(node, f"structures, arrays and blocks are nested more than {MAX_TYPE_NESTING} deep")
    check_size(type_.size, node)
    return type_


class Limits:
    """The limits that count across the units of one text."""

    def __init__(self) -> None:
        self._declared = 0
        self._units: dict[ir.Unit, tuple[int, int]] = {}
        self._calls: dict[int, tuple[int, int]] = {}

    def declare(self, cells: int, node: Node) -> None:
        self._declared += cells
        if self._declared > MAX_DECLARED_CELLS:
            raise error(node, f"the declarations together take more than {MAX_DECLARED_CELLS:,} cells")

    def check(self, unit: ir.Unit) -> tuple[int, int]:
        """How deep the unit is, and how many steps it takes at worst, with all that it calls."""
        if unit not in self._units:
            depth, steps = 0, sum(variable.type.size for variable in unit.frame)
            for statement in unit.body:
                inner, more = self._measure(statement, 1, statement.line)
                depth, steps = max(depth, inner), steps + more
                if steps > MAX_STEPS:
                    raise InputError(f"a scan could take more than {MAX_STEPS:,} steps", line=statement.line)
            self._units[unit] = depth, steps
        return self._units[unit]

    def _measure(self, node: ir.Node, level: int, line: int) -> tuple[int, int]:
        depth, steps = self._calls.get(id(node)) or self._count(node, level, getattr(node, "line", line))
        _check_depth(level + depth - 1, line)
        return depth, steps

    def _count(self, node: ir.Node, level: int, line: int) -> tuple[int, int]:
        _check_depth(level, line)
        depth, steps = self.check(node.unit) if isinstance(node, ir.Call | ir.Run) else (0, 0)
        for child in ir.children(node):
            inner, more = self._measure(child, level + 1, line)
            depth, steps = max(depth, inner), steps + more
        if isinstance(node, ir.For):
            steps *= len(node.values)
        elif isinstance(node, ir.Place):
            steps += node.type.size
        elif isinstance(node, ir.Call):
            self._calls[id(node)] = depth + 1, steps + 1
        return depth + 1, steps + 1


def _check_depth(depth: int, line: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"calls, statements and operators are nested more than {MAX_DEPTH} deep", line=line)
