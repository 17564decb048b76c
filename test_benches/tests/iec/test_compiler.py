import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from runtime.errors import InputError
from runtime.iec import Trap, compile_source
from runtime.iec.native import NativeMachine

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


class Plc:
    def __init__(self, body, variables=""):
        self.program = compile_source(
            f"{LIBRARY}PROGRAM main VAR {COMMON} {variables} END_VAR\n{body}\nEND_PROGRAM"
        )
        self.machine = NativeMachine(self.program)

    def scan(self, now=0, **values):
        for name, value in values.items():
            self.machine.cells[self.program.cell(name).index] = value
        self.machine.scan(now)
        return self

    def __getitem__(self, name):
        cell = self.program.cell(name)
        value = self.machine.cells[cell.index]
        return struct.unpack("d", struct.pack("q", value))[0] if cell.type.name == "REAL" else value


@pytest.mark.parametrize(
    ("body", "name", "value"),
    [
        ("x := 2 + 3 * 4 - 10 / 3 - 1;", "x", 10),
        ("y := -7; x := y / 2 * 10 + y MOD 2;", "x", -31),
        ("b := TRUE OR FALSE AND FALSE XOR NOT TRUE;", "b", 1),
        ("b := 1 < 2 = TRUE & x <> 1;", "b", 1),
        ("x := LIMIT(0, 16#FF, 9) + ABS(-2) + SEL(b, 1, 2) + MAX(x, 4);", "x", 16),
        ("r := SQRT(INT_TO_REAL(9)) * -1.5;", "r", -4.5),
        ("r := 16777216.0 + 1.0;", "r", 16777216),
        ("x := REAL_TO_INT(2.5) + REAL_TO_INT(3.5) + BOOL_TO_INT(INT_TO_BOOL(5));", "x", 7),
        ("t := T#1m30s * 2 - t#0.5S;", "t", 179_500),
        ("x := twice(twice(n := 3)) + twice(-1);", "x", 12),
        ("x := 1; b := swap(x, u.a); y := first(u) * 10 + x;", "y", 17),
        ("FOR i := 3 TO 1 BY -1 DO u.b[i] := i * i; END_FOR; v := u; x := v.b[3] + v.b[2];", "x", 13),
        ("FOR i := 1 TO 9 BY 2 DO IF i > 5 THEN EXIT; END_IF; x := x + i; END_FOR;", "x", 9),
        ("FOR i := 1 TO 0 DO x := 1; END_FOR;", "x", 0),
        (
            "k := green; CASE k OF red: x := 1; green: "
            "CASE y OF 1, 3..5: x := 2; ELSE x := 3; END_CASE; END_CASE;",
            "x",
            3,
        ),
        ("y := 4; CASE y OF -1: x := 1; 1, 3..5: x := 2; ELSE x := 3; END_CASE;", "x", 2),
        ("IF b THEN x := 1; ELSIF NOT b THEN x := 2; ELSE x := 3; END_IF;", "x", 2),
        ("f(n := 2); f(); g(5); f(n := g.sum, sum => x);", "x", 9),
        ("x := 1; RETURN; x := 2;", "x", 1),
        ("b := " + " OR ".join(["c"] * 2000) + " OR TRUE;", "b", 1),
    ],
    ids=range(20),
)
def test_results(body, name, value):
    assert Plc(body).scan()[name] == value


@pytest.mark.parametrize(
    ("type_", "call", "inputs", "outputs"),
    [
        ("TON", "IN := b, PT := T#2s, Q", "0111101110", "0001100010"),
        ("TOF", "IN := b, PT := T#2s, Q", "0100001010", "0111001111"),
        ("TP", "IN := b, PT := T#2s, Q", "0100111101", "0110110001"),
        ("R_TRIG", "CLK := b, Q", "1101", "1001"),
        ("F_TRIG", "CLK := b, Q", "0100", "0010"),
        ("CTU", "CU := b, PV := 2, Q", "11010", "00011"),
        ("CTD", "CD := b, LD := x = 0, PV := 2, Q", "01011", "00011"),
        ("SR", "S1 := b, R := x > 1, Q1", "1010", "1110"),
        ("RS", "S := b, R1 := x > 1, Q1", "1010", "1100"),
    ],
)
def test_standard_blocks_count_time_across_the_32_bit_boundary(type_, call, inputs, outputs):
    plc = Plc(f"block({call} => c);", f"block : {type_};")
    seen = [plc.scan(2**32 - 2500 + 1000 * n, b=int(bit), x=n)["c"] for n, bit in enumerate(inputs)]
    assert "".join(map(str, seen)) == outputs


@pytest.fixture(scope="module")
def arithmetic():
    return {sign: Plc(f"big := big {sign} other;", "other : LINT;") for sign in "+-*"}


@given(st.integers(-(2**63), 2**63 - 1), st.integers(-(2**63), 2**63 - 1))
def test_arithmetic_is_exact_or_traps(arithmetic, a, b):
    for sign, exact in (("+", a + b), ("-", a - b), ("*", a * b)):
        if -(2**63) <= exact < 2**63:
            assert arithmetic[sign].scan(big=a, other=b)["big"] == exact
        else:
            with pytest.raises(Trap):
                arithmetic[sign].scan(big=a, other=b)


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ("x := 1 / x;", "division by zero"),
        ("x := 32767; x := x + 1;", "does not fit"),
        ("u.b[x] := 1;", "out of range"),
        ("r := 1.0 / r;", "not a finite"),
        ("x := REAL_TO_INT(1.0e30);", "does not fit"),
    ],
)
def test_traps_give_their_line(body, cause):
    with pytest.raises(Trap, match=f"line 7: .*{cause}"):
        Plc(body).scan()


@pytest.mark.parametrize(
    ("body", "variables", "message"),
    [
        ("x := bigg;", "", "7: there is no variable bigg; did you mean big"),
        ("big := x;", "", "7: LINT is needed here, not INT"),
        ("x := 40000;", "", "7: 40000 does not fit INT"),
        ("b := x AND y;", "", "7: AND does not apply to INT"),
        ("x := 1 y := 2;", "", "7: y is out of place; expected ;"),
        ("f.sum := 1;", "", "7: sum cannot be changed from outside"),
        ("b := swap(x, x);", "", "7: one variable is given for two"),
        ("u.b[4] := 1;", "", "7: index 4 is outside 1..3"),
        ("FOR i := 1 TO x DO y := 1; END_FOR;", "", "7: a constant is needed"),
        ("FOR i := 1 TO 2 DO i := 1; END_FOR;", "", "7: i counts a loop"),
        ("CASE x OF 1..3: y := 1; 3: y := 2; END_CASE;", "", "7: this label repeats"),
        ("t := CLOCK;", "", "7: there is no variable CLOCK"),
        ("(* a (* b *) x := 1;", "", "7: comments cannot be nested"),
        ("x := " + "-" * 5000 + "1;", "", "6: .* nested too deeply"),
        ("x := 1;", "step : INT;", "6: step is a reserved word"),
        ("x := 1;", "a__b : INT;", "6: a__b has a double"),
        ("x := 1;", "red : INT;", "6: red is already the name"),
        ("x := 1;", "a : ARRAY [0..999999999] OF INT;", "6: this takes more than"),
    ],
    ids=range(18),
)
def test_errors_give_their_line_and_cause(body, variables, message):
    with pytest.raises(InputError, match=f"station.st:{message}"):
        Plc(body, variables)
