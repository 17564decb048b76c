"""The logic, with its field behind real sockets and the real drivers."""

import socket
from contextlib import closing

import pytest

import projects
from interlocking.design import open_design
from plc_io.opcua_common import LinkError
from test_benches.io_stations.lockstep import LockstepField, WiredSimulation
from test_benches.io_stations.process import FieldProcess
from test_benches.relay import Relay

SCENARIO = projects.BEREZOVKA.with_suffix(".scenario")
CRASH = "case A\ntrain 1 Н1\nfault shunt 1П\nroute Н 1П\ntrain 2 Н\nwait 200\n"


def test_berezovkas_scenarios_pass_behind_opc_ua(routelock):
    result = routelock("test", projects.BEREZOVKA, SCENARIO, "--field", "opcua")
    assert result.exit_code == 0 and "9 of 9 cases passed" in result.stdout


def test_they_pass_behind_s7_and_a_failure_reads_as_in_virtual_time(routelock, tmp_path):
    (crash := tmp_path / "s.scenario").write_text(CRASH, "utf-8")
    wired, virtual = (
        routelock("test", projects.BEREZOVKA, SCENARIO, crash, *more).stdout
        for more in (["--field", "s7"], [])
    )
    assert "FAILED  A" in wired and "accident: collision at 1П" in wired and "9 of 10 cases passed" in wired
    assert wired == virtual


@pytest.mark.covers("S4.5.3.3")
def test_a_lost_link_closes_the_signal_and_is_not_taken_for_a_train(
    configured, two_stations, tmp_path, monkeypatch
):
    monkeypatch.setattr("test_benches.io_stations.lockstep._PATIENCE_S", 1)
    # This address makes the image too long for one read.
    text = two_stations + "  addresses: {west: {Section/НП/Clear: I600.1}}\n"
    (station := tmp_path / "s.yaml").write_text(text, "utf-8")
    configuration = configured(text)
    with FieldProcess(station, "s7", lockstep=True) as process, Relay(process.endpoints["west"]) as relay:
        process.endpoints["west"] = relay.endpoint
        with closing(LockstepField(configuration, process)) as field:
            field.connect()
            simulation = WiredSimulation(open_design(station), configuration, field)
            shown = simulation.controller.indication
            assert simulation.command("route Н 1П").accepted
            simulation.wait(5)
            assert shown("Signal/Н/Proceed")
            relay.cut()
            simulation.wait(1)
            assert shown("Section/НП/Occupied") and not shown("Supply/main/On")
            simulation.wait(20)
            assert not shown("Signal/Н/Proceed") and not shown("Section/7СП/Occupied")
            relay.mend()
            field.connect()
            simulation.wait(20)
            assert shown("Supply/main/On") and not shown("Signal/Н/Proceed")
            assert shown("Section/НП/Locked") and shown("Section/1СП/Locked")
            assert simulation.command("open Н").accepted
            with pytest.raises(LinkError, match="results are void"):
                field.check_unbroken()


def test_the_field_refuses_what_it_cannot_play(routelock, monkeypatch):
    def refusal(*options):
        result = routelock("field", projects.BEREZOVKA, *options)
        assert result.exit_code == 2
        return result.stderr

    monkeypatch.setattr("signal.signal", lambda *_: None)
    assert "write it like main=" in refusal("--io", "main")
    assert "no I/O station other; there are: main" in refusal("--io", "other=s7://127.0.0.1:1")
    with socket.create_server(("127.0.0.1", 0), reuse_port=True) as busy:
        url = f"s7://127.0.0.1:{busy.getsockname()[1]}"
        assert f"{url}: cannot serve here" in refusal("--io", f"main={url}")
    monkeypatch.setattr("plc_io.endpoints.Endpoint.loopback", False)
    assert "say where to play it" in refusal()
