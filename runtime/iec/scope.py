"""The names that a text has declared so far."""

import re
from dataclasses import dataclass, field

from runtime.errors import did_you_mean
from runtime.iec import ir
from runtime.iec.limits import Limits
from runtime.iec.syntax import Node, error
from runtime.iec.types import ELEMENTARY, Type, Variable

# Words that the standard reserves beyond our grammar. Other compilers refuse them as names.
_RESERVED_WORDS = """
    ABS ACOS ACTION ADD ASIN AT ATAN BYTE CONCAT COS DATE DELETE DIV DT DWORD EN ENO EQ EXP EXPT FIND FROM
    GE GT INITIAL_STEP INSERT LE LEFT LEN LIMIT LN LOG LREAL LT LWORD MAX MID MIN MOVE MUL MUX NE REPEAT
    REPLACE RIGHT ROL ROR SEL SHL SHR SIN SINGLE SQRT STEP STRING SUB TAN TOD TRANSITION TRUNC ULINT UNTIL
    WHILE WORD WSTRING CONTINUE END_ACTION END_REPEAT END_STEP END_TRANSITION END_WHILE F_EDGE R_EDGE
    NON_RETAIN READ_ONLY READ_WRITE VAR_ACCESS VAR_CONFIG DATE_AND_TIME TIME_OF_DAY
    DERIVATIVE HYSTERESIS INTEGRAL PID RAMP RTC SEMA MULTIME DIVTIME
"""
_RESERVED = frozenset(_RESERVED_WORDS.split())
_TYPE = "(?:BOOL|U?[SDL]?INT|L?REAL|TIME|BYTE|[DL]?WORD|W?STRING|DATE|TOD|DT|BCD)"
_RESERVED_FAMILIES = re.compile(
    f"{_TYPE}_TO_{_TYPE}|(?:ADD|SUB|MUL|DIV|CONCAT|CTU|CTD|CTUD)(?:_{_TYPE})+"
    "|ANY(?:_(?:BIT|DATE|DERIVED|ELEMENTARY|INT|MAGNITUDE|NUM|REAL|STRING))?"
)


def check_spelling(name: Node) -> str:
    """The name in upper case, if it can be a name on any PLC."""
    key = str(name).upper()
    if key in _RESERVED or key in ELEMENTARY or _RESERVED_FAMILIES.fullmatch(key):
        raise error(name, f"{name} is a reserved word")
    if "__" in key or key.endswith("_"):
        raise error(name, f"{name} has a double or trailing underscore")
    return key


@dataclass
class Library:
    types: dict[str, Type] = field(default_factory=lambda: dict(ELEMENTARY))
    members: dict[str, ir.Constant] = field(default_factory=dict)
    units: dict[str, ir.Unit] = field(default_factory=dict)
    globals: dict[str, Variable] = field(default_factory=dict)
    externals: list[tuple[Node, Variable]] = field(default_factory=list)
    """Each VAR_EXTERNAL as declared, to be held against the configuration, which comes last."""
    reach: dict[ir.Unit, set[ir.Place]] = field(default_factory=dict)
    """The globals that each unit can use, itself or through the blocks that it runs."""
    limits: Limits = field(default_factory=Limits)
    has_clock: bool = False

    def new_name(self, name: Node) -> str:
        key = check_spelling(name)
        if key in self.types or key in self.members or key in self.units:
            raise error(name, f"{name} is already the name of a type, a function or an enumeration's member")
        return key

    def type(self, name: Node) -> Type:
        if name.upper() not in self.types:
            raise error(name, f"there is no type {name} before this line{did_you_mean(name, self.types)}")
        return self.types[name.upper()]


@dataclass
class Scope:
    """Inside one unit. `places` has no entry for a scalar constant, which is used by its value."""

    library: Library
    variables: dict[str, Variable] = field(default_factory=dict)
    places: dict[str, ir.Place] = field(default_factory=dict)
    counters: list[ir.Place] = field(default_factory=list)
    reach: set[ir.Place] = field(default_factory=set)
