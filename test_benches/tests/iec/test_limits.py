import random
import re
from contextlib import suppress
from pathlib import Path

import pytest

from runtime import iec
from runtime.errors import InputError
from runtime.iec import Trap, compile_source
from runtime.iec.native import NativeMachine


def functions(count, body="f{n} := f{m}(n);"):
    rest = (body.format(n=n, m=n - 1) for n in range(1, count + 1))
    return " ".join(
        f"FUNCTION f{n} : INT VAR_INPUT n : INT; END_VAR {text} END_FUNCTION"
        for n, text in enumerate(["f0 := n;", *rest])
    )


def structures(count):
    inner = ["INT", *(f"s{n}" for n in range(count))]
    return f"TYPE {' '.join(f's{n} : STRUCT a : {inner[n]}; END_STRUCT;' for n in range(count))} END_TYPE"


NESTED = {
    "statements": lambda n: {"body": "IF b THEN " * n + "x := 1;" + " END_IF;" * n},
    "cases": lambda n: {"body": "CASE x OF 0: " * n + "x := 1;" + " END_CASE;" * n},
    "loops": lambda n: {
        "body": "x := deep(y);",
        "units": f"FUNCTION deep : INT VAR_INPUT n : INT; END_VAR VAR {', '.join(f'j{m}' for m in range(n))}"
        + " : INT; END_VAR "
        + "".join(f"FOR j{m} := 1 TO 1 DO deep := deep + j{m}; " for m in range(n))
        + "IF n = 0 THEN RETURN; END_IF;"
        + " END_FOR;" * n
        + " deep := -1; END_FUNCTION",
    },
    "brackets": lambda n: {"body": "b := " + "(c OR " * n + "c" + ")" * n + ";"},
    "arguments": lambda n: {"body": "x := " + "twice(" * n + "x" + ")" * n + ";"},
    "indexes": lambda n: {"body": "u.b[1] := 1; x := " + "u.b[" * n + "1" + "]" * n + ";"},
    "chains": lambda n: {"body": "x := " + "(" * n + "x" + " + x + x + x)" * n + ";"},
    "calls": lambda n: {"body": f"x := f{n}(x);", "units": functions(n)},
    "types": lambda n: {"body": "x := 1;", "variables": f"w : s{n - 1};", "units": structures(n)},
    "all": lambda n: {
        "body": "IF b THEN " * min(n, 49)
        + "x := "
        + "twice(" * n
        + "x"
        + ")" * n
        + ";"
        + " END_IF;" * min(n, 49)
    },
}


@pytest.mark.parametrize("shape", NESTED)
def test_any_nesting_runs_or_is_refused_by_line(build, shape):
    build(**NESTED[shape](30)).scan()
    for depth in (39, 49, 73, 79):
        with suppress(InputError):
            build(**NESTED[shape](depth)).scan()
    with pytest.raises(InputError, match=r"station.st:[67]: .*nested more than"):
        build(**NESTED[shape](1500))


def test_a_scan_that_would_not_end_is_refused(build):
    with pytest.raises(InputError, match="a scan could take more than"):
        build("x := 1;", units=functions(40, "f{n} := f{m}(n) + f{m}(n);"))
    with pytest.raises(InputError, match="a scan could take more than"):
        build("FOR x := 1 TO 30000 DO FOR y := 1 TO 30000 DO b := c; END_FOR; END_FOR;")


def test_a_function_cannot_call_itself(build):
    with pytest.raises(InputError, match="there is no function f1 before this line"):
        build("x := 1;", units=functions(1, "f{n} := f{n}(n);"))


def test_long_flat_texts_work(build):
    tests = " ".join(f"ELSIF x = {n} THEN y := {n};" for n in range(1, 1000))
    arms = " ".join(f"{n}: i := {n};" for n in range(1000))
    plc = build(f"IF b THEN y := 0; {tests} END_IF; CASE y OF {arms} END_CASE;")
    assert plc.scan(x=998)["i"] == 998


def test_damaged_texts_compile_or_get_an_input_error():
    library = Path(iec.__file__).with_name("standard.st").read_text(encoding="utf-8")
    text = (
        re.sub(r"\(\*.*?\*\)", "", library[library.index("FUNCTION_BLOCK CTUD") :]).replace(" CT", " MY")
        + """
        TYPE e : (e1, e2); s : STRUCT a : ARRAY [1..2] OF INT := [2(1)]; k : e := e2; END_STRUCT; END_TYPE
        FUNCTION f : INT VAR_IN_OUT p : s; END_VAR f := p.a[1]; END_FUNCTION
        PROGRAM main VAR u : s := (k := e1); m : MYU; i : INT; r : REAL; END_VAR
        VAR_EXTERNAL g : TIME; END_VAR
        FOR i := 1 TO 2 DO u.a[i] := MAX(f(u), INT#-3) * 2; f(u); EXIT; END_FOR;
        CASE u.k OF e1: m(TRUE, FALSE, i); ELSE r := SQRT(1.5); g := g + T#1s; END_CASE; END_PROGRAM
        CONFIGURATION c VAR_GLOBAL g : TIME; END_VAR RESOURCE d ON plc
        TASK t (INTERVAL := T#1s, PRIORITY := 0);
        PROGRAM q WITH t : main; END_RESOURCE END_CONFIGURATION"""
    )
    compile_source(text)
    words = re.findall(r"[\w#]+(?:\.\d)?|:=|=>|<=|>=|\.\.|\S", text)
    chance, refused = random.Random(0), 0
    for _ in range(300):
        changed, at = list(words), chance.randrange(len(words))
        alike = [word for word in words if word[0].isalnum() == words[at][0].isalnum()]
        changed[at : at + chance.randrange(2)] = chance.sample(alike, chance.randrange(2))
        try:
            with suppress(Trap):
                NativeMachine(compile_source(" ".join(changed).replace(" (", "(").replace(") ;", ");"))).scan(
                    0
                )
        except InputError as problem:
            assert problem.line == 1
            refused += 1
    assert 0 < refused < 300
