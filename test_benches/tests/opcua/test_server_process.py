"""The server and the bridge, driven from this process as a runtime in service would."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import opcua
import pytest

import projects
from interlocking.design import open_design
from plc_io import opcua_client
from plc_io.opcua_client import StationClient
from plc_io.opcua_common import HEARTBEAT, LinkError
from plc_io.opcua_server import ServerProcess
from plc_io.opcua_space import Method, Space
from runtime import scada as bridge
from test_benches.serving import free_endpoint
from test_benches.simulation import Simulation

NAMES = ("1", "1/On", "a b", 'q"x', "a;s=b", "2:x")


@pytest.fixture
def server():
    variables = {("Lamp", name, "On"): False for name in NAMES}
    variables |= {("Runtime", "Heartbeat"): 0, ("Runtime", "Text"): ""}
    method = Method(("Control", "Command"), ("command",), {"accepted": bool, "reason": str})
    with closing(ServerProcess(space := Space(free_endpoint(), None, variables, (method,)))) as server:
        server.endpoint = space.endpoint
        yield server


@pytest.fixture
def beating(server):
    """Keeps the heartbeat going, as the scan would."""
    with ThreadPoolExecutor(1) as pool:
        stop = []

        def beat():
            while not stop:
                server.publish({HEARTBEAT: time.monotonic_ns()})
                time.sleep(0.05)

        pool.submit(beat)
        yield
        stop.append(True)


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setattr(opcua_client, "FRESH_S", 1)


def test_odd_names_can_be_browsed_and_read(server, beating):
    server.publish({"Lamp/1/On/On": True})
    client = opcua.Client(server.endpoint, timeout=30)
    client.connect()
    try:
        lamps = client.get_objects_node().get_child("2:Lamp").get_children()
        found = {lamp.get_browse_name().Name: lamp.get_child("2:On") for lamp in lamps}
        assert {name: (node.nodeid.Identifier, node.get_value()) for name, node in found.items()} == {
            name: (f"Lamp/{name}/On", name == "1/On") for name in NAMES
        }
    finally:
        client.disconnect()


def test_a_frozen_server_neither_blocks_the_scan_nor_loses_a_pulse(server, beating, eventually):
    with StationClient(server.endpoint, follow=["Lamp/1/On"]) as client:
        assert eventually(lambda: client.fresh)
        seen = []
        client.on_change = lambda id, value: seen.append(value)
        os.kill(server.process.pid, signal.SIGSTOP)
        for scan in range(10_000):
            server.publish({"Runtime/Text": f"{scan:5000}", "Lamp/1/On": scan == 5_000})
        os.kill(server.process.pid, signal.SIGCONT)
        assert eventually(lambda: seen[-2:] == [True, False])


def test_the_client_gives_up_on_a_frozen_server_and_comes_back(server, beating, impatient, eventually):
    with StationClient(server.endpoint, follow=["Lamp/1/On"]) as client:
        assert eventually(lambda: client.fresh)
        os.kill(server.process.pid, signal.SIGSTOP)
        with pytest.raises(LinkError):
            client.read("Lamp/1/On")
        assert not client.fresh
        server.publish({"Lamp/1/On": True})
        os.kill(server.process.pid, signal.SIGCONT)
        assert eventually(lambda: client.fresh and client.values()["Lamp/1/On"])
        assert client.read("Lamp/1/On") is True


def test_a_long_call_is_not_taken_for_a_dead_server(server, beating, impatient):
    with StationClient(server.endpoint) as client, ThreadPoolExecutor(1) as pool:
        reply = pool.submit(client.call, "Control/Command", "slow")
        call = server.next_call(30)
        time.sleep(4)
        server.answer(call, (True, "at last"))
        assert reply.result() == [True, "at last"]


def test_a_dead_server_is_noticed(server):
    server.process.kill()
    with pytest.raises(LinkError, match="has ended"):
        server.next_call(30)


def test_in_service_a_command_waits_for_its_scan_and_there_is_no_field(monkeypatch):
    cycle, endpoint = Simulation(open_design(projects.BEREZOVKA)).cycle, free_endpoint()
    with closing(bridge.Scada(cycle, endpoint, None)) as scada, ThreadPoolExecutor(1) as pool:

        def served(work):
            done = pool.submit(work)
            cycle.run(lambda until: scada.idle(until) and not done.done())
            return done.result()

        def block(name):
            reply = client.call("Control/LocalizedCommand", f"block signal {name}", "en")
            return reply[0], reply[2], client.read(f"Signal/{name}/Blocked")

        with served(lambda: StationClient(endpoint)) as client:
            assert served(lambda: block("Н")) == (True, "none", True)
            with pytest.raises(LinkError, match="BadNodeId"):
                served(lambda: client.call("Field/Command", "reset"))
            monkeypatch.setattr(bridge, "EXPIRY_S", -1)
            assert served(lambda: block("Ч")) == (False, "expired", False)
