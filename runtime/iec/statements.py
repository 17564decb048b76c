"""Checking statements."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from lark import Token, Tree

from runtime.errors import did_you_mean
from runtime.iec import ir
from runtime.iec.expressions import Expressions, whole_number
from runtime.iec.operations import fit
from runtime.iec.scope import Scope
from runtime.iec.syntax import Node, error
from runtime.iec.types import BOOL, Scalar, Structure

MAX_PASSES = 100_000
MAX_NESTING = 50


class Statements:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._expressions = Expressions(scope)
        self._depth = 0

    def body(self, node: Node | None) -> ir.Body:
        return () if node is None else self._list(node.children)

    def _list(self, nodes: Iterable[Node]) -> ir.Body:
        self._depth += 1
        body = tuple(statement for node in nodes for statement in self._statement(node))
        self._depth -= 1
        return body

    def _statement(self, node: Node) -> Iterator[ir.Statement]:
        if self._depth > MAX_NESTING:
            raise error(node, f"statements are nested more than {MAX_NESTING} deep")
        expressions = self._expressions
        match node.data, node.children:
            case "assign", (target, value):
                place = expressions.place(target, written=True)
                if isinstance(place.type, Structure) and place.type.is_block:
                    raise error(target, "a block's instance cannot be assigned")
                yield ir.Assign(place, expressions.typed(value, place.type))
            case "invoke", (call,):
                yield from self._run(*call.children)
            case "if_", (_, *parts, otherwise):
                arms = zip(parts[::2], parts[1::2], strict=True)
                checked = tuple((expressions.typed(test, BOOL), self.body(body)) for test, body in arms)
                yield ir.If(checked, self.body(otherwise))
            case "case", (_, selector, *items, otherwise):
                yield self._case(selector, items, otherwise)
            case "for_", children:
                yield self._for(*children)
            case "exit", _:
                if not self._scope.counters:
                    raise error(node, "EXIT stands outside any loop")
                yield ir.Leave("loop")
            case _:
                self._scope.returns_early = True
                yield ir.Leave("unit")

    def _run(self, name: Token, *given: Node) -> Iterator[ir.Statement]:
        units = self._scope.library.units
        if name.upper() in units:
            raise error(name, f"{name} is no block instance; assign a function's result to a variable")
        instance = self._expressions.place(Tree("place", [name]), written=True)
        block = instance.type
        if not isinstance(block, Structure) or not block.is_block:
            raise error(name, f"{name} is {block.name}, which cannot be called")
        unit = units[block.name.upper()]
        taken = [each for each in given if getattr(each, "data", "") == "taken"]
        bound = self._expressions.arguments(unit, name, [each for each in given if each not in taken])
        references = []
        for parameter in unit.parameters:
            value = bound.get(parameter)
            if parameter.area == "VAR_IN_OUT":
                if not isinstance(value, ir.Place):
                    raise error(name, f"{name} needs {parameter.name}")
                references.append(value)
            elif value is not None:
                yield ir.Assign(
                    replace(instance, type=parameter.type, offset=instance.offset + parameter.offset), value
                )
        yield ir.Run(unit, instance, tuple(references))
        for each in taken:
            pin, node = each.children
            target = self._expressions.place(node, written=True)
            yield ir.Assign(
                target, fit(self._expressions.place(Tree("place", [name, pin])), target.type, pin)
            )

    def _case(self, node: Node, items: list[Node], otherwise: Node | None) -> ir.Case:
        selector = self._expressions.value(node)
        type_ = selector.type
        if not isinstance(type_, Scalar) or type_.kind not in ("integer", "enum"):
            raise error(node, f"CASE chooses by an integer or an enumeration, not by {type_.name}")
        starts = [at for at, item in enumerate(items) if item.data == "labels"]
        arms = []
        spans: list[tuple[tuple[int, int], Node]] = []
        for start, end in pairwise([*starts, len(items)]):
            if end == start + 1:
                raise error(items[start], "this label has no statement")
            own = [(self._label(label, type_), label) for label in items[start].children]
            spans += own
            arms.append((tuple(span for span, _ in own), self._list(items[start + 1 : end])))
        for (before, _), (after, label) in pairwise(sorted(spans, key=lambda entry: entry[0])):
            if after[0] <= before[1]:
                raise error(label, "this label repeats a value of another")
        return ir.Case(selector, tuple(arms), self.body(otherwise))

    def _label(self, label: Node, type_: Scalar) -> tuple[int, int]:
        first, last = label.children[0], label.children[-1]
        if isinstance(first, Token):
            member = self._scope.library.members.get(first.upper())
            if member is None or member.type is not type_:
                raise error(
                    first, f"{first} is not a member of {type_.name}{did_you_mean(first, type_.members)}"
                )
            return member.value, member.value
        low, high = whole_number(first), whole_number(last)
        if type_.kind != "integer" or not type_.low <= low <= high <= type_.high:
            raise error(label, f"this label is not a value or a range of {type_.name}")
        return low, high

    def _for(self, name: Token, first: Node, last: Node, stride: Node | None, body: Node) -> ir.For:
        counter = self._expressions.place(Tree("place", [name]), written=True)
        type_ = counter.type
        if not isinstance(type_, Scalar) or type_.kind != "integer":
            raise error(name, f"a loop counts with an integer, not with {type_.name}")
        start, end = (self._expressions.constant(node, type_) for node in (first, last))
        step = 1 if stride is None else self._expressions.constant(stride, type_)
        if step == 0 or (end - start) // step >= MAX_PASSES:
            raise error(name, f"a loop runs at most {MAX_PASSES:,} times")
        if not type_.low <= end + step <= type_.high:
            raise error(name, f"{name} would overflow {type_.name} as the loop ends")
        self._scope.counters.append(counter)
        checked = self.body(body)
        self._scope.counters.pop()
        return ir.For(counter, range(start, end + (1 if step > 0 else -1), step), checked)
