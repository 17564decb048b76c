# ruff: noqa: E501
# The samples keep their lines, because the tests check the line of each note.
import json

import pytest

from interlocking.design import open_design

LOOP = """\ufeff
<infrastructure><tracks>
<track id="main"><trackTopology>
  <trackBegin id="a" pos="0"><openEnd id="west"/></trackBegin><trackEnd id="b" pos="3000"><openEnd id="east"/></trackEnd>
  <connections>
    <switch id="s1" name="V" pos="1000"><connection id="c1" ref="c2" orientation="outgoing" course="left"/></switch>
    <switch id="s2" name="V" pos="2000"><connection id="c3" ref="c4" orientation="incoming" course="right"/></switch>
  </connections></trackTopology>
  <signal id="g1" name="A" pos="797" dir="up" type="main"/><signal id="g2" name="" pos="1900" dir="up" type="main"/>
  <signal id="g3" pos="1100" dir="down" type="main"/><signal id="g4" pos="100" dir="up" type="distant"/>
  <trainDetector id="d1" pos="800"/><trainDetector id="d2" pos="1100"/><trainDetector id="d3" pos="1500"/>
  <trainDetector id="d4" pos="2200"/>
</track>
<track id="loop"><trackTopology>
  <trackBegin id="c" pos="0"><connection id="c2" ref="c1"/></trackBegin>
  <trackEnd id="d" pos="1010"><connection id="c4" ref="c3"/></trackEnd></trackTopology>
  <signal id="g5" pos="100" dir="down" type="main"/><signal id="g6" pos="900" dir="up" type="main"/>
</track>
</tracks></infrastructure>"""

CROSSING = """<railml xmlns="http://www.railml.org/schemas/2013"><infrastructure><tracks>
<track id="t1"><trackTopology>
  <trackBegin id="a" pos="0"><openEnd id="w1"/></trackBegin><trackEnd id="b" pos="900"><openEnd id="e1"/></trackEnd>
  <crossing id="x" pos="500" type="TYPE"><connection id="c1" ref="c2" orientation="incoming" course="left"/>
  <connection id="c3" ref="c4" orientation="outgoing" course="left"/></crossing></trackTopology>
  <signal id="A" pos="300" dir="up" type="main"/></track>
<track id="t2"><trackTopology><trackBegin id="c" pos="0"><openEnd id="w2"/></trackBegin>
  <trackEnd id="d" pos="400"><connection id="c2" ref="c1"/></trackEnd></trackTopology></track>
<track id="t3"><trackTopology><trackBegin id="e" pos="0"><connection id="c4" ref="c3"/></trackBegin>
  <trackEnd id="f" pos="400"><openEnd id="e2"/></trackEnd></trackTopology></track>
</tracks></infrastructure></railml>"""


@pytest.fixture
def import_(routelock, tmp_path):
    def run(content):
        (source := tmp_path / "in.xml").write_bytes(
            content if isinstance(content, bytes) else content.encode()
        )
        return routelock(
            "import", source, "-o", tmp_path / "out.yaml", "--format", "json"
        ), tmp_path / "out.yaml"

    return run


def test_a_loop_with_the_faults_of_real_files(import_):
    result, station = import_(LOOP)
    design = open_design(station)
    kinds = {name: signal.kind for name, signal in design.station.signals.items()}
    assert kinds == {"A": "home", "g2": "exit", "g3": "exit", "g5": "exit", "g6": "exit"}
    assert {(r.start, r.end_signal) for r in design.table.routes} == {("A", "g2"), ("A", "g6")} | {
        (name, None) for name in ("g2", "g3", "g5", "g6")
    }
    assert design.layout.lengths[design.layout.approach("g2")] == 800
    assert design.station.nodes["jg5"].at[1] < design.station.nodes["s1"].at[1]
    notes = {(note["line"], note["message"]) for note in json.loads(result.stdout)["notes"]}
    assert {
        (6, "s1: its name is empty or not unique, so its id is used"),
        (9, "A (g1): moved 3 m to joint d1"),
        (9, "g2: no detector is near, so a joint is added"),
        (10, "g4: left out, because a signal of type distant starts no route"),
        (11, "d3: left out, because a reception track is one section"),
    } <= notes


@pytest.mark.parametrize(("type_", "routes"), [("simpleCrossing", 1), ("doubleSwitchCrossing", 2)])
def test_crossings(import_, type_, routes):
    assert len(open_design(import_(CROSSING.replace("TYPE", type_))[1]).table.routes) == routes


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (LOOP[:-30], "not well-formed XML"),
        (LOOP.replace('ref="c1"', 'ref="c9"'), ":6: connection c1 refers to 'c2', which does not refer back"),
        (LOOP.replace('pos="800"', 'pos="8,0"'), ":11: pos of d1 is '8,0'"),
        (LOOP.replace('pos="800"', 'pos="8000"'), ":11: d1 lies outside its track"),
        ("<railML><netElement/></railML>", "this is railML 3"),
        ("<html/>", "not railML 2.x"),
    ],
    ids=range(6),
)
def test_a_bad_file_gets_its_place_and_cause(import_, content, message):
    result, station = import_(content)
    assert result.exit_code == 2 and message in result.stderr
    assert not station.exists()


@pytest.mark.parametrize(
    ("name", "points", "signals"),
    [
        ("asker.railml", 19, 17),
        ("eidsvoll.railml", 11, 14),
        ("weert.railml", 33, 0),
        ("simple-example-2.4.xml", 3, 7),
    ],
)
def test_real_files(import_, outside_data, name, points, signals):
    design = open_design(import_((outside_data / "railml2" / name).read_bytes())[1])
    assert (len(design.layout.points), len(design.station.signals)) == (points, signals)
    places = [node.at for node in design.station.nodes.values()]
    assert len(set(places)) == len(places)
