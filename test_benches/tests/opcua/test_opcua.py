import queue
import signal
import time

import opcua
import pytest

import projects
from plc_io.opcua_client import StationClient
from plc_io.opcua_common import LinkError, Login
from test_benches.serving import SimulatorProcess

SCENARIO = projects.BEREZOVKA.with_suffix(".scenario")


@pytest.fixture(scope="module")
def open_station():
    with SimulatorProcess(projects.BEREZOVKA, insecure=True) as simulator:
        yield simulator


@pytest.fixture
def old_client(open_station):
    client = opcua.Client(open_station.endpoint, timeout=30)
    client.connect()
    index = client.get_namespace_index("urn:routelock:station")
    client.node = lambda id: client.get_node(opcua.ua.NodeId(id, index))
    client.order = lambda owner, *given: client.node(owner).call_method(
        client.node(f"{owner}/Command"), *given
    )
    client.order("Field", "reset")
    yield client
    client.disconnect()


def eventually(condition):
    for _ in range(600):
        if condition():
            return True
        time.sleep(0.1)
    return False


def test_the_old_client_sets_a_route_and_sees_the_signal_change(old_client):
    seen = queue.Queue()

    class Handler:
        def datachange_notification(self, node, value, data):
            seen.put(value)

    aspect = old_client.node("Signal/Н/Aspect")
    old_client.create_subscription(50, Handler()).subscribe_data_change(aspect)
    assert seen.get(timeout=30) == "red"
    assert old_client.order("Control", "route Н 3П") == [True, ""]
    assert seen.get(timeout=30) == "two_yellow"
    assert aspect.get_data_value().SourceTimestamp is not None
    assert old_client.order("Control", "route Ч 3П") == [False, "section 3П is locked or reserved"]


def test_nothing_is_writable_and_arguments_are_checked(old_client):
    with pytest.raises(opcua.ua.UaStatusCodeError):
        old_client.node("Signal/Н/Aspect").set_value("green")
    with pytest.raises(opcua.ua.UaStatusCodeError):
        old_client.get_objects_node().add_object(2, "Mine")
    with pytest.raises(opcua.ua.uaerrors.BadInvalidArgument):
        old_client.order("Control", 5)
    assert old_client.node("Signal/Н/Aspect").get_value() == "red"


@pytest.mark.covers("S4.5.2-two-step")
def test_another_session_cannot_confirm(open_station, old_client):
    old_client.order("Control", "route Н 1П")
    assert old_client.order("Control", "release НП")[0]
    with StationClient(open_station.endpoint) as other:
        assert not other.call("Control/Command", "confirm")[0]
    assert old_client.order("Control", "confirm")[0]


def test_scenarios_pass_over_opc_ua(routelock, open_station):
    result = routelock("test", projects.BEREZOVKA, SCENARIO, "--endpoint", open_station.endpoint)
    assert (result.exit_code, result.stdout.splitlines()[-1]) == (0, "9 of 9 cases passed")


def test_a_frozen_scan_turns_values_bad_until_it_goes_on(open_station):
    with StationClient(open_station.endpoint, follow=["Signal/Ч/Aspect"]) as client:
        assert eventually(lambda: client.fresh)
        open_station.process.send_signal(signal.SIGSTOP)
        try:
            assert eventually(lambda: not client.fresh and client.values()["Signal/Ч/Aspect"] is None)
        finally:
            open_station.process.send_signal(signal.SIGCONT)
        assert eventually(lambda: client.fresh and client.values()["Signal/Ч/Aspect"] == "red")


def test_a_secure_station_needs_encryption_and_its_password():
    with SimulatorProcess(projects.BEREZOVKA) as simulator:
        with StationClient(simulator.endpoint, simulator.login) as client:
            assert client.call("Control/Command", "route Н 1П") == [True, ""]
        for login in (None, Login(simulator.login.user, "wrong")):
            with pytest.raises(LinkError):
                StationClient(simulator.endpoint, login)


def test_unusable_endpoints_are_explained(routelock, open_station):
    for endpoint, cause in [
        ("opc.tcp://station.invalid:4840", "only on loopback"),
        ("http://127.0.0.1", "is written like"),
        (open_station.endpoint, "cannot serve here"),
    ]:
        result = routelock("simulate", projects.BEREZOVKA, "--endpoint", endpoint, "--insecure")
        assert result.exit_code == 2
        assert cause in result.stderr
