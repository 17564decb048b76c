import pytest

from runtime.errors import InputError
from runtime.iec import Trap, ir

TALLY = "FUNCTION_BLOCK tally VAR_EXTERNAL shared : INT; END_VAR shared := shared + 1; END_FUNCTION_BLOCK "
OUTER = (
    "FUNCTION_BLOCK outer VAR_IN_OUT n : INT; END_VAR VAR inner : tally; END_VAR "
    "inner(); n := 0; END_FUNCTION_BLOCK"
)
SHARED = "VAR_EXTERNAL shared : INT; END_VAR"


def paths(program, indexes):
    return [program.path(index) for index in indexes]


def test_inputs_and_outputs_are_contiguous_wherever_they_are_declared(build):
    sections = "VAR_OUTPUT o1 : BOOL; END_VAR VAR_INPUT i1 : pair; END_VAR " + (
        "VAR_OUTPUT o2 : INT; END_VAR VAR_INPUT i2 : BOOL; END_VAR VAR_TEMP passing : INT; END_VAR"
    )
    plc = build("x := 1;", sections=sections)
    program = plc.program
    assert paths(program, program.inputs) == ["i1.a", "i1.b[1]", "i1.b[2]", "i1.b[3]", "i2"]
    assert paths(program, program.outputs) == ["o1", "o2"]
    assert [program.cell(program.path(n)).index for n in range(program.size)] == list(range(program.size))
    assert len(plc.machine.cells) == program.size
    assert program.cell("K").type.members == ("red", "green")
    with pytest.raises(KeyError):
        program.cell("passing")


def test_retained_cells_are_found_inside_blocks_and_globals(build):
    program = build(
        "x := 1;",
        "m : memo;",
        "FUNCTION_BLOCK memo VAR lost : INT; END_VAR VAR RETAIN kept : INT; END_VAR "
        "kept := 1; END_FUNCTION_BLOCK",
        "VAR RETAIN a : ARRAY [0..1] OF BOOL; END_VAR",
        "VAR_GLOBAL plain : INT; END_VAR VAR_GLOBAL RETAIN hours : INT; END_VAR",
    ).program
    assert paths(program, program.retained) == ["m.kept", "a[0]", "a[1]", "hours"]


def test_initial_values(build):
    plc = build(
        "x := 1;", "w : ARRAY [0..3] OF INT := [-1, 2(5)]; p : pair := (a := 1); delay : TON := (PT := T#2s);"
    )
    assert [plc[f"w[{n}]"] for n in range(4)] == [-1, 5, 5, 0]
    assert (plc["p.a"], plc["u.a"]) == (1, 7)
    assert plc["delay.PT"] == 2000


def test_temporaries_start_afresh_in_every_scan(build):
    temporaries = "VAR_TEMP n : INT; w : pair; END_VAR"
    plc = build("n := n + 1; w.a := w.a + n; x := w.a;", sections=temporaries)
    assert [plc.scan()["x"], plc.scan()["x"]] == [8, 8]


def test_a_structure_is_passed_as_it_was_before_later_arguments_ran(build):
    unit = "FUNCTION pick : INT VAR_INPUT p : pair; unused : BOOL; END_VAR pick := p.a; END_FUNCTION"
    assert build("y := pick(u, swap(u.a, x));", units=unit).scan()["y"] == 7


def test_blocks_and_the_program_share_a_global(build):
    plc = build(
        "one(); other(); x := shared;",
        "one, other : tally;",
        TALLY,
        SHARED,
        "VAR_GLOBAL spare : BOOL; shared : INT := 10; END_VAR",
    )
    assert (plc.scan()["x"], plc.scan()["shared"], plc["spare"]) == (12, 14, 0)


@pytest.mark.parametrize(
    ("body", "globals_", "message"),
    [
        ("x := 1;", "VAR_GLOBAL shard : INT; END_VAR", "no VAR_GLOBAL shared; did you mean shard"),
        ("x := 1;", None, "no VAR_GLOBAL shared"),
        ("x := 1;", "VAR_GLOBAL shared : DINT; END_VAR", "shared is DINT here, but INT"),
        ("x := 1;", "VAR_GLOBAL CONSTANT shared : INT; END_VAR", "needs VAR_EXTERNAL CONSTANT"),
        ("x := 1;", "VAR_GLOBAL shared, x : INT; END_VAR", "x is already a global, or a variable"),
        ("o(shared);", "VAR_GLOBAL shared : INT; END_VAR", "can also reach by another name"),
        ("FOR shared := 1 TO 2 DO o(x); END_FOR;", "VAR_GLOBAL shared : INT; END_VAR", "shared is global"),
    ],
)
def test_misused_globals_are_refused(build, body, globals_, message):
    with pytest.raises(InputError, match=message):
        build(body, "o : outer;", TALLY + OUTER, SHARED, globals_)


def test_a_snapshot_brings_back_the_timers(build):
    plc = build("delay(IN := TRUE, PT := T#1s, Q => b);", "delay : TON;").scan(0)
    snapshot = plc.machine.snapshot()
    assert plc.scan(1000)["b"]
    plc.machine.restore(snapshot)
    plc.second.restore(snapshot)
    assert plc.second.snapshot() == snapshot
    assert [plc["b"], plc.scan(999)["b"], plc.scan(999)["b"], plc.scan(1000)["b"]] == [0, 0, 0, 1]
    for machine in (plc.machine, plc.second):
        with pytest.raises(ValueError, match="a snapshot of this program"):
            machine.restore(snapshot[8:])


def test_a_machine_scans_again_after_a_trap(build):
    plc = build("x := 6 / y;\nx := twice(x);\nx := twice(i);")
    for values, line in (({"y": 0}, 7), ({"y": 1, "i": 20_000}, 2)):
        with pytest.raises(Trap) as caught:
            plc.scan(**values)
        assert caught.value.line == line
    assert plc.scan(i=4)["x"] == 8


def test_repeated_calls_keep_their_own_lines(build):
    plc = build("x := 1;" + "\nb := swap(x, y);" * 2 + "\nx := ABS(y);\ny := -32768;\nx := ABS(y);")
    assert [each.line for each in plc.program.main.body] == list(range(7, 13))
    assert sum(isinstance(node, ir.Call) for node in ir.walk(plc.program.main.body)) == 2
    with pytest.raises(Trap, match="line 12"):
        plc.scan()
