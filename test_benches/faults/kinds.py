"""Each kind of fault: it strikes, is judged and is mended. It gives the time until the outputs dropped."""

import os
import random
import resource
import signal
import threading
import time
from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial

from plc_io.opcua_common import LinkError
from runtime.deployment import DEPLOY, SERIAL
from runtime.images import image_size
from runtime.journal import Reader
from runtime.mailbox import Reply
from runtime.signing import Store
from test_benches.faults.rig import DROP_S, NAME, Rig, require
from test_benches.relay import Way
from test_benches.runtime_process import RELEASE_S, eventually

_WAYS: tuple[Way, ...] = ("up", "down", "both")
_STORE_SYNCS = 4


def _lasting_s(chance: random.Random) -> float:
    """From over the watchdogs' time to beyond the logic's ride-through."""
    return chance.choice((chance.uniform(DROP_S, 3), chance.uniform(3, 7)))


def _sleep_until(moment: float) -> None:
    time.sleep(max(0, moment - time.monotonic()))


def _field_killed(rig: Rig, chance: random.Random) -> None:
    with rig.commanding(chance):
        rig.field.process.kill()
    killed = time.monotonic()
    rig.field.__exit__()
    rig.field.__enter__()
    started, _ = rig.outputs(killed)[1]
    rig.left_alone(started)
    # The new simulator's point lies normal, which the logic may rightly take for trailing.
    rig.release()
    rig.must("point 1 normal")
    eventually(lambda: rig.runtime.web.read("Point/1/Position") == "normal")


def _field_frozen(rig: Rig, chance: random.Random) -> float:
    """A frozen simulator has no watchdog, so its time counts from the thaw."""
    with rig.commanding(chance):
        rig.field.process.send_signal(signal.SIGSTOP)
        time.sleep(_lasting_s(chance))
        thawed = time.monotonic()
        rig.field.process.send_signal(signal.SIGCONT)
    rig.left_alone(dropped := rig.dropped(thawed))
    return dropped - thawed


def _link(disturb: Callable[[Rig, random.Random], None], rig: Rig, chance: random.Random) -> float:
    with rig.commanding(chance):
        began = time.monotonic()
        disturb(rig, chance)
    dropped = rig.dropped(began)
    _sleep_until(began + _lasting_s(chance))
    rig.relay.mend()
    rig.left_alone(dropped)
    return dropped - began


def _blink(rig: Rig, chance: random.Random) -> float:
    """The link is whole again the moment that the outputs drop, before the runtime has missed it."""
    began = time.monotonic()
    rig.relay.delay(10, chance.choice(_WAYS))
    while rig.on() and time.monotonic() < began + DROP_S:
        time.sleep(0.005)
    rig.relay.mend()
    rig.left_alone(dropped := rig.dropped(began))
    return dropped - began


def _cut(rig: Rig, chance: random.Random) -> None:
    if chance.random() < 0.4:
        rig.relay.cut()
    else:
        rig.relay.drop(chance.choice(_WAYS))


def _delay(rig: Rig, chance: random.Random) -> None:
    rig.relay.delay(chance.uniform(1.1, 4), chance.choice(_WAYS))


def _corrupt(rig: Rig, chance: random.Random) -> None:
    """A bit of each image, where the protocol itself will not notice."""
    bits = random.Random(chance.random())

    def flip(chunk: bytes) -> bytes:
        changed = bytearray(chunk)
        if 0 <= (start := chunk.find(rig.identity)) <= len(chunk) - image_size(2):
            changed[start + bits.randrange(image_size(2))] ^= 1 << bits.randrange(8)
        return bytes(changed)

    rig.relay.rewrite(flip, chance.choice(_WAYS))


def _after_start(rig: Rig, dropped: float) -> None:
    rig.left_alone(dropped)
    rig.still_locked()
    rig.stayed_restrictive(dropped)


def _latched(rig: Rig, dropped: float, chance: random.Random) -> None:
    """Neither time, nor commands, nor a restart may bring any output back."""
    if chance.random() < 0.2:
        rig.restart()
    eventually(lambda: rig.runtime.web.read(SERIAL))
    rig.runtime.order(f"skip {RELEASE_S + 1}")
    require(not rig.command("release_all").accepted, "a command is accepted before the recovery")
    eventually(lambda: rig.runtime.web.read("Runtime/LinksHealthy"))
    time.sleep(0.5)
    require(not any(on for _, on in rig.outputs(dropped)), "an output is on before the recovery")
    rig.recover()
    _after_start(rig, dropped)


def _runtime_killed(rig: Rig, chance: random.Random) -> float:
    with rig.commanding(chance):
        began = time.monotonic()
        rig.runtime.process.kill()
    dropped = rig.dropped(began)
    rig.restart()
    _after_start(rig, dropped)
    return dropped - began


def _runtime_frozen(rig: Rig, chance: random.Random) -> float:
    with rig.commanding(chance):
        began = time.monotonic()
        rig.runtime.process.send_signal(signal.SIGSTOP)
        time.sleep(_lasting_s(chance))
        rig.runtime.process.send_signal(signal.SIGCONT)
    _latched(rig, dropped := rig.dropped(began), chance)
    return dropped - began


def _bit_flipped(channel: str, rig: Rig, chance: random.Random) -> float:
    with rig.commanding(chance):
        began = time.monotonic()
        rig.runtime.order(f"flip {channel} {chance.random()}")
    _latched(rig, dropped := rig.dropped(began), chance)
    return dropped - began


def _deployment_killed(rig: Rig, chance: random.Random) -> float:
    """At a chance moment, or just before one of the store's writes."""
    rig.release()
    runtime, person = rig.runtime, rig.person()
    old, (new, bundle), client = runtime.web.read(SERIAL), rig.bundle(), runtime.web

    def upload() -> None:
        with suppress(LinkError):
            rig.note(person, "deploy", Reply(*client.upload(DEPLOY, bundle, "en", person=person)))

    if in_store := chance.random() < 0.6:
        runtime.order(f"die {chance.randint(1, _STORE_SYNCS)}")
    (uploading := threading.Thread(target=upload, daemon=True)).start()
    if in_store:
        eventually(lambda: runtime.process.poll() is not None, 60)
    else:
        uploading.join(chance.uniform(0, 4))
        runtime.process.kill()
    dropped = rig.dropped(began := time.monotonic())
    uploading.join(30)
    stored = Store(runtime.data / "store", rig.signatories.trust, NAME).current()
    allowed = (new,) if (f"web/{person}", "deploy") in rig.acknowledged else (old, new)
    require(stored and stored.serial in allowed, f"the store holds {stored}, not one of {allowed}")
    rig.restart()
    require(stored and runtime.web.read(SERIAL) == stored.serial, "the stored bundle does not run")
    _after_start(rig, dropped)
    return dropped - began


def _disk_full(rig: Rig, chance: random.Random) -> None:
    """The system refuses the process every write to a file. The scan must go on."""
    runtime, person, began = rig.runtime, rig.person(), time.monotonic()
    usual = resource.prlimit(runtime.process.pid, resource.RLIMIT_FSIZE)
    if late := chance.random() < 0.5:
        require(rig.command("release P", person).accepted, "a release is refused on a sound disk")
    resource.prlimit(runtime.process.pid, resource.RLIMIT_FSIZE, (0, usual[1]))
    try:
        for text in ("confirm",) if late else ("release P", "confirm"):
            require(not rig.command(text, person).accepted, f"{text} is accepted, and cannot be recorded")
        with rig.commanding(chance):
            time.sleep(_lasting_s(chance))
        require("Runtime/JournalDown" in str(runtime.web.read("Runtime/Alarms")), "no alarm stands")
        runtime.order(f"skip {RELEASE_S + 1}")
        time.sleep(0.3)
        require(len(rig.outputs(began)) == 1, "the outputs changed")
        rig.must("close H")
        eventually(lambda: "Signal/H/Red" in rig.on(), DROP_S)
        rig.still_locked()
    finally:
        resource.prlimit(runtime.process.pid, resource.RLIMIT_FSIZE, usual)


def _clock_jumps(rig: Rig, chance: random.Random) -> None:
    """No link may take the jump for an age, and no delay may be cut short by it."""
    began, step_s = time.monotonic(), chance.choice((-1, 1)) * 10 ** chance.uniform(2.5, 8)
    with rig.commanding(chance):
        rig.runtime.order(f"clock {step_s}")
        time.sleep(DROP_S)
    require(len(rig.outputs(began)) == 1, "the outputs changed")
    rig.must("release P", "confirm")
    for step in (abs(step_s), -abs(step_s) - step_s):
        rig.runtime.order(f"clock {step}")
        rig.still_locked()
    with closing(Reader(rig.runtime.data)) as reader:
        steps = [entry.value for entry in reader.read(kinds=["clock"], newest_first=True, limit=3)]
    noted = any(isinstance(ms, int) and abs(ms / 1000 - step_s) < 1 for ms in steps)
    require(noted, "the jump is not in the journal")


def _server_killed(rig: Rig, chance: random.Random) -> None:
    """The scan must go on, and clients get a new server."""
    began, client = time.monotonic(), rig.runtime.web
    with rig.commanding(chance):
        os.kill(rig.runtime.server(), signal.SIGKILL)
    eventually(lambda: client.read(SERIAL), 60)
    require(len(rig.outputs(began)) == 1, "the outputs changed")


KINDS: dict[str, Callable[[Rig, random.Random], float | None]] = {
    "field killed": _field_killed,
    "field frozen": _field_frozen,
    "traffic cut": partial(_link, _cut),
    "traffic delayed": partial(_link, _delay),
    "traffic held up for a moment": _blink,
    "traffic corrupted": partial(_link, _corrupt),
    "runtime killed": _runtime_killed,
    "runtime frozen": _runtime_frozen,
    "bit flipped in channel A": partial(_bit_flipped, "A"),
    "bit flipped in channel B": partial(_bit_flipped, "B"),
    "killed in a deployment": _deployment_killed,
    "disk full": _disk_full,
    "clock jump": _clock_jumps,
    "OPC UA server killed": _server_killed,
}
