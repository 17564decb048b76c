"""From the IR to WebAssembly text.

Memory holds the scan's time and a trap's cause and line, then the state, then each unit's frame: no unit
calls itself, so frames can be static. Values on the stack are cells, as i64; tests and addresses are i32.
"""

from array import array
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from runtime.iec import ir
from runtime.iec.types import REAL, Scalar, Type, Variable
from runtime.iec.wasm_operations import BAD_INDEX, COMPARISONS, compare, compute, outside, within
from runtime.iec.wasm_plan import plans

STATE = 64
_PIECE = 40
_MOST_LOCALS = 5000
_WIDEST_TABLE = 4096


class _Address(NamedTuple):
    """Code that gives an address, and a fixed number of bytes to add to it."""

    code: str = "i32.const 0"
    offset: int = 0

    def __str__(self) -> str:
        if self.code == "i32.const 0":
            return f"i32.const {self.offset}"
        return f"{self.code} i32.const {self.offset} i32.add" if self.offset else self.code


def module(program: ir.Program) -> str:
    builder = _Module(program)
    main = builder.function(program.main)
    return "\n".join(
        [
            f'(module (memory (export "memory") {builder.top // 65536 + 1})',
            Path(__file__).with_name("arithmetic.wat").read_text(encoding="utf-8"),
            *builder.parts,
            f'(export "scan" (func {main})))',
        ]
    )


def _copy(type_: Type) -> str:
    return f"i32.const {8 * type_.size} memory.copy"


def _has_call(expressions: Sequence[ir.Expression]) -> bool:
    return any(isinstance(node, ir.Call) for node in ir.walk(expressions))


class _Module:
    def __init__(self, program: ir.Program) -> None:
        self.main = program.main
        self.plans = plans(program.main)
        self.globals = STATE + 8 * program.main.instance.size
        self.top = STATE + 8 * program.size
        self.frames = {unit: self.reserve(sum(v.type.size for v in unit.frame)) for unit in self.plans}
        self.parts: list[str] = []
        self._names: dict[ir.Unit, str] = {}
        self._images: dict[Variable, int] = {}

    def reserve(self, cells: int) -> int:
        self.top += 8 * cells
        return self.top - 8 * cells

    def image(self, variable: Variable) -> int:
        """The address of a copy of the variable's initial value."""
        if variable not in self._images:
            self._images[variable] = at = self.reserve(variable.type.size)
            if any(variable.initial):
                data = array("q", variable.initial).tobytes().hex("\\")
                self.parts.append(f'(data (i32.const {at}) "\\{data}")')
        return self._images[variable]

    def define(self, parameters: dict[str, str], result: str, locals_: dict[str, str], code: str) -> str:
        name = f"$f{len(self.parts)}"
        head = "".join(f"(param {each} {kind})" for each, kind in parameters.items())
        scratch = {"$a": "i64", "$b": "i64", "$c": "i64"} | locals_
        rest = "".join(f"(local {each} {kind})" for each, kind in scratch.items() if each not in parameters)
        self.parts.append(f"(func {name} {head} {result} {rest} {code})")
        return name

    def function(self, unit: ir.Unit) -> str:
        if unit not in self._names:
            locals_: dict[str, str] = {}
            code = _Code(self, unit, locals_)
            parameters = code.parameters()
            result = "(result i64)" if unit.result else ""
            self._names[unit] = self.define(parameters, result, locals_, code.whole())
        return self._names[unit]


class _Code:
    """One unit's code, as a function of its own or inside its caller's."""

    def __init__(self, module: _Module, unit: ir.Unit, locals_: dict[str, str]) -> None:
        self._module = module
        self._unit = unit
        self._plan = module.plans[unit]
        self._locals = locals_
        self._bound: dict[str, _Address] = {"self": _Address(offset=STATE)} if unit is module.main else {}
        self._loops = 0

    def _local(self, name: str, kind: str) -> str:
        """No unit runs inside itself, so all its inlined copies in a function can share their locals."""
        local = f"$u{self._plan.number}{name}"
        self._locals[local] = kind
        return local

    def _pins(self) -> list[tuple[str, str]]:
        """What a call passes: a block's instance and references, or a function's arguments."""
        pins = [] if self._unit.result or self._unit is self._module.main else [("self", "i32")]
        for each in self._unit.parameters:
            if each.area == "VAR_IN_OUT":
                pins.append((f"r{each.offset}", "i32"))
            elif self._unit.result:
                pins.append((f"v{each.offset}", "i64" if isinstance(each.type, Scalar) else "i32"))
        return pins

    def parameters(self) -> dict[str, str]:
        return {self._local(*pin): pin[1] for pin in self._pins()}

    def whole(self) -> str:
        unit, entry = self._unit, []
        for variable in unit.frame:
            place, scalar = (
                ir.Place(variable.type, "frame", variable.offset),
                isinstance(variable.type, Scalar),
            )
            if variable.area != "VAR_INPUT":
                value = (
                    f"i64.const {variable.initial[0]}"
                    if scalar
                    else f"i32.const {self._module.image(variable)}"
                )
            else:
                value = f"local.get {self._local(f'v{variable.offset}', 'i64' if scalar else 'i32')}"
            entry.append(self._store(place, value))
        result = self._value(ir.Place(unit.result.type, "frame", 0)) if unit.result else ""
        return f"{' '.join(entry)} block $unit {self._body(unit.body)} end {result}"

    def _call(self, unit: ir.Unit, arguments: Sequence[str | ir.Place]) -> str:
        """An argument is code that gives a value, or a place that goes by reference."""
        if not self._module.plans[unit].inline or len(self._locals) > _MOST_LOCALS:
            passed = (each if isinstance(each, str) else str(self._locate(each)) for each in arguments)
            return f"{' '.join(passed)} call {self._module.function(unit)}"
        callee, pushes, pops = _Code(self._module, unit, self._locals), [], []
        for (name, kind), given in zip(callee._pins(), arguments, strict=True):
            if isinstance(given, ir.Place) and not given.indexes:
                callee._bound[name] = self._locate(given)
            else:
                pushes.append(given if isinstance(given, str) else str(self._locate(given)))
                pops.append(f"local.set {callee._local(name, kind)}")
        return " ".join([*pushes, *reversed(pops), callee.whole()])

    def _body(self, body: ir.Body, is_arm: bool = False) -> str:
        if not self._plan.cut or self._loops or len(body) <= (2 if is_arm else _PIECE):
            return "\n".join(map(self._statement, body))
        return " ".join(self._piece(body[at : at + _PIECE]) for at in range(0, len(body), _PIECE))

    def _piece(self, body: ir.Body) -> str:
        """A call of a new function, which answers whether the unit is to return."""
        piece = _Code(self._module, self._unit, {})
        parameters = piece.parameters()
        code = "\n".join(map(piece._statement, body))
        code = f"block $unit {code} i32.const 0 return end i32.const 1"
        name = self._module.define(parameters, "(result i32)", piece._locals, code)
        return f"{' '.join(f'local.get {each}' for each in parameters)} call {name} br_if $unit"

    def _statement(self, statement: ir.Statement) -> str:
        match statement:
            case ir.Assign(target, value):
                return self._store(target, self._value(value))
            case ir.Discard(call):
                return f"{self._value(call)} drop"
            case ir.Run(unit, instance, references):
                return self._call(unit, (instance, *references))
            case ir.If(arms, otherwise):
                tests = [f"block {self._unless(test)} {self._body(body)} br 1 end" for test, body in arms]
                return f"block {' '.join(tests)} {self._body(otherwise)} end"
            case ir.Case():
                return self._case(statement)
            case ir.For(counter, values, body):
                self._loops += 1
                inner = self._body(body)
                self._loops -= 1
                count, beyond = self._value(counter), values.start + len(values) * values.step
                return (
                    f"{self._store(counter, f'i64.const {values.start}')} block $exit loop $again "
                    f"{count} i64.const {beyond} i64.eq br_if $exit {inner} "
                    f"{self._store(counter, f'{count} i64.const {values.step} i64.add')} br $again end end"
                )
            case ir.Leave(what):
                return "br $exit" if what == "loop" else "br $unit"

    def _unless(self, test: ir.Expression) -> str:
        """Leaves the block if the test fails; at the first false term, if the others have no effect."""
        terms: Sequence[ir.Expression] = (test,)
        if isinstance(test, ir.Operation) and test.operator == "AND" and all(map(_inert, test.operands[1:])):
            terms = test.operands
        return " ".join(f"{self._value(term)} i64.eqz br_if 0" for term in terms)

    def _case(self, case: ir.Case) -> str:
        """Arm n follows the end of the nth block from the inside, and ELSE follows the last."""
        spans = [(low, high, arm) for arm, (labels, _) in enumerate(case.arms) for low, high in labels]
        first, last, other = min(spans)[0], max(spans)[1], len(case.arms)
        code = [f"block $case {'block ' * (other + 1)} {self._value(case.selector)} local.set $a"]
        if len(spans) > 2 and last - first < max(_WIDEST_TABLE, 4 * len(spans)):
            table = [other] * (last - first + 2)
            for low, high, arm in spans:
                table[low - first : high - first + 1] = [arm] * (high - low + 1)
            code.append(f"local.get $a {outside(first, last)} br_if {other}")
            code.append(
                f"local.get $a i64.const {first} i64.sub i32.wrap_i64 br_table {' '.join(map(str, table))}"
            )
        else:
            code += (f"local.get $a {outside(low, high)} i32.eqz br_if {arm}" for low, high, arm in spans)
            code.append(f"br {other}")
        code += [f"end {self._body(body, is_arm=True)} br $case" for _, body in case.arms]
        return f"{' '.join(code)} end {self._body(case.otherwise)} end"

    def _locate(self, place: ir.Place) -> _Address:
        if place.base == "frame":
            code, offset = _Address(offset=self._module.frames[self._unit])
        elif place.base == "global":
            code, offset = _Address(offset=self._module.globals)
        else:
            name = "self" if place.base == "instance" else f"r{place.slot}"
            code, offset = self._bound.get(name) or (f"local.get {self._local(name, 'i32')}", 0)
        for index in place.indexes:
            code += (
                f" {self._value(index.value)} {within(index.low, index.high, BAD_INDEX, index.line)}"
                f" i64.const {index.low} i64.sub i32.wrap_i64 i32.const {8 * index.stride} i32.mul i32.add"
            )
        return _Address(code, offset + 8 * place.offset)

    def _register(self, place: ir.Place) -> str | None:
        if place.base == "frame" and place.offset in self._plan.locals:
            return self._local(f"v{place.offset}", "i64")
        return None

    def _store(self, place: ir.Place, value: str) -> str:
        if register := self._register(place):
            return f"{value} local.set {register}"
        at = self._locate(place)
        if isinstance(place.type, Scalar):
            return f"{at.code} {value} i64.store offset={at.offset}"
        return f"{at} {value} {_copy(place.type)}"

    def _value(self, expression: ir.Expression) -> str:
        """A scalar's cell, or the address of a structure or an array."""
        match expression:
            case ir.Place(type=Scalar()):
                if register := self._register(expression):
                    return f"local.get {register}"
                return "{} i64.load offset={}".format(*self._locate(expression))
            case ir.Place():
                return str(self._locate(expression))
            case ir.Constant(_, value):
                return f"i64.const {value}"
            case ir.Clock():
                return "i32.const 0 i64.load"
            case ir.Call(_, unit):
                return self._call(unit, [self._argument(expression, n) for n in range(len(unit.parameters))])
            case ir.Operation():
                return self._operation(expression)

    def _argument(self, call: ir.Call, number: int) -> str | ir.Place:
        given = call.arguments[number]
        if isinstance(given, ir.Place) and call.unit.parameters[number].area == "VAR_IN_OUT":
            return given
        if isinstance(given.type, Scalar) or not _has_call(call.arguments[number + 1 :]):
            return self._value(given)
        # The callee copies a structure only as it starts, and a later argument might change it before that.
        kept = f"i32.const {self._module.reserve(given.type.size)}"
        return f"{kept} {self._value(given)} {_copy(given.type)} {kept}"

    def _operation(self, operation: ir.Operation) -> str:
        name = operation.operator
        values = [self._value(operand) for operand in operation.operands]
        if name in ("AND", "OR", "XOR"):
            return values[0] + "".join(f" {value} i64.{name.lower()}" for value in values[1:])
        if name == "NOT":
            return f"{values[0]} i64.const 1 i64.xor"
        if name == "SEL":
            pop = "local.set $b local.set $a local.set $c"
            return f"{' '.join(values)} {pop} local.get $a local.get $b local.get $c i64.eqz select"
        real = operation.operands[0].type is REAL
        code = " ".join(f"{value} f64.reinterpret_i64" if real else value for value in values)
        return (
            f"{code} {compare(operation)} i64.extend_i32_u"
            if name in COMPARISONS
            else f"{code} {compute(operation)}"
        )


def _inert(expression: ir.Expression) -> bool:
    """Whether it can neither trap nor change anything."""
    if isinstance(expression, ir.Operation):
        logical = expression.operator in ("AND", "OR", "XOR", "NOT", *COMPARISONS)
        return logical and all(map(_inert, expression.operands))
    return not isinstance(expression, ir.Call) and not ir.children(expression)
