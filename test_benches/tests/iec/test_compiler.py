import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from runtime.errors import InputError
from runtime.iec import Trap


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
        ("x := 1; swap(x, y);", "y", 1),
        ("x := 1; swap(x, y); swap(x, y); swap(x, y);", "y", 1),
        ("x := INT#-5 + INT#16#10;", "x", 11),
        ("x := 3; y := SEL(swap(x, i), 1, i) + MIN(x, MAX(i, 9));", "y", 1),
        ("i := 2; x := 5; swap(u.b[i], x); y := u.b[2];", "y", 5),
        ("b := c AND swap(x, u.a); IF c AND swap(y, v.a) THEN x := 0; END_IF; i := x + y;", "i", 14),
        ("FOR i := 1 TO 9 BY 3 DO x := i; END_FOR;", "i", 10),
        (
            "big := -9223372036854775807; CASE big OF -9223372036854775807: x := 1; 0: x := 2; "
            "9223372036854775807: x := 3; END_CASE;",
            "x",
            1,
        ),
    ],
    ids=lambda value: str(value)[:30],
)
def test_results(build, body, name, value):
    assert build(body).scan()[name] == value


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
def test_standard_blocks_count_time_across_the_32_bit_boundary(build, type_, call, inputs, outputs):
    plc = build(f"block({call} => c);", f"block : {type_};")
    seen = [plc.scan(2**32 - 2500 + 1000 * n, b=int(bit), x=n)["c"] for n, bit in enumerate(inputs)]
    assert "".join(map(str, seen)) == outputs


@pytest.fixture(scope="module")
def arithmetic(build):
    return {sign: build(f"big := big {sign} other;", "other : LINT;") for sign in "+-*"}


@settings(derandomize=True, deadline=None)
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
        ("IF b AND 1 / x = 1 THEN x := 1; END_IF;", "division by zero"),
        ("x := -32768; x := ABS(x);", "does not fit"),
        ("big := -9223372036854775807 - 1; big := big / -1;", "does not fit"),
        ("r := SQRT(-1.0);", "not a finite"),
        ("r := 1.0 / r;", "not a finite"),
        ("x := REAL_TO_INT(1.0e30);", "does not fit"),
    ],
)
def test_traps_give_their_line(build, body, cause):
    with pytest.raises(Trap, match=f"line 7: .*{cause}"):
        build(body).scan()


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
        (
            "x := " + "-(" * 5000 + "1" + ")" * 5000 + ";",
            "",
            "7: this expression is nested more than 80 deep",
        ),
        ("(* a", "", "7: this comment never ends"),
        ("{attribute} x := 1;", "", "7: pragmas are not supported"),
        ("х := 1;", "", "7: 'х' is not a Latin letter"),
        ("WHILE b DO x := 1; END_WHILE;", "", "7: WHILE is not supported"),
        ("IF b THEN x := 1; ELSEIF c THEN x := 2; END_IF;", "", "7: c is out .*did you mean ELSIF"),
        ("x := 1;\n(* a\nb *) swop(x, y);", "", "9: there is no block or function swop .*mean swap"),
        ("x := 1; swap(i, y);\nFOR i := 1 TO 2 DO x := 1; swap(i, y); END_FOR;", "", "8: i counts a loop"),
        ("total(1);", "", "7: total is a kind of block"),
        ("x := DINT#1;", "", "7: INT is needed here, not DINT"),
        ("x := 1;", "w : pair := (aa := 1);", "6: pair has no aa .*did you mean a"),
        ("x := 1;", "a : ARRAY [1..2] OF INT := [3(0)];", "6: this list does not fit"),
        ("x := 1;", "a : INT := [1];", "6: this list does not fit"),
        ("b := NOT NOT c;", "", "7: NOT is out of place"),
        ("k := SEL(b, red, green);", "", "7: SEL does not apply to colour"),
        ("t := T#1s1m;", "", "7: the units of T#1s1m must fall"),
        ("t := T#1h90m;", "", "7: the units of T#1h90m must fall"),
        ("CASE x OF 16#1: y := 1; END_CASE;", "", "7: 16#1 must be written in decimal"),
        ("f(sum => x, sum => y);", "", "7: sum is taken twice"),
        ("x := 1;", "w : INT := 1 + 2;", "6: an initial value is a literal"),
        ("x := 1;", "END_VAR VAR_TEMP w : INT := 1;", "6: a VAR_TEMP has no initial value"),
        ("x := 1;", "main : INT;", "6: main is already the name of this program"),
        ("x := 1;", "word_to_int : INT;", "6: word_to_int is a reserved word"),
        ("x := 1;", "step : INT;", "6: step is a reserved word"),
        ("x := 1;", "a__b : INT;", "6: a__b has a double"),
        ("x := 1;", "red : INT;", "6: red is already the name"),
        ("x := 1;", "a : ARRAY [0..999999999] OF INT;", "6: this takes more than"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_errors_give_their_line_and_cause(build, body, variables, message):
    with pytest.raises(InputError, match=f"station.st:{message}"):
        build(body, variables)
