import errno
import itertools
import os
import shutil
import signal
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest

from runtime.signing import Refusal

pytestmark = pytest.mark.covers("S4.7.6-integrity")


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "data" / "store"


@pytest.fixture
def deploy(start, signatories, halt):
    def run(serial):
        store = start()
        verified = store.admit(signatories.bundle(halt, serial))
        store.activate(verified)
        return verified

    return run


def files(folder):
    return sorted(path.name for path in folder.iterdir())


def test_only_an_activated_bundle_is_current_and_serials_must_rise(start, deploy, refused, folder):
    assert start().current() is None
    fifth = deploy(5)
    assert start().current() == fifth
    for serial in (4, 5):
        refused("old_serial", deploy, serial, naming=(serial, 5))
    assert start().current() == fifth
    assert deploy(10) == start().current()
    assert files(folder) == ["active", "bundle-10.zip"]


def test_activation_checks_again(start, deploy, refused, signatories, halt):
    store = start()
    second, fourth = (store.admit(signatories.bundle(halt, serial)) for serial in (2, 4))
    assert store.current() is None
    deploy(3)
    refused("old_serial", store.activate, second)
    signatories.revoke(signatories.designer)
    refused("revoked_key", store.activate, fourth)


def test_of_bundles_activated_at_once_the_highest_stays(start, signatories, halt):
    def activate(verified):
        with suppress(Refusal):
            start().activate(verified)

    admitted = [start().admit(signatories.bundle(halt, serial)) for serial in range(8, 0, -1)]
    with ThreadPoolExecutor(8) as pool:
        list(pool.map(activate, admitted))
    assert start().current().serial == 8


def test_a_start_refuses_a_revoked_key_and_remembers_the_serial(start, deploy, refused, signatories):
    deploy(5)
    signatories.revoke(signatories.checker)
    refused("revoked_key", start().current)
    signatories.checker = signatories.new_key("checker", "successor")
    refused("old_serial", deploy, 4)
    assert deploy(6) == start().current()


def test_a_start_refuses_a_changed_swapped_or_lost_file(start, deploy, refused, signatories, halt, folder):
    active, path = deploy(5), folder / "bundle-5.zip"
    refused("wrong_station", start("Берёзовка").current)
    path.write_bytes(active.data.replace(b" AND ", b" XOR ", 1))
    refused("bad_archive", start().current, naming=["station.st"])
    path.write_bytes(signatories.bundle(halt, 4))
    refused("store_swapped", start().current, naming=[active.digest])
    path.unlink()
    refused("store_damaged", start().current, naming=[path.name])
    refused("old_serial", deploy, 4)
    assert deploy(6) == start().current()


def test_a_damaged_record_does_not_lower_the_serial(start, deploy, refused, folder):
    deploy(5)
    record = folder / "active"
    lowered = record.read_bytes().replace(b" 5 ", b" 1 ")
    for damage in (lambda: record.write_bytes(lowered), lambda: record.write_bytes(b""), record.unlink):
        damage()
        refused("store_damaged", start().current)
        refused("store_damaged", deploy, 2)


def killed_at(step, action):
    """Runs `action` in a child, which kills itself before its `step`th file operation. False if it ended."""
    steps = itertools.count()

    def watch(frame, event, function):
        if event != "c_call":
            return
        name = function.__name__
        if name in ("open", "write", "flush", "fsync", "replace", "unlink", "mkdir") and next(steps) == step:
            os.kill(os.getpid(), signal.SIGKILL)

    if (child := os.fork()) == 0:
        try:
            sys.setprofile(watch)
            action()
            os._exit(0)
        finally:
            os._exit(1)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status in (0, -signal.SIGKILL)
    return status != 0


@pytest.mark.covers("S4.7.6-restart")
@pytest.mark.parametrize("first", [True, False])
def test_a_kill_during_activation_leaves_the_old_or_the_new(start, deploy, signatories, halt, folder, first):
    new, found = start().admit(signatories.bundle(halt, 2)), []
    for step in itertools.count():
        shutil.rmtree(folder, ignore_errors=True)
        old = None if first else deploy(1)
        if not killed_at(step, lambda: start().activate(new)):
            break
        found.append([old, new].index(start().current()))
        assert deploy(3) == start().current()
        assert files(folder) == ["active", "bundle-3.zip"]
    assert found == sorted(found) and set(found) == {0, 1}


def test_each_write_is_on_the_disk_before_the_next_relies_on_it(deploy, monkeypatch):
    deploy(1)
    events, fsync, replace = [], os.fsync, os.replace

    def syncing(descriptor):
        events.append(f"sync {Path(f'/proc/self/fd/{descriptor}').readlink().name}")
        fsync(descriptor)

    monkeypatch.setattr(os, "fsync", syncing)
    monkeypatch.setattr(os, "replace", lambda a, b: (events.append(f"name {Path(b).name}"), replace(a, b)))
    deploy(2)
    assert events == [
        *("sync bundle-2.zip.draft", "name bundle-2.zip", "sync store"),
        *("sync active.draft", "name active", "sync store"),
    ]


@pytest.mark.parametrize("failing", range(4))
def test_a_full_disk_keeps_the_old_bundle(start, deploy, refused, folder, monkeypatch, failing):
    old, calls = deploy(1), itertools.count()

    def fsync(descriptor):
        if next(calls) == failing:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", fsync)
    refused("not_stored", deploy, 2, naming=["No space left"])
    assert (start().current(), files(folder)) == (old, ["active", "bundle-1.zip"])
    assert deploy(2) == start().current()
