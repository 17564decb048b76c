import json
import os
import subprocess
import sys
import threading
import time
from contextlib import closing

import pytest

from runtime.errors import InputError
from runtime.lasting import RETAINED, LastingState


@pytest.mark.covers("S4.7.6-restart")
def test_a_block_is_acknowledged_only_once_it_is_on_disk(start, tmp_path, monkeypatch):
    service, disk, fsync = start(), threading.Event(), os.fsync
    monkeypatch.setattr(os, "fsync", lambda descriptor: disk.wait(30) and fsync(descriptor))
    reply = service.controller.mailbox.submit("disconnect point 1", "operator")
    service.cycle.advance(1000)
    assert service["Point/1/Disconnected"] and not reply.done()
    assert service.command("close Н").accepted
    disk.set()
    assert service.finish(reply).accepted
    assert json.loads((tmp_path / RETAINED).read_text())["values"]["FBPOINT_1.CONNECTED"] == 0


@pytest.mark.covers("S4.7.6-restart")
def test_retained_values_follow_their_names_into_a_new_revision(start):
    def revised(source):
        marker = "VAR RETAIN unblocked : BOOL := TRUE;"
        assert marker in source
        return source.replace(marker, "VAR RETAIN added : INT := 7; unblocked : BOOL := TRUE;")

    old = start()
    assert old.command("block signal Н").accepted
    old.controller.stop()
    for service in (start(revised, old.lasting), start(revised)):
        controller = service.controller
        assert service["Signal/Н/Blocked"] and not service["Signal/Ч/Blocked"]
        assert controller.machine.cells[controller.program.cell("fbPoint_1.added").index] == 7


def test_a_value_that_its_new_type_cannot_hold_becomes_zero(start):
    def declare(text):
        return lambda source: source.replace("VAR RETAIN", f"VAR RETAIN {text}")

    assert (
        start(declare("n : INT := 300; lie : REASON_CODE := WHY_NO_ROUTE;")).command("block point 1").accepted
    )
    controller = start(declare("n : SINT := 5; lie : REASON_CODE;")).controller
    n, lie = (controller.program.cell(f"fbPoint_1.{name}") for name in ("n", "lie"))
    assert controller.machine.cells[n.index] == 0
    assert lie.type.members[controller.machine.cells[lie.index]] == "WHY_NO_ROUTE"


@pytest.mark.covers("S4.7.6-integrity")
def test_after_damage_everything_is_blocked_until_staff_say_otherwise(start, tmp_path):
    assert start().command("block point 1").accepted
    file = tmp_path / RETAINED
    file.write_text(file.read_text().replace('UNBLOCKED": 0', 'UNBLOCKED": 1'))
    service = start()
    assert service.controller.protective.startswith("integrity: ") and not service.energised
    assert service.recover().accepted and service.command("unblock point 3").accepted
    service = start()
    assert service["Point/1/Blocked"] and service["Signal/Ч/Blocked"] and not service["Point/3/Blocked"]


@pytest.mark.covers("S4.7.6-integrity")
def test_no_damage_to_the_file_goes_unnoticed(tmp_path):
    with closing(LastingState(tmp_path)) as lasting:
        assert lasting.cause is None and lasting.value("a") is None
        lasting.save({"a": 1, "b": "red"}).result(30)
    file = tmp_path / RETAINED
    good = file.read_bytes()
    flipped = [good[:at] + bytes([good[at] ^ 1]) + good[at + 1 :] for at in range(0, len(good), 3)]
    for bad in (*flipped, b"", good[:-1], b"[]", b"[" * 100_000, b"\xff\0", None):
        file.unlink() if bad is None else file.write_bytes(bad)
        with closing(LastingState(tmp_path)) as lasting:
            assert lasting.cause.startswith("integrity: ") and lasting.value("a") == 0
            lasting.latch(None).result(30)
    with pytest.raises(InputError, match="cannot be used"):
        LastingState(tmp_path / "in-service")


def test_a_block_that_cannot_be_stored_is_not_acknowledged_but_is_stored_later(start, tmp_path):
    service = start()
    obstacle = tmp_path / f".{RETAINED}.new"
    obstacle.mkdir()
    assert [service.command("block point 1").code for _ in range(2)] == ["not_stored"] * 2
    assert service["Point/1/Blocked"] and service.lasting.error and service.command("close Н").accepted
    obstacle.rmdir()
    give_up = time.monotonic() + 30
    while service.lasting.error and time.monotonic() < give_up:
        time.sleep(0.05)
    assert service.lasting.error is None and start()["Point/1/Blocked"]


FULL_DISK = """
import os, resource, sys
from pathlib import Path
from runtime.lasting import LastingState
lasting = LastingState(Path(sys.argv[1]))
lasting.save({"a": 5}).result()
resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))
assert isinstance(lasting.save({"a": 6}).exception(), OSError)
lasting.latch("difference: a test").exception()
os._exit(0)
"""


@pytest.mark.covers("S4.7.2")
def test_the_latch_is_stored_even_when_nothing_can_be_written(tmp_path):
    subprocess.run([sys.executable, "-c", FULL_DISK, tmp_path], check=True, timeout=60)
    with closing(LastingState(tmp_path)) as lasting:
        assert lasting.cause.startswith("unknown: ") and lasting.value("a") == 5
