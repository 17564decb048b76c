"""Starting and stopping the plain command, with no launcher around it."""

import configparser
import shlex
import socket
from contextlib import closing
from importlib.resources import files

import pytest

from routelock.commands import run
from runtime import deployment
from runtime.journal import Reader
from runtime.signing import Store
from test_benches.io_stations.process import FieldProcess
from test_benches.runtime_process import RuntimeProcess, eventually
from test_benches.serving import free_ports


def stored(folder, signatories, halt):
    store = Store(folder / "data" / "store", signatories.trust, "Разъезд")
    store.activate(store.admit(signatories.bundle(halt)))


@pytest.mark.covers("S4.7.6-restart")
def test_it_starts_alone_tells_systemd_and_stops_cleanly(tmp_path, signatories, halt):
    station = tmp_path / "slow.yaml"  # so that the I/O station's watchdog is not what drops the outputs
    station.write_text(
        halt.read_text() + "io: {stale_after: 5, stations: {main: {endpoint: 's7://127.0.0.1'}}}\n"
    )
    stored(tmp_path, signatories, station)
    with FieldProcess(station, "opcua") as field, socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind("")
        systemd.settimeout(30)
        runtime = RuntimeProcess(tmp_path, signatories.trust, "Разъезд", field, plain=True)
        address = systemd.getsockname().decode().replace("\0", "@")
        runtime.environment |= {"NOTIFY_SOCKET": address, "PYTHONPROFILEIMPORTTIME": "1"}
        with runtime:
            assert {systemd.recv(100) for _ in range(3)} == {b"READY=1", b"WATCHDOG=1"}
            eventually(lambda: "Signal/Н/Red" in field.view()["outputs"])
        field.command("refresh")
        assert (runtime.process.returncode, field.view()["outputs"]) == (0, {})

    imported = {
        line.rpartition("|")[2].strip().partition(".")[0] for line in runtime.log.read_text().splitlines()
    }
    assert {"wasmtime", "asyncua"} <= imported
    assert not imported & {"flask", "pysat", "interlocking", "test_benches", "engineering_web"}
    with closing(Reader(runtime.data)) as reader:
        assert [entry.kind for entry in reader.read(kinds=["start", "stop", "protective"])] == [
            "start",
            "stop",
        ]
        assert not reader.verify().faults


@pytest.mark.covers("S4.7.6-integrity", "S4.7.4")
def test_a_refused_store_leaves_it_protective_and_open_to_a_higher_serial(tmp_path, signatories, halt):
    stored(tmp_path, signatories, halt)
    bundle = tmp_path / "data" / "store" / "bundle-1.zip"
    bundle.write_bytes(bundle.read_bytes()[:-1])
    nowhere = f"--io=main=s7://127.0.0.1:{free_ports(1)[0]}"
    with RuntimeProcess(tmp_path, signatories.trust, "Разъезд", options=[nowhere], plain=True) as runtime:
        assert "the stored bundle is refused" in runtime.web.read("Runtime/ProtectiveCause")
        assert deployment.recover(runtime.web).code == "no_bundle"
        assert runtime.deploy(signatories.bundle(halt, 1)).code == "old_serial"
        assert runtime.deploy(signatories.bundle(halt, 2)).accepted
        assert runtime.web.read("Runtime/Protective") is True
        assert deployment.recover(runtime.web).accepted
        assert runtime.web.read("Runtime/Protective") is False


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--endpoint", "127.0.0.1"], "an endpoint is written like"),
        (["--journal", "nosuch://x"], "not a database URL"),
        (["--retention", "0"], "--retention"),
        (["--retention", "nan"], "retention"),
    ],
)
def test_unusable_options_are_told(routelock, tmp_path, options, said):
    result = routelock("run", "--data", tmp_path, "--trust", tmp_path, "--station", "x", *options)
    assert result.exit_code == 2 and said in result.stderr


def test_the_unit_gives_the_command_what_it_needs():
    unit = configparser.ConfigParser(interpolation=None, strict=False)
    unit.read_string(files("runtime.service").joinpath("routelock.service").read_text())
    service = unit["Service"]
    _, verb, *arguments = (word for word in shlex.split(service["ExecStart"]) if word != "$OPTIONS")
    assert verb == "run" and run.command.make_context(verb, arguments).params["data"].is_absolute()
    assert (service["Type"], service["KillMode"]) == ("notify", "mixed") and service["WatchdogSec"]
