import re

import pytest
from lxml import etree

import projects
from interlocking.design import open_design
from interlocking.diagram import drawing, reading
from interlocking.diagram.model import Block, Owner, text
from interlocking.logic import configuration_of, wire
from runtime.iec import compile_source

NEW_BLOCK = """
TYPE GATE_LIE : (LIE_UP, LIE_DOWN); PAIR : STRUCT a : BOOL; b : ARRAY [1..3] OF INT; END_STRUCT; END_TYPE
FUNCTION_BLOCK FB_GATE
  VAR_IN_OUT p : PAIR; END_VAR
  VAR_INPUT near : BOOL; delay : TIME; unused : INT; END_VAR
  VAR_OUTPUT lie : GATE_LIE; END_VAR
  IF near THEN lie := LIE_DOWN; END_IF;
END_FUNCTION_BLOCK
PROGRAM MAIN
  VAR x : BOOL; y : BOOL; n : INT; own : PAIR; gate : FB_GATE; shown : GATE_LIE; END_VAR
  gate(p := own, near := x AND NOT (y OR own.b[2] > 4), delay := T#2s, lie => shown);
  IF x THEN n := 1; ELSIF y THEN n := own.b[n]; ELSE n := 3; END_IF;
  CASE n OF 1, 4..6: y := TRUE; END_CASE;
END_PROGRAM
"""


def test_a_block_that_nobody_has_drawn_gets_its_diagram():
    first, *branches = reading.networks(compile_source(NEW_BLOCK), {"own": Owner("crossing", "7")})
    (gate,) = first.elements
    assert (first.owner, gate.type, gate.instance, gate.line) == (("crossing", "7"), "FB_GATE", "gate", 11)
    assert [(pin.name, pin.direction, pin.source and text(pin.source)) for pin in gate.pins] == [
        ("p", "in_out", "own"),
        ("near", "in", "x AND NOT (y OR (own.b[2] > 4))"),
        ("delay", "in", "T#2000ms"),
        ("unused", "in", None),
        ("lie", "out", None),
    ]
    assert [(wire.target.path, text(wire.source)) for wire in gate.wires] == [("shown", "gate.lie")]
    assert [([text(c) for c in each.conditions], text(each.elements[0].source)) for each in branches] == [
        (["x"], "1"),
        (["NOT x", "y"], "own.b[n]"),
        (["NOT (x OR y)"], "3"),
        (["(n = 1) OR ((n >= 4) AND (n <= 6))"], "TRUE"),
    ]
    picture = etree.fromstring(str(drawing.svg(gate)))
    assert set(picture.xpath("//@data-variable")) == {"x", "y", "own.b[2]", "gate.near", "shown"}
    assert len(picture.xpath("//*[local-name() = 'circle']")) == 1


@pytest.fixture(scope="module")
def berezovka():
    wiring = wire(open_design(projects.BEREZOVKA))
    configuration = configuration_of(wiring)
    program = compile_source(configuration.source)
    return configuration, program, reading.networks(program, reading.owners(wiring))


def test_every_call_and_every_wire_of_a_station_is_in_a_diagram(berezovka):
    configuration, program, networks = berezovka
    elements = [element for network in networks for element in network.elements]
    main = re.sub(
        r"\(\*.*?\*\)", "", configuration.source.partition("\nPROGRAM ")[2].partition("END_PROGRAM")[0]
    )
    # A call within an expression is drawn as a gate.
    called = re.findall(r"(?m)^ *(?:[\w.]+ := )?(\w+)\(", main)
    assert sum(drawing.svg(each).count("BRINGS_TRAIN") for each in elements) >= main.count("BRINGS_TRAIN") > 0
    assert [each.instance or each.type for each in elements if isinstance(each, Block)] == called
    watched = {path for each in elements for path in re.findall('data-variable="(.*?)"', drawing.svg(each))}
    assert {tag.variable for tag in configuration.tags} <= watched
    assert all(program.cell(path) for path in watched)


def test_an_object_has_its_own_blocks_and_no_others(berezovka):
    def blocks(*owner):
        own = [each for network in berezovka[2] if network.owner == owner for each in network.elements]
        return [each for each in own if isinstance(each, Block)]

    assert {each.instance for each in blocks("point", "5")} - {None} == {"fbPoint_5", "fbMachine_5"}
    assert {each.instance for each in blocks("signal", "Н")} - {None} == {"fbRoute_N", "fbSignal_N"}
    looks = [text(each.pins[0].source) for each in blocks("section", "2П") if each.type == "SEE_SECTION"]
    assert looks and all(look.startswith("lk_2P_") for look in looks)
