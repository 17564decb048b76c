"""Checking expressions, places and the arguments of calls."""

import re
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, pairwise

from lark import Token

from runtime.errors import did_you_mean
from runtime.iec import ir, operations
from runtime.iec.limits import MAX_CHAIN, MAX_EXPRESSION_NESTING
from runtime.iec.operations import apply, fit
from runtime.iec.scope import Scope
from runtime.iec.syntax import Node, error, line_of
from runtime.iec.types import BOOL, REAL, TIME, Array, Scalar, Structure, Type, Variable, real_cell

_PRECEDENCE = (
    ("OR",),
    ("XOR",),
    ("AND",),
    ("=", "<>"),
    ("<", "<=", ">", ">="),
    ("+", "-"),
    ("*", "/", "MOD"),
)
_MILLISECONDS = {"d": 86_400_000, "h": 3_600_000, "m": 60_000, "s": 1000, "ms": 1}
_BELOW = {"h": 24, "m": 60, "s": 60, "ms": 1000}
_LEVEL = {name: level for level, names in enumerate(_PRECEDENCE) for name in names}


def integer(text: str) -> int:
    base, _, digits = text.replace("_", "").rpartition("#")
    return int(digits, int(base or 10))


def _in_order(parts: Sequence[tuple[str, str]]) -> bool:
    return all(
        "." not in amount and _MILLISECONDS[unit] > _MILLISECONDS[lesser] and float(rest) < _BELOW[lesser]
        for (amount, unit), (rest, lesser) in pairwise(parts)
    )


def _literal(token: Token) -> ir.Constant:
    text = token.replace("_", "").lower()
    if token.type == "INTEGER":
        return operations.number(integer(text), token)
    if token.type == "REAL":
        try:
            return ir.Constant(REAL, real_cell(float(text)))
        except OverflowError:
            raise error(token, f"{token} is too large for REAL") from None
    if token.type == "DURATION":
        parts = re.findall(r"([0-9.]+)(ms|[dhms])", text[:200])
        if not _in_order(parts):
            raise error(
                token, f"the units of {token} must fall, and only the first may reach the one above it"
            )
        ms = sum(Fraction(amount) * _MILLISECONDS[unit] for amount, unit in parts)
        if ms != int(ms) or ms > TIME.high or len(text) > 200:
            raise error(token, f"{token} is not a whole number of milliseconds that fits TIME")
        return ir.Constant(TIME, -int(ms) if "-" in text else int(ms))
    return ir.Constant(BOOL, int(token.type == "TRUE"))


class Expressions:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._depth = 0

    def typed(self, node: Node, wanted: Type) -> ir.Expression:
        return fit(self.value(node), wanted, node)

    def constant(self, node: Node, wanted: Type) -> int:
        value = self.typed(node, wanted)
        if not isinstance(value, ir.Constant):
            raise error(node, "a constant is needed here")
        return value.value

    def value(self, node: Node) -> ir.Expression:
        if isinstance(node, Token):
            return _literal(node)
        if node.data == "place":
            return self._named(node)
        if node.data == "typed":
            name, sign, digits = node.children
            literal = apply("NEG", [_literal(digits)], sign) if sign else _literal(digits)
            return fit(literal, self._scope.library.type(name), name)
        return self._chain(node.children if node.data == "expression" else [node])

    def _chain(self, items: Sequence[Node]) -> ir.Expression:
        """Operands with operators between them."""
        if len(items) == 1 and getattr(items[0], "data", "") not in ("call", "unary"):
            return self.value(items[0])
        self._descend(items[0])
        first = items[0]
        if len(items) > 1:
            result = self._split(items)
        elif first.data == "call":
            result = self.call(first)
        else:
            sign, operand = first.children
            result = apply("NOT" if sign.type == "NOT" else "NEG", [self.value(operand)], sign)
        self._depth -= 1
        return result

    def _descend(self, node: Node) -> None:
        self._depth += 1
        if self._depth > MAX_EXPRESSION_NESTING:
            raise error(node, f"this expression is nested more than {MAX_EXPRESSION_NESTING} deep")

    def _split(self, items: Sequence[Node]) -> ir.Expression:
        """Cuts a chain at its weakest operators."""
        names = {at: items[at].upper().replace("&", "AND") for at in range(1, len(items), 2)}
        weakest = min(_LEVEL[name] for name in names.values())
        cuts = [at for at, name in names.items() if _LEVEL[name] == weakest]
        edges = zip([-1, *cuts], [*cuts, len(items)], strict=True)
        operands = [self._chain(items[start + 1 : end]) for start, end in edges]
        if names[cuts[0]] in ("AND", "OR", "XOR"):
            return apply(names[cuts[0]], operands, items[cuts[0]])
        if len(cuts) > MAX_CHAIN:
            raise error(items[1], f"more than {MAX_CHAIN} arithmetic operators stand in a row")
        result = operands[0]
        for at, operand in zip(cuts, operands[1:], strict=True):
            result = apply(names[at], [result, operand], items[at])
        return result

    def _named(self, node: Node) -> ir.Expression:
        scope, key = self._scope, node.children[0].upper()
        if len(node.children) == 1:
            if key in scope.places:
                return scope.places[key]
            if key in scope.library.members:
                return scope.library.members[key]
            if key in scope.variables and isinstance(type_ := scope.variables[key].type, Scalar):
                return ir.Constant(type_, scope.variables[key].initial[0])
            if key == "CLOCK" and scope.library.has_clock:
                return ir.Clock(TIME)
        return self.place(node)

    def place(self, node: Node, *, written: bool = False) -> ir.Place:
        if isinstance(node, Token) or node.data != "place":
            raise error(node, "a variable is needed here")
        scope = self._scope
        name, *steps = node.children
        variable = scope.variables.get(name.upper())
        if variable is None:
            known = [*(each.name for each in scope.variables.values()), *scope.library.members]
            raise error(name, f"there is no variable {name}{did_you_mean(name, known)}")
        place = scope.places.get(name.upper())
        if place is None or (written and variable.qualifier == "CONSTANT"):
            raise error(name, f"{name} is a constant")
        if written and variable.area == "VAR_INPUT":
            raise error(name, f"{name} is an input, and cannot be changed here")
        if written and place in scope.counters:
            raise error(name, f"{name} counts a loop, and cannot be changed inside it")
        for step in steps:
            place = (
                self._field(place, step, written) if isinstance(step, Token) else self._element(place, step)
            )
        return place

    def _field(self, place: ir.Place, name: Token, written: bool) -> ir.Place:
        whole = place.type
        fields = whole.fields if isinstance(whole, Structure) else {}
        variable = fields.get(name.upper())
        if variable is None:
            hint = did_you_mean(name, (each.name for each in fields.values()))
            raise error(name, f"{whole.name} has no {name}{hint}")
        open_areas = ("VAR_INPUT",) if written else ("VAR_INPUT", "VAR_OUTPUT")
        if isinstance(whole, Structure) and whole.is_block and variable.area not in open_areas:
            raise error(
                name, f"{name} cannot be {'changed' if written else 'read'} from outside {whole.name}"
            )
        return ir.Place(variable.type, place.base, place.offset + variable.offset, place.slot, place.indexes)

    def _element(self, place: ir.Place, node: Node) -> ir.Place:
        self._descend(node)
        array, index = place.type, self.value(node.children[0])
        self._depth -= 1
        if not isinstance(array, Array):
            raise error(node, f"{array.name} is not an array")
        if not isinstance(index.type, Scalar) or index.type.kind != "integer":
            raise error(node, f"an index is an integer, not {index.type.name}")
        stride = array.element.size
        if not isinstance(index, ir.Constant):
            step = ir.Index(index, array.low, array.high, stride, line_of(node))
            return replace(place, type=array.element, indexes=(*place.indexes, step))
        if not array.low <= index.value <= array.high:
            raise error(node, f"index {index.value} is outside {array.low}..{array.high}")
        return replace(place, type=array.element, offset=place.offset + (index.value - array.low) * stride)

    def call(self, node: Node) -> ir.Expression:
        name, *given = node.children
        key, units = name.upper(), self._scope.library.units
        unit = units.get(key)
        if unit is not None and unit.result is not None:
            assert isinstance(unit.result.type, Scalar)
            bound = self.arguments(unit, name, given)
            for parameter in unit.parameters:
                if parameter not in bound:
                    raise error(name, f"{name} needs {parameter.name}")
            return ir.Call(unit.result.type, unit, tuple(bound[parameter] for parameter in unit.parameters))
        types = operations.conversion(key)
        count = 1 if types else operations.STANDARD_FUNCTIONS.get(key)
        if count is None:
            known = [*operations.STANDARD_FUNCTIONS, *(u.name for u in units.values() if u.result)]
            raise error(name, f"there is no function {name} before this line{did_you_mean(name, known)}")
        if len(given) != count or any(getattr(each, "data", "") in ("given", "taken") for each in given):
            raise error(name, f"{name} takes {count} arguments, without names")
        if types:
            return ir.Operation(types[1], "CONVERT", (self.typed(given[0], types[0]),), line_of(name))
        return apply(key, [self.value(each) for each in given], name)

    def arguments(
        self, unit: ir.Unit, name: Token, given: Sequence[Node], *instance: ir.Place
    ) -> dict[Variable, ir.Expression]:
        """The inputs and in-outs of a call, given either all by name or all in order."""
        pairs: list[tuple[Variable, Node]] = []
        if any(getattr(each, "data", "") in ("given", "taken") for each in given):
            parameters = {parameter.name.upper(): parameter for parameter in unit.parameters}
            for each in given:
                if getattr(each, "data", "") != "given":
                    raise error(each, f"{name} takes its inputs all by name, or all in order")
                pin, node = each.children
                if pin.upper() not in parameters:
                    left = (parameter.name for parameter in parameters.values())
                    raise error(
                        pin, f"{unit.name} has no input {pin}, or it is given twice{did_you_mean(pin, left)}"
                    )
                pairs.append((parameters.pop(pin.upper()), node))
        elif given:
            if len(given) != len(unit.parameters):
                raise error(name, f"{unit.name} takes {len(unit.parameters)} arguments, not {len(given)}")
            pairs += zip(unit.parameters, given, strict=True)

        bound: dict[Variable, ir.Expression] = {}
        references = []
        for parameter, node in pairs:
            if parameter.area == "VAR_IN_OUT":
                references.append(self.place(node, written=True))
                bound[parameter] = fit(references[-1], parameter.type, node)
            else:
                bound[parameter] = self.typed(node, parameter.type)
        if any(_overlap(*pair) for pair in combinations(references, 2)):
            raise error(name, "one variable is given for two VAR_IN_OUT; PLCs disagree on what that does")
        if any(_overlap(a, b) for a in references for b in (*self._scope.library.reach[unit], *instance)):
            raise error(name, f"{name} is given a VAR_IN_OUT that it can also reach by another name")
        return bound


def _overlap(a: ir.Place, b: ir.Place) -> bool:
    def end(place: ir.Place) -> int:
        return place.offset + place.type.size + sum((i.high - i.low) * i.stride for i in place.indexes)

    return (a.base, a.slot) == (b.base, b.slot) and a.offset < end(b) and b.offset < end(a)


def whole_number(node: Node) -> int:
    sign, digits = node.children
    if "#" in digits:
        raise error(digits, f"{digits} must be written in decimal here")
    return operations.number(-integer(digits) if sign else integer(digits), digits).value
