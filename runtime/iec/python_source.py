"""The IR as Python source. It is written apart from the WebAssembly back end, and shares no code with it.

The cells are the list `c`, and the clock is `now`. Each unit is a function of its instance's address `s`,
its references `r0`, `r1`... and its inputs. A frame's scalars are local variables; what needs an address
lies after the state, each unit's at a place of its own, since no unit reaches itself.
Only numbers from the IR enter the source, never a name or any other text of the program.
"""

from collections.abc import Iterator, Sequence
from itertools import count

from runtime.iec import ir
from runtime.iec.types import Scalar, Variable

_PIECE_LINES = 300
# Python's compiler limits the nesting of brackets, of loops and of `elif`.
_BRACKETS = 24
_LOOPS = 12
_ARMS = 6

_COMPARISONS = {"=": "==", "<>": "!=", "<": "<", "<=": "<=", ">": ">", ">=": ">="}
_NEVER_TRAP = {*_COMPARISONS, "AND", "OR", "XOR", "NOT", "MIN", "MAX", "SEL"}
_ON_INTEGERS = {
    "NEG": "-{0}",
    "ABS": "abs({0})",
    "+": "{0} + {1}",
    "-": "{0} - {1}",
    "*": "{0} * {1}",
    "/": "quotient({0}, {1}, {line})",
    "MOD": "remainder({0}, {1}, {line})",
}
_ON_REALS = _ON_INTEGERS | {"/": "ratio({0}, {1})", "SQRT": "root({0})"}


class Source:
    """`functions` define `scan()`, which needs `size` cells."""

    def __init__(self, program: ir.Program) -> None:
        self.program = program
        self.size = program.size
        self.functions: list[str] = []
        self.numbers = count()
        self._names: dict[ir.Unit, str] = {}
        _Writer(self, program.main).write_main()

    def name(self, unit: ir.Unit) -> str:
        """Its function, which is written when first asked for."""
        if unit not in self._names:
            self._names[unit] = f"unit{next(self.numbers)}"
            _Writer(self, unit).write(self._names[unit])
        return self._names[unit]


class _Writer:
    def __init__(self, source: Source, unit: ir.Unit) -> None:
        self._source = source
        self._unit = unit
        self._is_main = unit is source.program.main
        self._frame = source.size
        self._locals: set[int] = set()
        if not self._is_main:
            scalars = {each.offset for each in unit.frame if isinstance(each.type, Scalar)}
            self._locals = scalars - {place.offset for place in _lent(unit.body) if place.base == "frame"}
        if len(self._locals) < len(unit.frame):
            source.size += max(each.offset + each.type.size for each in unit.frame)
        self._inner: list[str] = []
        self._calls: dict[int, str] = {}
        self._leave = "return True"
        self._loops = 0

    def write_main(self) -> None:
        """The program is cut into pieces, so that each is quick to compile and to check."""
        pieces: list[str] = []
        lines: list[str] = []
        for number, statement in enumerate(self._unit.body, start=1):
            lines += self._statement(statement)
            if len(lines) >= _PIECE_LINES or number == len(self._unit.body):
                pieces.append(f"piece{next(self._source.numbers)}")
                self._define(pieces[-1], [], lines)
                lines = []
        self._define("scan", [], [*self._prologue(()), *(f"if {piece}(): return" for piece in pieces)])

    def write(self, name: str) -> None:
        unit = self._unit
        if unit.result is None:
            slots = sorted(each.offset for each in unit.parameters if each.area == "VAR_IN_OUT")
            given, parameters = [], ["s", *(f"r{slot}" for slot in slots)]
        else:
            given = [each.offset for each in unit.parameters if each.area != "VAR_IN_OUT"]
            parameters = [f"{'r' if p.area == 'VAR_IN_OUT' else 'v'}{p.offset}" for p in unit.parameters]
            self._leave = f"return {self._variable(unit.result)}"
        self._define(name, parameters, [*self._prologue(given), *self._body(unit.body), self._leave])

    def _define(self, name: str, parameters: Sequence[str], lines: Sequence[str]) -> None:
        text = "\n".join(_suite(f"def {name}({', '.join(parameters)})", [*self._inner, *lines]))
        self._source.functions.append(text)
        self._inner = []

    def _variable(self, variable: Variable) -> str:
        return self._cells(ir.Place(variable.type, "frame", variable.offset))

    def _prologue(self, given: Sequence[int]) -> Iterator[str]:
        for each in self._unit.frame:
            if each.offset not in given:
                initial = each.initial[0] if isinstance(each.type, Scalar) else each.initial
                yield f"{self._variable(each)} = {initial}"
            elif each.offset not in self._locals:
                yield f"{self._variable(each)} = v{each.offset}"

    def _temporary(self) -> str:
        return f"t{next(self._source.numbers)}"

    def _body(self, body: ir.Body) -> list[str]:
        return [line for statement in body for line in self._statement(statement)]

    def _statement(self, node: ir.Statement) -> list[str]:
        match node:
            case ir.Assign(target, value) if target.indexes:
                at = self._temporary()
                return [f"{at} = {self._address(target)}", f"{_span(at, target)} = {self._stored(value)}"]
            case ir.Assign(target, value):
                return [f"{self._cells(target)} = {self._stored(value)}"]
            case ir.Discard(call):
                return [self._stored(call)]
            case ir.Run(unit, instance, references):
                addresses = ", ".join(self._address(place) for place in (instance, *references))
                return [f"{self._source.name(unit)}({addresses})"]
            case ir.If(arms, otherwise):
                return self._choice([(self._value(test), body) for test, body in arms], otherwise)
            case ir.Case(selector, arms, otherwise):
                key = self._temporary()
                tests = [(_among(key, ranges), body) for ranges, body in arms]
                return [f"{key} = {self._value(selector)}", *self._choice(tests, otherwise)]
            case ir.For():
                return self._loop(node) if self._loops < _LOOPS else self._loop_apart(node)
            case ir.Leave(what):
                return ["break" if what == "loop" else self._leave]

    def _choice(self, arms: Sequence[tuple[str, ir.Body]], otherwise: ir.Body) -> list[str]:
        lines = []
        if 0 < len(arms) <= _ARMS:
            for number, (test, body) in enumerate(arms):
                lines += _suite(f"{'elif' if number else 'if'} {test}", self._body(body))
            return lines + (_suite("else", self._body(otherwise)) if otherwise else [])
        undecided = self._temporary()
        for test, body in (*arms, ("True", otherwise)):
            lines += _suite(f"if {undecided} and ({test})", [f"{undecided} = False", *self._body(body)])
        return [f"{undecided} = True", *lines]

    def _loop(self, node: ir.For) -> list[str]:
        counter, values = self._cells(node.counter), node.values
        self._loops += 1
        body = self._body(node.body)
        self._loops -= 1
        return [
            *_suite(f"for {counter} in {values!r}", body),
            *_suite("else", [f"{counter} = {values.start + len(values) * values.step}"]),
        ]

    def _loop_apart(self, node: ir.For) -> list[str]:
        name, outer = self._temporary(), (self._loops, self._leave)
        self._loops, self._leave = 0, "return True"
        lines = [*(f"nonlocal v{offset}" for offset in sorted(self._locals)), *self._loop(node)]
        self._loops, self._leave = outer
        return [*_suite(f"def {name}()", lines), f"if {name}(): {self._leave}"]

    def _address(self, place: ir.Place, depth: int = 0) -> str:
        terms, offset = [], place.offset
        if place.base == "reference":
            terms.append(f"r{place.slot}")
        elif place.base == "frame":
            offset += self._frame
        elif place.base == "global":
            offset += self._source.program.main.instance.size
        elif not self._is_main:
            terms.append("s")
        for index in place.indexes:
            value = self._value(index.value, depth + 1)
            terms.append(f"position({value}, {index.low}, {index.high}, {index.line}) * {index.stride}")
        return " + ".join([*terms, str(offset)] if offset or not terms else terms)

    def _cells(self, place: ir.Place, depth: int = 0) -> str:
        """A scalar's cell, or a copy of the cells of anything larger."""
        if place.base == "frame" and not place.indexes and place.offset in self._locals:
            return f"v{place.offset}"
        address = self._address(place, depth)
        if place.indexes and not isinstance(place.type, Scalar):
            at = self._temporary()
            return f"c[({at} := {address}):{at} + {place.type.size}]"
        return _span(address, place)

    def _stored(self, node: ir.Expression, depth: int = 0) -> str:
        """The value as a cell holds it."""
        if isinstance(node, ir.Constant):
            return str(node.value) if node.value >= 0 else f"({node.value})"
        if depth >= _BRACKETS:
            name, value = self._temporary(), self._stored(node)
            self._inner.append(f"def {name}(): return {value}")
            return f"{name}()"
        match node:
            case ir.Place():
                return self._cells(node, depth)
            case ir.Call():
                return self._call(node, depth)
            case ir.Clock():
                return "now"
        value = self._operation(node, depth)
        return f"bits({value})" if _is_real(node) else value

    def _value(self, node: ir.Expression, depth: int = 0) -> str:
        """The value to compute with: for a REAL, a float."""
        if not _is_real(node):
            return self._stored(node, depth)
        if isinstance(node, ir.Operation) and depth < _BRACKETS:
            return self._operation(node, depth)
        return f"real({self._stored(node, depth)})"

    def _call(self, node: ir.Call, depth: int) -> str:
        if id(node) in self._calls:
            return self._calls[id(node)]
        arguments = []
        for parameter, argument in zip(node.unit.parameters, node.arguments, strict=True):
            if parameter.area == "VAR_IN_OUT":
                assert isinstance(argument, ir.Place)
                arguments.append(self._address(argument, depth + 1))
            else:
                arguments.append(self._stored(argument, depth + 1))
        text = f"{self._source.name(node.unit)}({', '.join(arguments)})"
        if text.count("(") == 1:  # A large program repeats its flat calls thousands of times.
            self._calls[id(node)] = text
        return text

    def _operation(self, node: ir.Operation, depth: int) -> str:
        operator, type_ = node.operator, node.type
        operands = [self._value(operand, depth + 1) for operand in node.operands]
        listed = ", ".join(operands)
        if operator in _COMPARISONS:
            return f"({operands[0]} {_COMPARISONS[operator]} {operands[1]})"
        match operator:
            case "AND" | "OR" if all(map(_has_no_effect, node.operands[1:])):
                return "(" + f" {operator.lower()} ".join(operands) + ")"
            case "AND" | "OR":
                return f"{'all' if operator == 'AND' else 'any'}([{listed}])"
            case "XOR":
                return f"(sum([{listed}]) & 1)"
            case "NOT":
                return f"(not {listed})"
            case "SEL":
                return f"select({listed})"
            case "MIN" | "MAX" if _is_real(node):
                return f"{'least' if operator == 'MIN' else 'greatest'}({listed})"
            case "MIN" | "MAX":
                return f"{operator.lower()}({listed})"
            case "CONVERT" if type_.kind == "bool":
                return f"({listed} != 0)"
            case "CONVERT" if _is_real(node):
                return listed if _is_real(node.operands[0]) else f"nearest_single({listed})"
            case "CONVERT":
                return f"fit(round({listed}), {type_.low}, {type_.high}, {node.line})"
        if _is_real(node):
            return f"single({_ON_REALS[operator].format(*operands)}, {node.line})"
        exact = _ON_INTEGERS[operator].format(*operands, line=node.line)
        return f"fit({exact}, {type_.low}, {type_.high}, {node.line})"


def _suite(head: str, lines: Sequence[str]) -> list[str]:
    return [f"{head}:", *(f" {line}" for line in lines or ["pass"])]


def _span(address: str, place: ir.Place) -> str:
    if isinstance(place.type, Scalar):
        return f"c[{address}]"
    return f"c[{address}:{address} + {place.type.size}]"


def _among(key: str, ranges: Sequence[tuple[int, int]]) -> str:
    return " or ".join(f"{key} == {a}" if a == b else f"{a} <= {key} <= {b}" for a, b in ranges)


def _is_real(node: ir.Expression) -> bool:
    return isinstance(node.type, Scalar) and node.type.kind == "real"


def _has_no_effect(expression: ir.Expression) -> bool:
    """Whether nobody can tell if it was evaluated: it neither writes nor traps."""
    return not any(
        isinstance(node, ir.Call)
        or (isinstance(node, ir.Place) and node.indexes)
        or (isinstance(node, ir.Operation) and node.operator not in _NEVER_TRAP)
        for node in ir.walk([expression])
    )


def _lent(body: ir.Body) -> Iterator[ir.Place]:
    """The places that are passed by reference."""
    for node in ir.walk(body):
        if isinstance(node, ir.Run):
            yield from node.references
        elif isinstance(node, ir.Call):
            for parameter, argument in zip(node.unit.parameters, node.arguments, strict=True):
                if parameter.area == "VAR_IN_OUT" and isinstance(argument, ir.Place):
                    yield argument
