"""From the IR to WebAssembly text.

Memory holds the scan's time and a trap's cause and line, then the state, then each unit's frame: no unit
calls itself, so frames can be static. Every value on the stack is a cell, as an i64.
"""

from pathlib import Path

from runtime.iec import ir
from runtime.iec.types import BOOL, REAL, Scalar, Type

STATE = 64
CAUSES = {
    1: "the result does not fit its type",
    2: "division by zero",
    3: "the index is out of range",
    4: "the result is not a finite REAL",
}
# Compile time grows faster than a function's size, so the program's body is cut into pieces.
_PIECE = 25
_INTEGER = {"+": "add", "-": "sub", "*": "mul", "/": "div", "MOD": "mod"}
_COMPARISON = {"=": "eq", "<>": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}


def module(program: ir.Program) -> str:
    builder = _Module(program)
    main = builder.function(program.main)
    return "\n".join(
        [
            f'(module (memory (export "memory") {builder.top // 65536 + 1})',
            Path(__file__).with_name("arithmetic.wat").read_text(encoding="utf-8"),
            *builder.functions,
            f'(export "scan" (func {main})))',
        ]
    )


def _copy(type_: Type) -> str:
    return f"i32.const {8 * type_.size} memory.copy"


class _Module:
    def __init__(self, program: ir.Program) -> None:
        self.main = program.main
        self.top = STATE + 8 * program.size
        self.functions: list[str] = []
        self._names: dict[ir.Unit, str] = {}

    def define(self, text: str) -> str:
        self.functions.append(f"(func $f{len(self.functions)} {text})")
        return f"$f{len(self.functions) - 1}"

    def function(self, unit: ir.Unit) -> str:
        if unit not in self._names:
            self._names[unit] = self.define(_Function(self, unit).text())
        return self._names[unit]


class _Function:
    def __init__(self, module: _Module, unit: ir.Unit) -> None:
        self._module = module
        self._unit = unit
        self._is_main = unit is module.main
        self._frame = module.top
        module.top += 8 * sum(variable.type.size for variable in unit.frame)
        self._loops = 0

    def text(self) -> str:
        unit = self._unit
        head = [] if self._is_main or unit.result else ["(param $instance i32)"]
        entry: list[str] = []
        for parameter in unit.parameters:
            if parameter.area == "VAR_IN_OUT":
                head.append(f"(param $r{parameter.offset} i32)")
            elif unit.result:
                head.append(
                    f"(param $p{parameter.offset} {'i64' if isinstance(parameter.type, Scalar) else 'i32'})"
                )
        for variable in unit.frame:
            at = self._frame + 8 * variable.offset
            if variable.area != "VAR_INPUT":
                entry += (
                    f"i32.const {at + 8 * n} i64.const {v} i64.store" for n, v in enumerate(variable.initial)
                )
            elif isinstance(variable.type, Scalar):
                entry.append(f"i32.const {at} local.get $p{variable.offset} i64.store")
            else:
                entry.append(f"i32.const {at} local.get $p{variable.offset} {_copy(variable.type)}")
        body = f"block $unit {self._pieces(unit.body)} end"
        if unit.result:
            head.append("(result i64)")
            body += f" i32.const {self._frame} i64.load"
        return " ".join([*head, "(local $selector i64)", *entry, body])

    def _pieces(self, body: ir.Body) -> str:
        if not self._is_main or self._unit.returns_early or self._loops:
            return self._body(body)
        pieces = (self._body(body[at : at + _PIECE]) for at in range(0, len(body), _PIECE))
        return " ".join(f"call {self._module.define('(local $selector i64) ' + piece)}" for piece in pieces)

    def _body(self, body: ir.Body) -> str:
        return "\n".join(map(self._statement, body))

    def _statement(self, statement: ir.Statement) -> str:
        match statement:
            case ir.Assign(target, value) if isinstance(target.type, Scalar):
                return self._store(target, self._value(value))
            case ir.Assign(target, value):
                return f"{self._address(target)} {self._value(value)} {_copy(target.type)}"
            case ir.Run(unit, instance, references):
                addresses = " ".join(map(self._address, (instance, *references)))
                return f"{addresses} call {self._module.function(unit)}"
            case ir.If(arms, otherwise):
                tests = (
                    f"{self._value(test)} i32.wrap_i64 if {self._body(body)} br 1 end" for test, body in arms
                )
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

    def _case(self, case: ir.Case) -> str:
        """An arm that runs leaves the CASE, so one local can hold the selector of nested ones too."""

        def within(low: int, high: int) -> str:
            return f"local.get $selector i64.const {low} i64.sub i64.const {high - low} i64.le_u"

        spans = [span for labels, _ in case.arms for span in labels]
        arms = []
        for labels, body in case.arms:
            test = " ".join(within(*span) for span in labels) + " i32.or" * (len(labels) - 1)
            arms.append(f"{test} if {self._pieces(body)} br 2 end")
        outside = f"{within(min(spans)[0], max(spans)[1])} i32.eqz br_if 0"
        return (
            f"{self._value(case.selector)} local.set $selector "
            f"block block {outside} {' '.join(arms)} end {self._body(case.otherwise)} end"
        )

    def _locate(self, place: ir.Place) -> tuple[str, int]:
        """Code that gives an address, and a fixed number of bytes to add to it."""
        offset = 8 * place.offset
        if place.base == "reference":
            code = f"local.get $r{place.slot}"
        elif place.base == "instance" and not self._is_main:
            code = "local.get $instance"
        else:
            code, offset = f"i32.const {offset + (self._frame if place.base == 'frame' else STATE)}", 0
        for index in place.indexes:
            code += (
                f" {self._value(index.value)} i64.const {index.low} i64.const {index.high} i64.const 3"
                f" i64.const {index.line} call $within i64.const {index.low} i64.sub i32.wrap_i64"
                f" i32.const {8 * index.stride} i32.mul i32.add"
            )
        return code, offset

    def _address(self, place: ir.Place) -> str:
        code, offset = self._locate(place)
        return f"{code} i32.const {offset} i32.add" if offset else code

    def _store(self, place: ir.Place, value: str) -> str:
        code, offset = self._locate(place)
        return f"{code} {value} i64.store offset={offset}"

    def _value(self, expression: ir.Expression) -> str:
        """A scalar's cell, or the address of a structure or an array."""
        match expression:
            case ir.Place(type=Scalar()):
                return "{} i64.load offset={}".format(*self._locate(expression))
            case ir.Place():
                return self._address(expression)
            case ir.Constant(_, value):
                return f"i64.const {value}"
            case ir.Clock():
                return "i32.const 0 i64.load"
            case ir.Call(_, unit, arguments):
                parts = (
                    self._address(given)
                    if isinstance(given, ir.Place) and pin.area == "VAR_IN_OUT"
                    else self._value(given)
                    for pin, given in zip(unit.parameters, arguments, strict=True)
                )
                return f"{' '.join(parts)} call {self._module.function(unit)}"
            case ir.Operation():
                return self._operation(expression)

    def _operation(self, operation: ir.Operation) -> str:
        name, type_, line = operation.operator, operation.type, f"i64.const {operation.line}"
        values = [self._value(operand) for operand in operation.operands]
        if name in ("AND", "OR", "XOR"):
            return values[0] + "".join(f" {value} i64.{name.lower()}" for value in values[1:])
        if name == "NOT":
            return f"{values[0]} i64.const 1 i64.xor"
        if name == "SEL":
            return f"{' '.join(values)} call $choose"
        real = operation.operands[0].type is REAL
        code = " ".join(f"{value} f64.reinterpret_i64" if real else value for value in values)
        if name in _COMPARISON:
            signed = "" if real or name in ("=", "<>") else "_s"
            return f"{code} {'f64' if real else 'i64'}.{_COMPARISON[name]}{signed} i64.extend_i32_u"
        if name != "CONVERT":
            verb = _INTEGER.get(name, name.lower())
            if real:
                return f"{code} f64.{verb} {line} call $real"
            code += f" {line} call ${verb}"
        elif type_ is REAL:
            return f"{code} f32.convert_i64_s f64.promote_f32 i64.reinterpret_f64"
        elif type_ is BOOL:
            return f"{code} {'f64.const 0 f64.ne' if real else 'i64.const 0 i64.ne'} i64.extend_i32_u"
        elif real:
            code += f" {line} call $round"
        if type_.high >= 2**63 - 1:
            return code
        return f"{code} i64.const {type_.low} i64.const {type_.high} i64.const 1 {line} call $within"
