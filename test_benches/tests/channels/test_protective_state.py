import ctypes
import mmap
import signal
import subprocess
import sys
import time
from contextlib import closing
from functools import partial

import pytest

from runtime.channels import TwoChannelController
from runtime.integrity import SCANS_A_ROUND
from runtime.lasting import LastingState
from test_benches import simulation
from test_benches.traffic import Traffic


def assert_protective(service, cause):
    controller = service.controller
    assert controller.protective.startswith(cause)
    assert service.causes == [controller.protective]
    assert not service.energised and not controller.vouches()
    assert not service["Signal/Н/Proceed"] and service["Section/1СП/Locked"]
    assert service["Point/1/Position"] == "none"


@pytest.mark.covers("S4.7.2", "S4.7.4", "S4.7.6-restart")
def test_a_fault_latches_through_a_restart_until_staff_recover(start):
    service = start().clear_a_signal()
    assert service.command("block section 3П").accepted
    assert service.controller.recover("maintainer").result().code == "not_protective"
    waiting = [service.controller.mailbox.submit("block point 1", "operator", each) for each in ("en", "ru")]
    cell = service.controller.program.cell("fbSection_3P.unblocked").index
    service.controller.second.cells[cell] ^= 1
    service.cycle.scan(100)
    assert_protective(service, "difference: ")
    assert [each.result(0).code for each in waiting] == ["protective"] * 2
    assert "protective state" in waiting[0].result().reason and "защитном" in waiting[1].result().reason
    cause = service.controller.protective

    service = start()
    service.cycle.advance(600_000)
    assert_protective(service, cause)
    assert service.command("release_all").code == "protective"
    assert service.recover().accepted
    assert service.controller.protective is None and service.controller.recovered_by == "maintainer"
    assert service["Section/1СП/Locked"] and not service["Signal/Н/Proceed"]
    assert service["Section/3П/Blocked"] and not service["Point/1/Blocked"]
    service.clear_a_signal()
    assert start().controller.protective is None


@pytest.mark.covers("S4.7.2")
def test_no_flipped_bit_in_either_channel_reaches_the_field(start):
    service = start().clear_a_signal()
    controller, lit = service.controller, service.energised
    state, now_ms, caught = controller.machine.snapshot(), service.cycle.now_ms, 0
    for number, cell in enumerate(range(0, controller.program.size, 23)):
        (controller.machine, controller.second)[number % 2].cells[cell] ^= 1 << (0, 0, 1, 40)[number // 2 % 4]
        service.cycle.scan()
        if controller.protective:
            caught += 1
            assert not service.energised
            controller.recover("maintainer")
            controller.restore(state)
            service.cycle.now_ms = now_ms
            service.cycle.scan()
        assert service.energised == lit and controller.machine.snapshot() == state
    assert caught > 30


def test_a_recovery_forgets_routes_and_hears_what_the_field_did_meanwhile(start):
    service = start().clear_a_signal()
    service.controller.trip("fault: a test")
    service.controller.trip("fault: another")
    service.field.command("occupy 3П")
    service.cycle.scan(100)
    assert_protective(service, "fault: a test")
    assert service.recover().accepted
    assert service["Section/3П/Occupied"] and not service["Section/1П/Occupied"]
    assert not service["Signal/Н/Proceed"] and service["Section/2СП/Locked"]
    service.controller.trip("fault: again")
    assert service.causes == ["fault: a test", "fault: again"]


@pytest.mark.covers("S4.7.2")
def test_a_trap_latches(start):
    trap = (
        "IF command.target / BOOL_TO_INT(command.operation <> OP_CLOSE) < 0 THEN RETURN; END_IF; END_PROGRAM"
    )
    service = start(lambda source: source.replace("END_PROGRAM", trap)).clear_a_signal()
    assert service.command("close Ч").code == "protective"
    assert_protective(service, "trap: channel A")
    assert "division by zero" in service.controller.protective


@pytest.mark.covers("S4.7.2")
@pytest.mark.parametrize("where", ["read", "scan", "write"])
def test_an_overrun_latches_wherever_the_time_is_lost(start, monkeypatch, where):
    service = start().clear_a_signal()
    for _ in range(3):
        service.clock_s += 0.9
        service.cycle.scan()
    assert service.controller.vouches()
    owner = service.controller.second if where == "scan" else service.field
    usual = getattr(owner, where)

    def slowly(argument):
        service.clock_s += 1.1
        assert not service.controller.vouches()
        return usual(argument)

    monkeypatch.setattr(owner, where, slowly)
    service.controller.mailbox.submit("close Н", "operator")
    service.cycle.scan()
    assert_protective(service, "overrun: ")


def flip_in_memory(owner, pattern):
    """Flips a bit in the last byte of the pattern, inside the object itself."""
    end = ctypes.string_at(id(owner), sys.getsizeof(owner)).index(pattern) + len(pattern)
    ctypes.c_ubyte.from_address(id(owner) + end - 1).value ^= 1


def damage_text(controller):
    flip_in_memory(controller.configuration.source, "END_CONFIGURATION".encode("utf-16-le"))


def damage_step(controller):
    vocabulary = controller.configuration.vocabulary.model_copy(deep=True)
    vars(vocabulary.forms[0].steps[-1])["argument"] ^= 1
    vars(controller.configuration)["vocabulary"] = vocabulary


def damage_wire(controller):
    controller._outputs[next(iter(controller._outputs))] += 1


def damage_machine_code(controller):
    """In the image's header, which never runs."""
    address = ctypes.addressof(controller.machine.code().obj)
    writable = mmap.PROT_READ | mmap.PROT_WRITE
    assert ctypes.CDLL(None).mprotect(ctypes.c_void_p(address), ctypes.c_size_t(1), writable) == 0
    ctypes.c_ubyte.from_address(address + 15).value ^= 1


def damage_idle_code(controller):
    """The operand of a `return`, which Python ignores: no scan would ever show it."""
    code = controller.second._names["scan"].__code__
    flip_in_memory(code, code._co_code_adaptive)


@pytest.mark.covers("S4.7.6-integrity")
@pytest.mark.parametrize(
    ("damage", "what", "scans"),
    [
        (damage_text, "the configuration", SCANS_A_ROUND),
        (damage_step, "the configuration", SCANS_A_ROUND),
        (damage_wire, "the table of wires", 1),
        (damage_machine_code, "the code of channel A", SCANS_A_ROUND),
        (damage_idle_code, "the code of channel B", SCANS_A_ROUND),
    ],
)
def test_damage_in_memory_is_found_and_bars_recovery(start, damage, what, scans):
    service = start(lambda source: source + "\n").clear_a_signal()
    service.cycle.advance(200 * SCANS_A_ROUND)
    assert service.controller.protective is None
    damage(service.controller)
    service.cycle.advance(100 * scans)
    assert_protective(service, f"integrity: {what}")
    assert service.recover().code == "damaged"
    assert start().recover().accepted


def test_stopping_drops_the_outputs_and_answers_but_does_not_latch(start):
    service = start().clear_a_signal()
    mailbox = service.controller.mailbox
    replies = [mailbox.submit(text, "operator") for text in ("block point 3", "close Н")]
    service.cycle.scan()
    scans, scan_ms, worst_ms = service.controller.diagnostics
    service.controller.stop()
    service.cycle.scan()
    assert not service.energised and not service.controller.vouches()
    assert [each.result(0).code for each in replies] == ["none", "stopped"]
    assert service.command("close Н").code == "stopped"
    assert service.controller.diagnostics.scans == scans > 40 and scan_ms <= worst_ms
    service = start()
    assert service.controller.protective is None and service["Point/3/Blocked"]


LAMP = """
import sys, time
from pathlib import Path
from runtime.channels import TwoChannelController
from runtime.configuration import Configuration
from runtime.cycle import Cycle
from runtime.lasting import LastingState

class Field:
    def read(self, now_ms): return {}
    def write(self, outputs): print(outputs["lamp"], flush=True)

lasting = LastingState(Path(sys.argv[1]))
configuration = Configuration.model_validate_json(sys.stdin.read())
controller = TwoChannelController(configuration, lasting, watchdog_ms=800)
Cycle(controller, Field(), 20).run(lambda until: not time.sleep(0.02) and not controller.protective)
lasting.close()
print(controller.protective)
assert not {"flask", "interlocking", "pysat"} & set(sys.modules)
"""


@pytest.mark.covers("S4.7.2")
def test_a_frozen_process_thaws_into_the_protective_state(berezovka, tmp_path):
    configuration = berezovka[1]
    lamp = next(tag for tag in configuration.tags if tag.direction == "out" and "Red" in tag.id)
    configuration = configuration.model_copy(update={"tags": (lamp.model_copy(update={"id": "lamp"}),)})
    command = [sys.executable, "-c", LAMP, str(tmp_path)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        try:
            process.stdin.write(configuration.model_dump_json())
            process.stdin.close()
            assert process.stdout.readline() == "1\n"
            process.send_signal(signal.SIGSTOP)
            time.sleep(1)
            process.send_signal(signal.SIGCONT)
            assert process.wait(30) == 0
            assert process.stdout.read().startswith("0\noverrun: ")
        finally:
            process.kill()
    assert "overrun" in (tmp_path / "protective").read_text()


@pytest.mark.covers("S4.7.2")
def test_the_channels_agree_through_random_traffic(berezovka, tmp_path, monkeypatch):
    with closing(LastingState(tmp_path)) as lasting:
        two = partial(TwoChannelController, lasting=lasting, watchdog_ms=600_000)
        monkeypatch.setattr(simulation, "Controller", two)
        station = simulation.Simulation(*berezovka)
        Traffic(station, seed=3).run(300)
        assert station.controller.protective is None and station.controller.diagnostics.scans > 3000
