import struct

import pytest

from runtime.iec import Trap, compile_source
from runtime.iec.native import NativeMachine
from runtime.iec.python import PythonMachine

LIBRARY = """\
TYPE colour : (red, green); pair : STRUCT a : INT := 7; b : ARRAY [1..3] OF INT; END_STRUCT; END_TYPE
FUNCTION twice : INT VAR_INPUT n : INT; END_VAR \
twice := n * 2; IF n > 0 THEN RETURN; END_IF; twice := 0; END_FUNCTION
FUNCTION swap : BOOL VAR_IN_OUT p, q : INT; END_VAR VAR t : INT; END_VAR t := p; p := q; q := t; END_FUNCTION
FUNCTION first : INT VAR_INPUT p : pair; END_VAR first := p.a; END_FUNCTION
FUNCTION_BLOCK total VAR_INPUT n : INT; END_VAR VAR_OUTPUT sum : INT; END_VAR \
sum := sum + n; END_FUNCTION_BLOCK
"""
COMMON = "x, y, i : INT; b, c : BOOL; r : REAL; t : TIME; big : LINT; k : colour; u, v : pair; f, g : total;"


def trap_of(machine, now):
    try:
        machine.scan(now)
    except Trap as trap:
        return trap
    return None


class Plc:
    """Runs every scan on both back ends, which must end in the same state and with the same trap."""

    def __init__(self, body, variables="", units="", sections="", globals_=None):
        """The declarations stand on line 6 and the body starts on line 7, unless `units` has more lines."""
        text = (
            f"{LIBRARY}{units} PROGRAM main VAR {COMMON} {variables} END_VAR {sections}\n{body}\nEND_PROGRAM"
        )
        if globals_:
            text += (
                f" CONFIGURATION plant {globals_} RESOURCE cpu ON plc"
                " TASK cyclic (INTERVAL := T#100ms, PRIORITY := 0);"
                " PROGRAM running WITH cyclic : main; END_RESOURCE END_CONFIGURATION"
            )
        self.program = compile_source(text)
        self.machine = NativeMachine(self.program)
        self.second = PythonMachine(self.program)

    def scan(self, now=0, **values):
        for name, value in values.items():
            index = self.program.cell(name).index
            self.machine.cells[index] = self.second.cells[index] = value
        first, second = (trap_of(machine, now) for machine in (self.machine, self.second))
        assert str(first) == str(second)
        assert self.machine.cells.tolist() == self.second.cells
        if first:
            raise first
        return self

    def __getitem__(self, name):
        cell = self.program.cell(name)
        value = self.machine.cells[cell.index]
        return struct.unpack("d", struct.pack("q", value))[0] if cell.type.name == "REAL" else value


@pytest.fixture(scope="session")
def build():
    return Plc
