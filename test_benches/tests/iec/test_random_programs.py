"""Each random program is written twice, as Structured Text and as Python, and the two must agree."""

import random
from contextlib import suppress

import pytest

from runtime.iec import Trap, wasm, wasm_plan

NAMES = ("x", "y", "i")


def fits(value):
    if not -32768 <= value <= 32767:
        raise ArithmeticError
    return value


def quotient(a, b):
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


OPERATORS = {
    "({} + {})": lambda a, b: a + b,
    "({} - {})": lambda a, b: a - b,
    "({} * {})": lambda a, b: a * b,
    "({} / {})": quotient,
    "({} MOD {})": lambda a, b: a - b * quotient(a, b),
    "MIN({}, {})": min,
    "MAX({}, {})": max,
    "BOOL_TO_INT({} < {})": lambda a, b: int(a < b),
}


class Leave(Exception):
    pass


class Writer:
    """Each method gives a text, and what it does to a dictionary of variables."""

    def __init__(self, seed):
        self.chance = random.Random(seed)
        self.functions = []

    def value(self, depth):
        kind, name = self.chance.randrange(5 if depth else 2), self.chance.choice(NAMES)
        if kind == 0:
            return name, lambda v: v[name]
        if kind == 1:
            number = self.chance.choice([-7, -1, 1, 2, 3, 5, 90])
            return f"INT#{number}", lambda v: number
        (one, a), (other, b) = self.value(depth - 1), self.value(depth - 1)
        if kind == 2 and self.functions:
            number = self.chance.randrange(len(self.functions))

            def call(v):
                frame = {"x": a(v), "y": b(v), "i": v[name]}
                try:
                    run(self.functions[number][1], frame)
                finally:  # What was written through a reference stays, even after a trap.
                    v[name] = frame["i"]
                return frame.get("result", 0)

            return f"f{number}({one}, {other}, {name})", call
        form = self.chance.choice(list(OPERATORS))
        return form.format(one, other), lambda v: fits(OPERATORS[form](a(v), b(v)))

    def statement(self, depth, targets):
        kind, (text, value) = self.chance.randrange(5 if depth else 1), self.value(2)
        if kind < 2:
            target = self.chance.choice(targets)
            return f"{target} := {text};", lambda v: v.update(
                {target if target in NAMES else "result": value(v)}
            )
        if kind == 2:

            def leave(v):
                if value(v) == 2:
                    raise Leave

            return f"IF {text} = 2 THEN RETURN; END_IF;", leave
        texts, arms = zip(*(self.body(depth - 1, targets) for _ in range(4)), strict=True)
        if kind == 3:
            more, second = self.value(1)
            return (
                f"IF {text} > 0 AND {more} <> 1 THEN {texts[0]} "
                f"ELSIF x > y THEN {texts[1]} ELSE {texts[2]} END_IF;",
                lambda v: arms[0 if (value(v) > 0) & (second(v) != 1) else 1 if v["x"] > v["y"] else 2](v),
            )
        labels = {-1: 0, 5: 0, 0: 1, 1: 1, 2: 1, 3: 2}
        return (
            "CASE {} OF -1, 5: {} 0..2: {} 3: {} ELSE {} END_CASE;".format(text, *texts),
            lambda v: arms[labels.get(value(v), 3)](v),
        )

    def body(self, depth, targets):
        parts = [self.statement(depth, targets) for _ in range(self.chance.randint(1, 3))]
        return " ".join(text for text, _ in parts), lambda v: [step(v) for _, step in parts]

    def units(self):
        for number in range(3):
            self.functions.append(self.body(1, (*NAMES, f"f{number}")))
        return " ".join(
            f"FUNCTION f{number} : INT VAR_INPUT p, q : INT; END_VAR VAR_IN_OUT i : INT; END_VAR "
            f"VAR x, y : INT; END_VAR x := p; y := q; {text} END_FUNCTION"
            for number, (text, _) in enumerate(self.functions)
        )


def run(body, variables):
    with suppress(Leave):
        body(variables)


@pytest.mark.parametrize("layout", ["usual", "inlined", "called", "cut"])
def test_every_layout_of_the_code_agrees_with_python(build, monkeypatch, layout):
    if layout != "usual":
        monkeypatch.setattr(wasm_plan, "_INLINE_SIZE", 2000 if layout == "inlined" else 0)
    if layout == "cut":
        monkeypatch.setattr(wasm_plan, "_WHOLE_SIZE", 0)
        monkeypatch.setattr(wasm, "_PIECE", 1)
    outcomes = set()
    for seed in range(25):
        writer = Writer(seed)
        units = writer.units()
        text, body = writer.body(2, NAMES)
        plc = build(text, units=units)
        for _ in range(30):
            given = {name: writer.chance.randint(-4, 9) for name in NAMES}
            expected = dict(given)
            try:
                run(body, expected)
            except ArithmeticError:
                outcomes.add("trap")
                with pytest.raises(Trap):
                    plc.scan(**given)
            else:
                outcomes.add("result")
                plc.scan(**given)
            assert {name: plc[name] for name in NAMES} == expected, seed
    assert outcomes == {"trap", "result"}
