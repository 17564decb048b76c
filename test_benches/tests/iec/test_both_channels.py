"""Random well-typed programs, over every type and construct. The fixture compares the channels."""

import random
from collections import Counter

import pytest

from runtime.iec import Trap, python_source
from runtime.iec.types import ELEMENTARY, real_cell

INTEGERS = ("SINT", "INT", "DINT", "LINT", "USINT", "UINT", "UDINT")
TYPES = (*INTEGERS, "BOOL", "REAL", "TIME")
REALS = (0.0, -0.0, 0.1, 0.5, 1.5, -2.5, 3.0, 127.5, 16777216.0, 2.0**63, 2.0**39 - 2.0**63, 1e-40, 3e38)
SIGNS = ("=", "<>", "<", "<=", ">", ">=")
FIELDS = " ".join(f"m{name} : {name};" for name in TYPES)
SHAPES = (
    f"TYPE item : STRUCT {FIELDS} row : ARRAY [-1..1] OF INT := [4, 5, 6]; END_STRUCT; "
    "items : ARRAY [1..3] OF item; END_TYPE "
)
# Every unit has these names, whether as its state, its frame, its inputs or its references.
OWN = f"{FIELDS} mine : item; spare : INT; pass0, pass1, pass2 : INT;"
GLOBAL = "VAR_EXTERNAL common : item; END_VAR"


def writable(place):
    return "mine" + place.removeprefix("given") if place.startswith("given") else place


class Writer:
    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.pick = self.chance.choice
        self.functions, self.blocks, self.records = [], [], ["mine"]

    def index(self, low, depth):
        value = self.value("INT", depth - 1)
        return (
            f"{value} + spare" if self.chance.random() < 0.1 else f"LIMIT({low}, {value} + spare, {low + 2})"
        )

    def record(self, depth):
        return f"many[{self.index(1, depth)}]" if depth > 0 and self.pick((0, 1)) else self.pick(self.records)

    def place(self, type_, depth):
        if type_ == "INT" and depth > 0 and self.chance.random() < 0.3:
            return f"{self.record(depth - 1)}.row[{self.index(-1, depth)}]"
        return self.pick((f"m{type_}", f"{self.record(depth)}.m{type_}"))

    def literal(self, type_):
        if type_ in INTEGERS:
            return f"{type_}#{self.pick((1, 1, 2, 3, 7, 0 if type_[0] == 'U' else -1))}"
        return self.pick(
            {"BOOL": ("TRUE", "FALSE"), "REAL": ("0.1", "2.5"), "TIME": ("T#3ms", "T#1s")}[type_]
        )

    def value(self, type_, depth):
        if depth <= 0 or self.chance.random() < 0.2:
            return self.literal(type_) if self.chance.random() < 0.3 else self.place(type_, depth)
        a, b = self.place(type_, depth - 1), self.value(type_, depth - 1)
        other = self.pick([name for name in TYPES if name != type_])
        forms = [
            lambda: f"{other}_TO_{type_}({self.value(other, depth - 1)})",
            lambda: f"SEL({self.value('BOOL', depth - 1)}, {a}, {b})",
        ]
        forms += [
            lambda name=name: f"{name}({b}, {self.record(depth - 1)}, spare, many)"
            for name, result in self.functions
            if result == type_
        ] * 2
        if type_ == "BOOL":
            sign = self.pick(SIGNS)
            texts = [f"({a} AND {b} AND mBOOL)", f"({a} OR {b})", f"({b} XOR {a} XOR mBOOL)", f"(NOT {b})"]
            forms += [lambda: f"({self.place(other, depth - 1)} {sign} {self.value(other, depth - 1)})"] * 3
        else:
            texts = [f"({b} + {a})", f"({a} - {b})", f"MIN({a}, {b})", f"MAX({b}, {a})", f"(-{a})"]
            factor = self.value("DINT", depth - 1) if type_ == "TIME" else b
            texts += [f"({a} * {factor})", f"({a} / {factor})"]
            if type_ != "TIME":
                texts += [f"ABS({b})", f"SQRT({b})" if type_ == "REAL" else f"({a} MOD {b})"]
        form = self.pick(forms + texts)
        return form if isinstance(form, str) else form()

    def statement(self, depth, in_loop):
        kind, type_ = self.chance.randrange(10 if depth else 5), self.pick(TYPES)
        if kind == 0:
            return f"{writable(self.record(1))} := {self.record(1)};"
        if kind == 1 and self.blocks:
            return f"{self.pick(self.blocks)}(given := {self.record(1)}, many := many, mDINT => mDINT);"
        if kind == 2 and self.functions:
            name, type_ = self.pick(self.functions)
            return f"{name}({self.value(type_, 1)}, {self.record(1)}, mINT, many);"
        if kind < 6:
            return f"{writable(self.place(type_, 1))} := {self.value(type_, 2)};"
        if kind == 6:
            leave = self.pick(("EXIT", "RETURN")) if in_loop else "RETURN"
            return f"IF {self.value('BOOL', 1)} THEN {leave}; END_IF;"
        if kind == 7:
            bounds = self.pick(("1 TO 3", "5 TO 0 BY -2", "2 TO 1"))
            return f"FOR pass{depth} := {bounds} DO {self.body(depth - 1, True)} END_FOR;"
        one, two, three = (self.body(depth - 1, in_loop) for _ in range(3))
        if kind == 8:
            first, second = self.value("BOOL", 2), self.value("BOOL", 2)
            return f"IF {first} THEN {one} ELSIF {second} THEN {two} ELSE {three} END_IF;"
        return f"CASE {self.value(self.pick(INTEGERS), 1)} OF 0, 3..5: {one} 1: {two} ELSE {three} END_CASE;"

    def body(self, depth, in_loop=False):
        return " ".join(self.statement(depth, in_loop) + "\n" for _ in range(self.chance.randint(1, 3)))

    def units(self):
        text, self.records = SHAPES, ["mine", "given"]
        for number in range(3):
            name, type_ = f"fn{number}", self.pick(("INT", "BOOL", self.pick(TYPES)))
            text += (
                f"FUNCTION {name} : {type_} VAR_INPUT seed : {type_}; given : item; END_VAR "
                f"VAR_IN_OUT lent : INT; many : items; END_VAR VAR {OWN} END_VAR "
                f"mine := many[2]; m{type_} := seed; mINT := lent; lent := 1 - lent MOD 2; "
                f"{name} := seed; {self.body(1)} {name} := {self.value(type_, 1)}; END_FUNCTION "
            )
            self.functions.append((name, type_))
        self.records.append("common")
        for number in range(2):
            own = OWN.replace("mDINT : DINT;", "").replace("mine : item;", "")
            text += (
                f"FUNCTION_BLOCK fb{number} VAR_INPUT given : item; END_VAR VAR_IN_OUT many : items; END_VAR "
                f"VAR_OUTPUT mDINT : DINT; END_VAR VAR {own} delay : TP; {'inner : fb0;' * number} END_VAR "
                f"VAR_TEMP mine : item; END_VAR {GLOBAL} mine := given; "
                f"delay(IN := given.mBOOL, PT := T#2s, ET => mTIME); {self.body(1)} END_FUNCTION_BLOCK "
            )
            self.blocks = ["inner"]
        self.records, self.blocks = ["mine", "common", "passing"], ["one", "two"]
        return text

    def cell(self, type_, wild):
        if type_.kind == "real":
            return real_cell(self.pick(REALS if wild else (0.5, 1.5, 3.0)))
        edges = (type_.low, type_.high, 0, -1, self.chance.randint(type_.low, type_.high))
        return min(max(self.pick(edges) if wild else self.chance.randint(0, 5), type_.low), type_.high)


@pytest.mark.covers("S4.7.2")
@pytest.mark.parametrize("layout", ["usual", "cut"])
def test_random_programs_give_the_same_results_and_traps(build, monkeypatch, layout):
    if layout == "cut":
        for limit, value in (("_PIECE_LINES", 1), ("_BRACKETS", 2), ("_LOOPS", 1), ("_ARMS", 1)):
            monkeypatch.setattr(python_source, limit, value)
    outcomes = Counter()
    for seed in range(30):
        writer = Writer(f"{layout} {seed}")
        units = writer.units()
        plc = build(
            writer.body(2) + writer.body(2),
            f"{OWN} many : items; one : fb0; two : fb1;",
            units,
            f"{GLOBAL} VAR_TEMP passing : item; END_VAR",
            "VAR_GLOBAL common : item; END_VAR",
        )
        program = plc.program
        for scan in range(20):
            wildness = writer.pick((0, 0, 0.1, 0.6))
            values = {
                program.path(index): writer.cell(type_, writer.chance.random() < wildness)
                for index, type_ in enumerate(program.types)
                if "delay" not in program.path(index)
            }
            try:
                plc.scan(scan * 700, **values)
                outcomes["result"] += 1
            except Trap as trap:
                outcomes[trap.cause] += 1
    assert len(outcomes) == 5, "each of the four traps, and results"
    assert outcomes["result"] > 150


def edges(name):
    type_ = ELEMENTARY[name]
    if name == "REAL":
        return [real_cell(value) for value in REALS]
    near = (
        type_.low,
        type_.low + 1,
        -7,
        -1,
        0,
        1,
        2,
        2**24 + 1,
        2**60 + 2**36 + 1,
        type_.high - 1,
        type_.high,
    )
    return sorted({value for value in near if type_.low <= value <= type_.high})


@pytest.mark.parametrize("type_", TYPES)
def test_each_operation_agrees_at_the_edges_of_its_type(build, type_):
    steps = [f"m{other} := {type_}_TO_{other}(p);" for other in TYPES if other != type_]
    steps += [f"b := p {sign} q;" for sign in (SIGNS[:2] if type_ == "BOOL" else SIGNS)]
    if type_ != "BOOL":
        forms = ["p + q", "p - q", "-p", "MIN(p, q)", "MAX(p, q)"]
        if type_ == "TIME":
            forms += ["p * TIME_TO_LINT(q)", "p / TIME_TO_LINT(q)"]
        else:
            forms += ["p * q", "p / q", "ABS(p)", "SQRT(p)" if type_ == "REAL" else "p MOD q"]
        steps += [f"m{type_} := {form};" for form in forms]
    arms = " ".join(f"{number}: {step}" for number, step in enumerate(steps))
    plc = build(f"CASE x OF {arms} END_CASE;", f"{FIELDS} p, q : {type_};")
    results = 0
    for number, step in enumerate(steps):
        for p in edges(type_):
            for q in edges(type_) if "q" in step else [0]:
                try:
                    plc.scan(x=number, p=p, q=q)
                    results += 1
                except Trap as trap:
                    assert trap.line == 7
    assert results > len(steps)


def test_the_lowest_lint_converts_from_a_real(build):
    assert build("big := REAL_TO_LINT(r);").scan(r=real_cell(-(2.0**63)))["big"] == -(2**63)
