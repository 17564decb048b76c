"""What the generated Python calls: checked arithmetic on exact integers and single-precision floats."""

import math
import struct

from runtime.iec.ir import Trap

_OVERFLOW = "the result does not fit its type"
_ZERO = "division by zero"
_INDEX = "the index is out of range"
_NOT_FINITE = "the result is not a finite REAL"

_CELL, _DOUBLE, _SINGLE = struct.Struct("<q"), struct.Struct("<d"), struct.Struct("<f")
_SINGLE_DIGITS = 24


def real(cell: int) -> float:
    return float(_DOUBLE.unpack(_CELL.pack(cell))[0])


def bits(value: float) -> int:
    return int(_CELL.unpack(_DOUBLE.pack(value))[0])


def fit(value: int, low: int, high: int, line: int) -> int:
    if low <= value <= high:
        return value
    raise Trap(_OVERFLOW, line)


def position(index: int, low: int, high: int, line: int) -> int:
    if low <= index <= high:
        return index - low
    raise Trap(_INDEX, line)


def quotient(a: int, b: int, line: int) -> int:
    """Rounded towards zero."""
    if b == 0:
        raise Trap(_ZERO, line)
    return a // b if (a < 0) == (b < 0) else -(-a // b)


def remainder(a: int, b: int, line: int) -> int:
    return a - b * quotient(a, b, line)


def select(choice: int, if_false: float, if_true: float) -> float:
    return if_true if choice else if_false


def single(value: float, line: int) -> float:
    """A double holds more than twice a single's digits, so rounding its result again loses nothing."""
    try:
        if math.isfinite(value):
            return float(_SINGLE.unpack(_SINGLE.pack(value))[0])
    except OverflowError:
        pass
    raise Trap(_NOT_FINITE, line)


def ratio(a: float, b: float) -> float:
    return a / b if b else math.nan


def root(value: float) -> float:
    return math.sqrt(value) if value >= 0 else math.nan


def nearest_single(value: int) -> float:
    """In one rounding: by way of a double, a large number could be rounded twice."""
    unit = 1 << max(0, abs(value).bit_length() - _SINGLE_DIGITS)
    whole, rest = divmod(value, unit)
    if 2 * rest > unit or (2 * rest == unit and whole % 2):
        whole += 1
    return float(whole * unit)


def _rank(value: float) -> tuple[float, float]:
    """Minus zero comes before zero."""
    return value, math.copysign(1, value)


def least(a: float, b: float) -> float:
    return min(a, b, key=_rank)


def greatest(a: float, b: float) -> float:
    return max(a, b, key=_rank)
