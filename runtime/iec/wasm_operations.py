"""WebAssembly for the operators, once their operands are on the stack.

The locals $a, $b and $c are scratch: nothing is evaluated between their setting and their last use.
"""

from runtime.iec import ir
from runtime.iec.types import BOOL, REAL

OVERFLOW, BAD_INDEX = 1, 3
CAUSES = {
    OVERFLOW: "the result does not fit its type",
    2: "division by zero",
    BAD_INDEX: "the index is out of range",
    4: "the result is not a finite REAL",
}
COMPARISONS = {"=": "eq", "<>": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
_VERBS = {"+": "add", "-": "sub", "*": "mul", "/": "div"}
_POP = "local.set $b local.set $a"
_BOTH = "local.get $a local.get $b"


def _trap_if(cause: int, line: int) -> str:
    return f"if i64.const {cause} i64.const {line} call $trap unreachable end"


def outside(low: int, high: int) -> str:
    return f"i64.const {low} i64.sub i64.const {high - low} i64.gt_u"


def within(low: int, high: int, cause: int, line: int) -> str:
    """Leaves the value on the stack, or traps."""
    return f"local.tee $a {outside(low, high)} {_trap_if(cause, line)} local.get $a"


def compare(operation: ir.Operation) -> str:
    """Gives an i32."""
    verb = COMPARISONS[operation.operator]
    if operation.operands[0].type is REAL:
        return f"f64.{verb}"
    return f"i64.{verb}" if verb in ("eq", "ne") else f"i64.{verb}_s"


def compute(operation: ir.Operation) -> str:
    """Arithmetic and conversions. REAL operands come as f64, and the result is a cell."""
    name, type_, line = operation.operator, operation.type, operation.line
    verb, real, wide = _VERBS.get(name, name.lower()), operation.operands[0].type is REAL, type_.high >= 2**62
    if name == "CONVERT":
        if type_ is REAL:
            return "f32.convert_i64_s f64.promote_f32 i64.reinterpret_f64"
        if type_ is BOOL:
            return f"{'f64.const 0 f64.ne' if real else 'i64.const 0 i64.ne'} i64.extend_i32_u"
        code = f"i64.const {line} call $round" if real else ""
    elif real:
        return f"f64.{verb} i64.const {line} call $real"
    elif name in ("MIN", "MAX"):
        return f"{_POP} {_BOTH} {_BOTH} i64.{'lt' if name == 'MIN' else 'gt'}_s select"
    elif name not in ("+", "-"):
        code = f"i64.const {line} call ${verb}"
    elif not wide:
        code = f"i64.{verb}"
    else:
        # Without overflow, the result moves away from $a in the direction that the sign of $b says.
        code = (
            f"{_POP} {_BOTH} i64.{verb} local.tee $c local.get $a i64.{'lt' if name == '+' else 'gt'}_s "
            f"local.get $b i64.const 0 i64.lt_s i32.ne {_trap_if(OVERFLOW, line)} local.get $c"
        )
    return code if wide else f"{code} {within(type_.low, type_.high, OVERFLOW, line)}"
