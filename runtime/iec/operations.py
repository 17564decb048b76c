"""The typing rules of operators and standard functions. Nothing is widened implicitly."""

import operator
from collections.abc import Sequence

from runtime.iec import ir
from runtime.iec.syntax import Node, error, line_of
from runtime.iec.types import BOOL, ELEMENTARY, NUMBER, REAL, TIME, Scalar, Type

STANDARD_FUNCTIONS = {"ABS": 1, "SQRT": 1, "MIN": 2, "MAX": 2, "LIMIT": 3, "SEL": 3}
_COMPARISONS = ("=", "<>", "<", "<=", ">", ">=")
_FOLDED = {"+": operator.add, "-": operator.sub, "*": operator.mul}
_KINDS = {
    **dict.fromkeys(("AND", "OR", "XOR", "NOT"), ("bool",)),
    **dict.fromkeys(("=", "<>"), ("bool", "integer", "real", "time", "enum")),
    **dict.fromkeys(("<", "<=", ">", ">=", "+", "-", "MIN", "MAX", "NEG"), ("integer", "real", "time")),
    **dict.fromkeys(("*", "/", "ABS"), ("integer", "real")),
    "MOD": ("integer",),
    "SQRT": ("real",),
}


def fit(value: ir.Expression, wanted: Type, node: Node) -> ir.Expression:
    if value.type is NUMBER and isinstance(wanted, Scalar) and wanted.kind == "integer":
        if not isinstance(value, ir.Constant):
            return ir.Operation(wanted, "CONVERT", (value,), line_of(node))
        if not wanted.low <= value.value <= wanted.high:
            raise error(node, f"{value.value} does not fit {wanted.name}")
        return ir.Constant(wanted, value.value)
    if value.type != wanted:
        raise error(node, f"{wanted.name} is needed here, not {value.type.name}")
    return value


def number(value: int, node: Node) -> ir.Constant:
    if not NUMBER.low <= value <= NUMBER.high:
        raise error(node, f"{value} is too large for any integer type")
    return ir.Constant(NUMBER, value)


def _alike(
    name: str, operands: Sequence[ir.Expression], node: Node
) -> tuple[Scalar, tuple[ir.Expression, ...]]:
    type_ = next((operand.type for operand in operands if operand.type is not NUMBER), NUMBER)
    if not isinstance(type_, Scalar) or type_.kind not in _KINDS[name]:
        raise error(node, f"{name} does not apply to {type_.name}")
    return type_, tuple(each if each.type is type_ else fit(each, type_, node) for each in operands)


def apply(name: str, operands: Sequence[ir.Expression], node: Node) -> ir.Expression:
    first, last, line = operands[0], operands[-1], line_of(node)
    if name == "LIMIT":
        return apply("MIN", [apply("MAX", operands[:2], node), last], node)
    if name == "SEL":
        type_, choices = _alike("=", operands[1:], node)
        if type_.kind == "enum":
            raise error(node, f"SEL does not apply to {type_.name}; use IF")
        return ir.Operation(type_, name, (fit(first, BOOL, node), *choices), line)
    if (
        name in ("*", "/")
        and first.type is TIME
        and isinstance(last.type, Scalar)
        and last.type.kind == "integer"
    ):
        return ir.Operation(TIME, name, (first, last), line)
    type_, fitted = _alike(name, operands, node)
    if isinstance(first, ir.Constant) and isinstance(last, ir.Constant):
        if name == "NEG" and type_ is REAL:
            return ir.Constant(REAL, first.value ^ -(2**63))
        if type_ is NUMBER and (name == "NEG" or name in _FOLDED):
            return number(-first.value if name == "NEG" else _FOLDED[name](first.value, last.value), node)
    return ir.Operation(BOOL if name in _COMPARISONS else type_, name, fitted, line)


def conversion(name: str) -> tuple[Scalar, Scalar] | None:
    """The two types of a name such as INT_TO_REAL. A TIME converts as milliseconds."""
    source, _, target = (ELEMENTARY.get(part) for part in name.partition("_TO_"))
    if isinstance(source, Scalar) and isinstance(target, Scalar) and source is not target:
        return source, target
    return None
