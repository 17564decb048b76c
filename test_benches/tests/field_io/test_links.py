"""The real drivers against a field in a process of its own, on the real clock."""

import hashlib
import signal
import socket
import time
from contextlib import ExitStack, closing

import pytest
from asyncua import ua
from asyncua.sync import Server

from plc_io.endpoints import Endpoint
from plc_io.opcua_port import OpcUaPort
from runtime.errors import InputError
from runtime.links import Links
from test_benches.io_stations.process import FieldProcess
from test_benches.relay import Relay
from test_benches.serving import free_endpoint

pytestmark = pytest.mark.covers("S4.5.3.3", "S4.5.3.5")

SUPPLY, WEST, EAST = "Supply/main/On", "Section/НП/Clear", "Section/1П/Clear"
LIT = {"Signal/Н/Green": 1, "Signal/Н/Indicator": 3, "Signal/Ч/Red": 1}
BOTH = {"west", "east"}


class Rig:
    """A scan with no logic, and a relay in each link. West speaks S7, writing several PDUs; east, OPC UA."""

    def __init__(self, stack, configuration, field):
        self.configuration, self.field = configuration, field
        self.relays = {name: stack.enter_context(Relay(url)) for name, url in field.endpoints.items()}
        endpoints = {name: relay.endpoint for name, relay in self.relays.items()}
        self.links = stack.enter_context(closing(Links(configuration, endpoints)))
        self.links.write(LIT)
        self.inputs = {}

    def until(self, holds, scanning=True):
        deadline = time.monotonic() + 40
        while not holds():
            assert time.monotonic() < deadline, self.links.problems()
            time.sleep(0.03)
            if scanning:
                changes = self.links.read(0)
                assert all(self.inputs.get(tag) != value for tag, value in changes.items())
                self.inputs |= changes
                assert not self.inputs[SUPPLY] or all(self.links.health().values())
                assert not any(self.inputs[tag] for tag in self.links.stale_tags())

    def until_lost(self, names):
        self.until(lambda: self.links.health() == {name: name not in names for name in BOTH})
        stations = self.configuration.io.stations
        assert self.links.stale_tags() == {tag for name in names for tag in stations[name].of("in")}
        assert [self.inputs[tag] for tag in (SUPPLY, WEST, EAST)] == [
            not names,
            "west" not in names,
            "east" not in names,
        ]

    def until_dark(self, scanning=True):
        self.until(lambda: self.field.view()["outputs"] == {}, scanning)

    def until_well(self):
        self.until_lost(set())
        self.until(lambda: self.field.view()["outputs"] == LIT)


@pytest.fixture(scope="module")
def text(two_stations):
    far = "  addresses: {west: {Section/НП/Clear: I9.1, Signal/Н/Green: Q600.2}}\n"
    return two_stations.replace("\nio:\n", "\nio:\n  stale_after: 0.5\n") + far


@pytest.fixture(scope="module")
def _rig(text, configured, tmp_path_factory):
    (path := tmp_path_factory.mktemp("links") / "s.yaml").write_text(text, "utf-8")
    with ExitStack() as stack:
        yield Rig(stack, configured(text), stack.enter_context(FieldProcess(path)))


@pytest.fixture
def rig(_rig):
    """Every test ends with the links' recovery."""
    _rig.until_well()
    yield _rig
    for relay in _rig.relays.values():
        relay.mend()
    _rig.until_well()


def test_field_steps_reach_the_inputs_over_both_protocols(rig):
    assert rig.field.command("occupy НП").accepted and rig.field.command("occupy 1П").accepted
    rig.until(lambda: [rig.inputs[tag] for tag in (SUPPLY, WEST, EAST)] == [1, 0, 0])
    assert not rig.field.command("occupy nothing").accepted
    assert rig.field.command("reset").accepted
    rig.until(lambda: rig.inputs[WEST] and rig.inputs[EAST])


@pytest.mark.parametrize(
    ("name", "how", "left"), [("west", "drop", "Signal/Ч/Red"), ("east", "cut", "Signal/Н/Green")]
)
def test_one_lost_link_takes_the_supply_but_not_the_other_stations_tags(rig, name, how, left):
    getattr(rig.relays[name], how)()
    rig.until_lost({name})
    rig.until(lambda: rig.field.view()["links"] == {each: each != name for each in BOTH})
    outputs = rig.field.view()["outputs"]
    assert (
        left in outputs
        and outputs.keys() <= rig.configuration.io.stations[(BOTH - {name}).pop()].wires.keys()
    )


def test_a_frozen_scan_does_not_keep_the_watchdogs_alive(rig):
    rig.until_dark(scanning=False)


def test_a_frozen_field(rig):
    rig.field.process.send_signal(signal.SIGSTOP)
    try:
        rig.until_lost(BOTH)
    finally:
        rig.field.process.send_signal(signal.SIGCONT)


def test_a_killed_field(rig):
    rig.field.process.kill()
    rig.until_lost(BOTH)
    rig.field.__exit__()
    rig.field.__enter__()


def test_delayed_traffic(rig):
    for relay in rig.relays.values():
        relay.delay(0.55, "down")
    rig.until(lambda: rig.links.problems() == dict.fromkeys(BOTH, "delayed"))
    rig.until_lost(BOTH)
    rig.until_dark()


@pytest.mark.parametrize(
    ("way", "fault"), [("down", "corrupt"), ("down", "repeated"), ("up", "corrupt"), ("up", "repeated")]
)
def test_images_that_are_changed_on_the_wire(rig, way, fault):
    identity = rig.configuration.io.identity(rig.configuration.name)
    for name, relay in rig.relays.items():

        def change(chunk, first=[], name=name):  # noqa: B006
            head, found, image = chunk.partition(identity)
            if not found:
                return chunk
            first.append(image)
            if fault == "corrupt":
                return head + found + image[:28] + bytes([image[28] ^ 1]) + image[29:]
            size = 36 + rig.configuration.io.stations[name].size("in" if way == "down" else "out")
            return head + found + first[0][:size] + image[size:]

        relay.rewrite(change, way)
    rig.until_lost(BOTH)
    rig.until_dark()
    if way == "down":
        rig.until(lambda: rig.links.problems() == dict.fromkeys(BOTH, fault))


def test_garbled_traffic(rig):
    for relay in rig.relays.values():
        relay.corrupt(seed=1)
    rig.until_lost(BOTH)


def test_a_runtime_with_another_wiring_gets_nothing_and_drives_nothing(rig, configured, text):
    other = configured(text.replace("I9.1", "I9.2"))
    with closing(Links(other, rig.field.endpoints)) as links:
        links.write(LIT)

        def refused():
            assert not any(links.read(0).values())
            return links.problems() == dict.fromkeys(BOTH, "foreign") and not rig.field.view()["outputs"]

        rig.until(refused, scanning=False)


def test_a_peer_that_never_answers_does_not_hold_up_the_scan(configuration):
    with socket.create_server(("127.0.0.1", 0)) as mute:
        place = f"127.0.0.1:{mute.getsockname()[1]}"
        with closing(Links(configuration, {"west": f"s7://{place}", "east": f"opc.tcp://{place}"})) as links:
            assert set(links.read(0).values()) == {0}
            links.write(LIT)
            # Had either call waited for a driver, that one would have timed out by now.
            assert links.problems() == dict.fromkeys(BOTH, "not connected yet")


def test_no_password_goes_to_a_server_without_encryption(rig, configured, text):
    secure = configured(text.replace("4841}", "4841, user: io}"))
    with closing(Links(secure, rig.field.endpoints, password="secret")) as links:
        rig.until(lambda: "offers no encryption" in links.problems()["east"])


def test_a_login_and_a_pinned_certificate(configured, two_stations, tmp_path):
    text = two_stations.replace("4841}", "4841, user: io}")
    (path := tmp_path / "s.yaml").write_text(text, "utf-8")

    def outcome(password, certificate):
        pinned = configured(text.replace("user: io", f"user: io, certificate: {certificate}"))
        with closing(Links(pinned, field.endpoints, password=password, keys=tmp_path / "keys")) as links:
            for _ in range(600):
                links.read(0)
                problem = links.problems().get("east", "")
                if links.health()["east"] or "certificate" in problem or "Denied" in problem:
                    return problem
                time.sleep(0.05)
        raise AssertionError(problem)

    with FieldProcess(path) as field:
        refusal = outcome(field.password, hashlib.sha256(b"another").hexdigest())
        fingerprint = refusal.removeprefix("the server's certificate is ")[:64]
        assert "BadUserAccessDenied" in outcome("wrong", fingerprint)
        kept = (tmp_path / "keys" / "east" / "certificate.der").read_bytes()
        assert outcome(field.password, fingerprint) == ""
        assert (tmp_path / "keys" / "east" / "certificate.der").read_bytes() == kept


def test_a_plcs_arrays_of_bytes_serve_as_images():
    server = Server()
    server.set_endpoint(url := free_endpoint())
    server.set_security_policy([ua.SecurityPolicyType.NoSecurity])
    index = server.register_namespace("urn:plc")
    _, outputs = (
        server.nodes.objects.add_variable(ua.NodeId(name, index), name, [1, 2, 255], ua.VariantType.Byte)
        for name in ('"In".image', '"Out".image')
    )
    outputs.set_writable()
    port = OpcUaPort(Endpoint.parse(url), "urn:plc", '"In".image', '"Out".image', None, None, None, 30)
    with server, closing(port):
        port.connect()
        port.write(b"\7\0\377")
        assert (port.read(), outputs.read_value()) == (b"\1\2\377", [7, 0, 255])


def test_unusable_settings_are_refused_before_anything_connects(
    configuration, configured, two_stations, monkeypatch
):
    monkeypatch.delenv("ROUTELOCK_IO_PASSWORD", raising=False)
    monkeypatch.setattr("runtime.links.Driver", None)
    with pytest.raises(InputError, match=r"no I/O station wesst; did you mean west\?"):
        Links(configuration, {"wesst": "s7://127.0.0.1:1"})
    with pytest.raises(InputError, match="an endpoint is written like"):
        Links(configuration, {"west": "127.0.0.1"})
    with pytest.raises(InputError, match="set ROUTELOCK_IO_PASSWORD"):
        Links(configured(two_stations.replace("4841}", "4841, user: io}")))
    monkeypatch.setattr(Endpoint, "loopback", False)
    with pytest.raises(InputError, match="east is not on loopback"):
        Links(configuration)
