import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import projects
from plc_io.opcua_client import StationClient
from plc_io.opcua_common import Login
from test_benches.serving import SimulatorProcess, free_endpoint


def running_in(session):
    found = subprocess.run(["ps", "-o", "stat=", "-s", str(session)], capture_output=True, text=True)
    return [state for state in found.stdout.split() if not state.startswith("Z")]


needs_ps = pytest.mark.skipif(not Path("/bin/ps").exists(), reason="there is no ps")


@needs_ps
@pytest.mark.parametrize(
    ("send", "number", "status"),
    [(os.killpg, signal.SIGINT, 0), (os.kill, signal.SIGTERM, 0), (os.kill, signal.SIGKILL, -9)],
)
def test_simulate_prints_its_password_and_leaves_nothing_behind(eventually, send, number, status):
    endpoint = free_endpoint()
    command = [sys.executable, "-m", "routelock", "simulate", projects.BEREZOVKA, "--endpoint", endpoint]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    with subprocess.Popen(command, start_new_session=True, **pipes) as process:
        try:
            login = Login(*re.search(r"user (\S+), password (\S+)\)", process.stdout.readline()).groups())
            with StationClient(endpoint, login) as client:
                assert client.call("Control/Command", "route Н 1П") == [True, ""]
                assert len(running_in(process.pid)) > 1
                send(process.pid, number)
                assert (*process.communicate(timeout=60), process.returncode) == ("", "", status)
        finally:
            process.kill()
    assert eventually(lambda: not running_in(process.pid))


@needs_ps
def test_a_simulator_ends_with_the_process_that_started_it(eventually):
    script = (
        "import os, projects; from test_benches.serving import SimulatorProcess\n"
        "simulator = SimulatorProcess(projects.BEREZOVKA).__enter__()\n"
        "print(simulator.process.pid, flush=True); os._exit(0)"
    )
    session = int(subprocess.run([sys.executable, "-c", script], stdout=subprocess.PIPE).stdout)
    assert eventually(lambda: not running_in(session))


def test_the_client_follows_a_restarted_station(eventually):
    with (simulator := SimulatorProcess(projects.BEREZOVKA)):
        client = StationClient(simulator.endpoint, simulator.login, ["Signal/Н/Blocked"])
        client.call("Control/Command", "block signal Н")
        assert eventually(lambda: client.fresh and client.values()["Signal/Н/Blocked"])
    with client:
        assert eventually(lambda: not client.fresh)
        with simulator:
            assert eventually(lambda: client.fresh and client.values()["Signal/Н/Blocked"] is False)
            assert client.call("Control/Command", "block signal Н") == [True, ""]
