"""Checking statements."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import pairwise

from lark import Token, Tree

from runtime.errors import did_you_mean
from runtime.iec import ir
from runtime.iec.expressions import Expressions, whole_number
from runtime.iec.limits import MAX_PASSES, MAX_STATEMENT_NESTING
from runtime.iec.operations import fit
from runtime.iec.scope import Scope
from runtime.iec.syntax import Node, error, line_of, parse_plain_call
from runtime.iec.types import BOOL, Scalar, is_block


class Statements:
    def __init__(self, scope: Scope) -> None:
        self._scope = scope
        self._expressions = Expressions(scope)
        self._depth = 0
        self._plain_calls: dict[tuple[str, tuple[ir.Place, ...]], ir.Body] = {}

    def body(self, node: Node | None) -> ir.Body:
        return () if node is None else self._list(node.children)

    def _list(self, nodes: Iterable[Node]) -> ir.Body:
        self._depth += 1
        body = tuple(statement for node in nodes for statement in self._statement(node))
        self._depth -= 1
        return body

    def _statement(self, node: Node) -> Iterator[ir.Statement]:
        if self._depth > MAX_STATEMENT_NESTING:
            raise error(node, f"statements are nested more than {MAX_STATEMENT_NESTING} deep")
        if isinstance(node, Token):
            yield from self._plain_call(node)
            return
        expressions, line = self._expressions, line_of(node)
        match node.data, node.children:
            case "assign", (target, value):
                place = expressions.place(target, written=True)
                if is_block(place.type):
                    raise error(target, "a block's instance cannot be assigned")
                yield ir.Assign(place, expressions.typed(value, place.type), line)
            case "invoke", (call,) if self._is_function(call.children[0]):
                value = expressions.call(call)
                assert isinstance(value, ir.Call)
                yield ir.Discard(value, line)
            case "invoke", (call,):
                yield from self._run(*call.children)
            case "if_", (_, *parts, otherwise):
                arms = zip(parts[::2], parts[1::2], strict=True)
                checked = tuple((expressions.typed(test, BOOL), self.body(body)) for test, body in arms)
                yield ir.If(checked, self.body(otherwise), line)
            case "case", (_, selector, *items, otherwise):
                yield self._case(selector, items, otherwise)
            case "for_", children:
                yield self._for(*children)
            case "exit", _:
                if not self._scope.counters:
                    raise error(node, "EXIT stands outside any loop")
                yield ir.Leave("loop", line)
            case _:
                yield ir.Leave("unit", line)

    def _plain_call(self, token: Token) -> Iterable[ir.Statement]:
        """Checked once for each spelling, unless it holds an operation, which has a line of its own."""
        key = str(token), tuple(self._scope.counters)
        if key in self._plain_calls:
            return (replace(each, line=line_of(token)) for each in self._plain_calls[key])
        body = tuple(self._statement(parse_plain_call(token)))
        if not any(isinstance(node, ir.Operation) for node in ir.walk(body)):
            self._plain_calls[key] = body
        return body

    def _is_function(self, name: Token) -> bool:
        unit = self._scope.library.units.get(name.upper())
        return unit is not None and unit.result is not None

    def _run(self, name: Token, *given: Node) -> Iterator[ir.Statement]:
        library, line = self._scope.library, line_of(name)
        if name.upper() in library.units:
            raise error(name, f"{name} is a kind of block; declare an instance of it, and call that")
        if name.upper() not in self._scope.variables:
            known = [
                *(each.name for each in self._scope.variables.values() if is_block(each.type)),
                *(each.name for each in library.units.values() if each.result),
            ]
            raise error(name, f"there is no block or function {name} to call{did_you_mean(name, known)}")
        instance = self._expressions.place(Tree("place", [name]), written=True)
        if not is_block(instance.type):
            raise error(name, f"{name} is {instance.type.name}, which cannot be called")
        unit = library.units[instance.type.name.upper()]
        self._scope.reach |= library.reach[unit]
        taken = [each for each in given if getattr(each, "data", "") == "taken"]
        bound = self._expressions.arguments(
            unit, name, [each for each in given if each not in taken], instance
        )
        references = []
        for parameter in unit.parameters:
            value = bound.get(parameter)
            if parameter.area == "VAR_IN_OUT":
                if not isinstance(value, ir.Place):
                    raise error(name, f"{name} needs {parameter.name}")
                references.append(value)
            elif value is not None:
                yield ir.Assign(
                    replace(instance, type=parameter.type, offset=instance.offset + parameter.offset),
                    value,
                    line,
                )
        yield ir.Run(unit, instance, tuple(references), line)
        for number, (pin, node) in enumerate(each.children for each in taken):
            if any(pin.upper() == each.children[0].upper() for each in taken[:number]):
                raise error(pin, f"{pin} is taken twice")
            target = self._expressions.place(node, written=True)
            yield ir.Assign(
                target,
                fit(self._expressions.place(Tree("place", [name, pin])), target.type, pin),
                line_of(pin),
            )

    def _case(self, node: Node, items: list[Node], otherwise: Node | None) -> ir.Case:
        selector = self._expressions.value(node)
        type_ = selector.type
        if not isinstance(type_, Scalar) or type_.kind not in ("integer", "enum"):
            raise error(node, f"CASE chooses by an integer or an enumeration, not by {type_.name}")
        starts = [at for at, item in enumerate(items) if getattr(item, "data", "") == "labels"]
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
        return ir.Case(selector, tuple(arms), self.body(otherwise), line_of(node))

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
        if counter.base == "global":
            raise error(name, f"{name} is global; a loop counts with a variable of its own unit")
        start, end = (self._expressions.constant(node, type_) for node in (first, last))
        step = 1 if stride is None else self._expressions.constant(stride, type_)
        if step == 0 or (end - start) // step >= MAX_PASSES:
            raise error(name, f"a loop runs at most {MAX_PASSES:,} times")
        if not type_.low <= end + step <= type_.high:
            raise error(name, f"{name} would overflow {type_.name} as the loop ends")
        self._scope.counters.append(counter)
        checked = self.body(body)
        self._scope.counters.pop()
        return ir.For(counter, range(start, end + (1 if step > 0 else -1), step), checked, line_of(name))
