import queue
import signal

import opcua
import pytest

import projects
from plc_io.opcua_client import StationClient
from plc_io.opcua_common import HEARTBEAT, LinkError
from test_benches.serving import SimulatorProcess, free_endpoint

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
    with pytest.raises(opcua.ua.uaerrors.BadInvalidArgument):
        old_client.order("Control", "x" * 20_001)
    with pytest.raises(opcua.ua.uaerrors.BadArgumentsMissing):
        old_client.order("Control")
    with pytest.raises(opcua.ua.uaerrors.BadTooManyArguments):
        old_client.order("Control", "confirm", "en")
    with pytest.raises(opcua.ua.UaStatusCodeError):
        old_client.delete_nodes([old_client.node("Signal/Н/Aspect")])
    assert old_client.node("Signal/Н/Aspect").get_value() == "red"


@pytest.mark.parametrize("step", ["wait", "wait -1", "wait nan", "wait 3601", "wait 1 2", "", 'occupy "'])
def test_a_bad_field_step_is_refused_with_its_reason(old_client, step):
    accepted, reason = old_client.order("Field", step)
    assert not accepted and reason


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


def test_a_failure_reads_as_it_does_in_virtual_time_and_the_clock_goes_on(
    routelock, open_station, old_client, eventually, tmp_path
):
    (path := tmp_path / "s.scenario").write_text(
        "case one\nroute Н 3П\nwait 5\noccupy НП\nwait 6\nexpect signal Н aspect green\n"
        "case two\nexpect point 1 locked true\n",
        "utf-8",
    )
    virtual = routelock("test", projects.BEREZOVKA, path)
    served = routelock("test", projects.BEREZOVKA, path, "--endpoint", open_station.endpoint)
    assert "Signal/Н/Aspect = two_yellow" in virtual.stdout
    assert (served.exit_code, served.stdout) == (1, virtual.stdout)
    old_client.order("Control", "point 1 reverse")
    assert eventually(lambda: old_client.node("Point/1/Position").get_value() == "reverse")


def test_a_paused_station_beats_but_changes_only_when_told(open_station, eventually):
    with StationClient(open_station.endpoint) as client:
        for step in ("pause", "reset"):
            client.call("Field/Command", step)
        client.call("Control/Command", "route Н 3П")
        # The scan that detects the points leaves the locking to the next, which must not come unasked.
        client.call("Field/Command", "wait 3")
        events, beat = client.read_all("Field/Events", HEARTBEAT)
        assert eventually(lambda: client.read(HEARTBEAT) > beat + 2)
        assert (client.read("Field/Events"), client.read("Signal/Н/Aspect")) == (events, "red")
        client.call("Field/Command", "resume")
        assert eventually(lambda: client.read("Signal/Н/Aspect") == "two_yellow")


def test_a_frozen_scan_turns_values_bad_and_takes_no_commands(open_station, eventually):
    with StationClient(open_station.endpoint, follow=["Signal/Ч/Aspect"]) as client:
        client.call("Field/Command", "reset")
        assert eventually(lambda: client.fresh)
        open_station.process.send_signal(signal.SIGSTOP)
        try:
            assert eventually(lambda: client.values().get("Signal/Ч/Aspect", "") is None)
            with pytest.raises(LinkError, match="BadNoCommunication"):
                client.call("Control/Command", "block signal Ч")
            assert eventually(lambda: not client.fresh)
        finally:
            open_station.process.send_signal(signal.SIGCONT)
        assert eventually(lambda: client.fresh and client.values()["Signal/Ч/Aspect"] == "red")
        assert client.read("Signal/Ч/Blocked") is False


def test_a_test_run_says_what_is_wrong_with_the_endpoint(routelock, open_station, tmp_path, monkeypatch):
    def run(station, endpoint):
        result = routelock("test", station, SCENARIO, "--endpoint", endpoint)
        assert result.exit_code == 2
        return result.stderr

    text = projects.BEREZOVKA.read_text("utf-8").replace("name: Берёзовка", "name: Другая")
    (other := tmp_path / "other.yaml").write_text(text, "utf-8")
    assert "it serves Берёзовка, not Другая" in run(other, open_station.endpoint)
    assert "no server listens there" in run(projects.BEREZOVKA, free_endpoint())
    monkeypatch.setenv("ROUTELOCK_PASSWORD", "secret")
    assert "offers no encryption" in run(projects.BEREZOVKA, open_station.endpoint)


def test_unusable_endpoints_are_explained(routelock, open_station, tmp_path):
    # Where the station file is missing, not even a failed guard could lead to a socket.
    for station, endpoint, cause in [
        (tmp_path / "none.yaml", "opc.tcp://0.0.0.0:4840", "only on loopback"),
        (tmp_path / "none.yaml", "http://127.0.0.1", "is written like"),
        (tmp_path / "none.yaml", "opc.tcp://127.0.0.1:99999", "is written like"),
        (projects.BEREZOVKA, open_station.endpoint, "cannot serve here"),
    ]:
        result = routelock("simulate", station, "--endpoint", endpoint, "--insecure")
        assert result.exit_code == 2
        assert cause in result.stderr
