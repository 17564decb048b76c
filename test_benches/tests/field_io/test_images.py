"""The guards, in virtual time. Each runs against the simulator's end and against the generated SCL."""

import itertools
import lzma
import re
from types import SimpleNamespace

import pytest

from interlocking.field_io import scl
from runtime.images import End, Fault, checksum

pytestmark = pytest.mark.covers("S4.5.3.3", "S4.5.3.5")

CLEAR, GREEN, INDICATOR = "Section/НП/Clear", "Signal/Н/Green", "Signal/Н/Indicator"
_STARTS = itertools.count()


class PythonStation:
    def __init__(self, configuration):
        self._end = End(configuration.io, configuration.name, "west", "in")
        self._end.put({CLEAR: 1})
        self._outputs = {}

    def cycle(self, image, now):
        self._end.receive(image, now)
        self._outputs |= self._end.changes(now)
        return self._end.seal(now), {tag: value for tag, value in self._outputs.items() if value}


class SclStation:
    """Runs the block's text, turned into Python line by line. It is no check of SCL's syntax or types."""

    def __init__(self, configuration):
        text = re.sub(r"//.*|\(\*.*\*\)", "", scl.sources(configuration)["west"])
        head, _, body = (
            text.partition("\nFUNCTION_BLOCK")[2].partition("END_FUNCTION_BLOCK")[0].partition("BEGIN")
        )
        declared = re.findall(r"(\w+) : (?:Array\[0\.\.(\d+)\])?", head)
        self._v = SimpleNamespace(**{name: [0] * (int(last) + 1) if last else 0 for name, last in declared})
        self._v.wall = SimpleNamespace(NANOSECOND=next(_STARTS), SECOND=1, MINUTE=2, HOUR=3, DAY=4)
        self._inputs = [0] * (int(re.search(r"image : Array\[0\.\.(\d+)", text)[1]) + 1)
        self._wires = configuration.io.stations["west"].wires
        self._pins = {str(at): int(tag == CLEAR) for tag, at in self._wires.items()}
        self._code = compile("\n".join(self._translate(body)), "scl", "exec")

    @staticmethod
    def _translate(body):
        for pattern, python in [
            (r"#status := RD_SYS_T.*", ""),
            (r"16#", "0x"),
            (r"#", "v."),
            (r'"Routelock_(\w+)"\.image', r"\1"),
            (r"%([IQ][W\d.]+)", r'pins["\1"]'),
            (r"(v\.\w+(?:\[\d+\])?)\.%([XB])(\d) := ([^;]+)", r"\1 := put(\1, '\2', \3, \4)"),
            (r"(v\.\w+(?:\[\d+\])?)\.%([XB])(\d)", r"get(\1, '\2', \3)"),
            (r"\b(IN|N) := ", ""),
            (r" = ", " == "),
            (r"FOR (\S+) := (\d+) TO (\d+) DO", r"for \1 in range(\2, \3 + 1):"),
            (r"\bIF (.*) THEN", r"if \1:"),
            (r"END_\w+;", ""),
            (r"\b(BYTE|UDINT|USINT|TIME)_TO_DINT", "int"),
        ]:
            body = re.sub(pattern, python, body)
        words = {":=": "=", "<>": "!=", " AND": " &", " XOR": " ^", " OR": " |", "NOT": "not"}
        for word, python in (words | {"TRUE": "1", "FALSE": "0"}).items():
            body = body.replace(word, python)
        return (line[2:] for line in body.split("\n"))

    def cycle(self, image, now):
        width = {"X": 1, "B": 8}

        def get(value, kind, n):
            return value >> n * width[kind] & (1 << width[kind]) - 1

        names = {
            "v": self._v,
            "pins": self._pins,
            "Inputs": self._inputs,
            "Outputs": image.ljust(len(self._v.rx), b"\0"),
            "get": get,
            "put": lambda value, kind, n, part: value + (part - get(value, kind, n) << n * width[kind]),
            "SHL": lambda value, n: (value << n) % 2**32,
            "SHR": lambda value, n: value >> n,
            "DINT_TO_DWORD": lambda value: value % 2**32,
            "DWORD_TO_DINT": lambda value: (value + 2**31) % 2**32 - 2**31,
            # The PLC's clock wraps during each test.
            "TIME_TCK": lambda: (now - 900) % 2**31,
        }
        exec(self._code, names)
        outputs = {tag: self._pins[str(at)] for tag, at in self._wires.items() if at.direction == "out"}
        return bytes(self._inputs), {tag: value for tag, value in outputs.items() if value}


class Link:
    """`down` and `up` are what the wire does to images for the runtime and for the station."""

    def __init__(self, configuration, kind):
        self.configuration, self.now = configuration, 0
        self.station, self.runtime = kind(configuration), self.new_runtime()
        self.down = self.up = bytes
        self.inputs, self.outputs = {}, {}
        self.run(500)

    def new_runtime(self):
        end = End(self.configuration.io, self.configuration.name, "west", "out")
        end.put({GREEN: 1, INDICATOR: 258})
        return end

    def run(self, duration):
        for _ in range(duration // 100):
            self.now += 100
            answer, self.outputs = self.station.cycle(self.up(self.runtime.seal(self.now)), self.now)
            self.runtime.receive(self.down(answer), self.now)
            self.inputs |= self.runtime.changes(self.now)

    @property
    def works(self):
        return self.inputs == {CLEAR: 1} and self.outputs == {GREEN: 1, INDICATOR: 258}


@pytest.fixture(params=[PythonStation, SclStation])
def link(request, configuration):
    link = Link(configuration, request.param)
    assert link.works
    return link


def resealed(image, at):
    body = image[:at] + bytes([image[at] ^ 1]) + image[at + 1 : -8]
    return body + checksum(body)


def faulty(kind):
    def wire(image, seen=[]):  # noqa: B006
        seen.append(image)
        return {
            "silent": bytes(len(image)),
            "corrupt": image[:37] + bytes([image[37] ^ 4]) + image[38:],
            "torn": image[:30] + (seen[-2][30:] if seen[1:] else bytes(len(image) - 30)),
            "repeated": seen[0],
            "replayed": seen[(len(seen) - 1) % 2],
            "delayed": seen[max(0, len(seen) - 12)],
            "other wiring": resealed(image, 0),
            "other format": resealed(image, 8),
            "other direction": resealed(image, 9),
            "other station": resealed(image, 11),
        }[kind]

    return wire


FAULTS = {
    "silent": Fault.SILENT,
    "corrupt": Fault.CORRUPT,
    "torn": Fault.CORRUPT,
    "repeated": Fault.REPEATED,
    "replayed": Fault.DELAYED,
    "delayed": Fault.DELAYED,
    "other wiring": Fault.FOREIGN,
    "other format": Fault.FOREIGN,
    "other direction": Fault.FOREIGN,
    "other station": Fault.FOREIGN,
}


@pytest.mark.parametrize("kind", FAULTS)
@pytest.mark.parametrize("way", ["down", "up"])
def test_a_fault_is_ridden_out_briefly_then_turns_restrictive_and_mends(link, way, kind):
    setattr(link, way, faulty(kind))
    link.run(700)
    assert link.works
    # The last good image is the one before the fault, or one of the first two that are then played again.
    link.run({"repeated": 400, "delayed": 400, "replayed": 500}.get(kind, 300))
    assert not (link.inputs[CLEAR] if way == "down" else link.outputs)
    link.run(1000)
    for _ in range(20):
        link.run(100)
        assert not link.inputs[CLEAR] and not link.outputs
    assert way == "up" or link.runtime.fault == FAULTS[kind]
    setattr(link, way, bytes)
    link.run(200)
    assert link.works


def test_every_flipped_bit_is_noticed(link):
    link.runtime.put({GREEN: 0})
    image = link.runtime.seal(link.now)
    for bit in range(8 * len(image)):
        flipped = (int.from_bytes(image) ^ 1 << bit).to_bytes(len(image))
        assert GREEN in link.station.cycle(flipped, link.now)[1]
    assert GREEN not in link.station.cycle(image, link.now)[1]


def test_an_overtaken_image_does_not_undo_a_newer_one(link):
    older = link.runtime.seal(link.now)
    link.runtime.put({GREEN: 0})
    link.station.cycle(link.runtime.seal(link.now), link.now)
    assert GREEN not in link.station.cycle(older, link.now)[1]


def test_a_second_runtime_is_not_obeyed_until_the_first_has_gone(link):
    second = link.new_runtime()
    second.put({INDICATOR: 7})
    for _ in range(20):
        link.run(100)
        answer, outputs = link.station.cycle(second.seal(link.now), link.now)
        second.receive(answer, link.now)
        assert outputs[INDICATOR] == 258 and not second.valid(link.now)
    link.runtime = second
    link.run(1200)
    assert link.outputs[INDICATOR] == 7


def test_a_restarted_station_takes_nothing_from_before(link):
    image = link.runtime.seal(link.now)
    link.station = type(link.station)(link.configuration)
    assert not link.station.cycle(image, link.now)[1]
    link.run(1200)
    assert link.works


def test_the_checksum_is_that_of_xz():
    data = bytes(range(256)) * 3
    assert checksum(data)[::-1] in lzma.compress(data, check=lzma.CHECK_CRC64)
    assert checksum(b"123456789").hex() == "995dc9bbdf1939fa"
