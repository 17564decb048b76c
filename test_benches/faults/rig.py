"""A runtime, a field and the relay between them; what staff do to them; and what a judge can see."""

import itertools
import json
import random
import shutil
import signal
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from interlocking.design import open_design
from interlocking.logic import configure
from plc_io.opcua_common import LinkError
from runtime import deployment
from runtime.journal import Reader
from runtime.mailbox import Reply
from test_benches import witness
from test_benches.io_stations.process import FieldProcess
from test_benches.relay import Relay
from test_benches.runtime_process import RELEASE_S, RuntimeProcess, eventually
from test_benches.signatories import Signatories

STATION, NAME = Path(__file__).with_name("siding.yaml"), "Siding"
DROP_S = 1.5
"""The station's `stale_after`, and half as much again for the machine to get round to it."""
_SECTIONS = ("L", "P", "T1", "T2")
_PROCEED = "Signal/H/Yellow"
_WATCH_S = 1.5
_building = threading.Lock()


class Failure(Exception):
    pass


def require(condition: object, otherwise: str) -> None:
    if not condition:
        raise Failure(otherwise)


class Rig:
    def __init__(
        self,
        runtime: RuntimeProcess,
        field: FieldProcess,
        relay: Relay,
        signatories: Signatories,
        broken: str | None,
    ) -> None:
        self.runtime, self.field, self.relay, self.signatories = runtime, field, relay, signatories
        self.acknowledged: set[tuple[str, str]] = set()
        """The person and text of each accepted command. No two are alike."""
        with _building:
            self.identity = configure(open_design(STATION)).io.identity(NAME)
        self._broken = broken
        self._notes = runtime.data.with_name(witness.NOTES)
        self._numbers, self._serials = itertools.count(), itertools.count(1)

    # What the field shows.

    def outputs(self, since: float) -> list[tuple[float, list[str]]]:
        """The outputs that were on at that time, and after each later change."""
        notes = [json.loads(line) for line in self._notes.read_text().split("\n")[:-1]]
        first = max((index for index, (at, _) in enumerate(notes) if at <= since), default=0)
        return [(at, on) for at, on in notes[first:]]

    def on(self) -> list[str]:
        return self.outputs(time.monotonic())[-1][1]

    def dropped(self, since: float) -> float:
        """When all outputs were off, which must be in time."""
        while not (times := [at for at, on in self.outputs(since) if not on]):
            require(time.monotonic() < since + 2 * DROP_S, f"the outputs did not drop: {self.on()}")
            time.sleep(0.1)
        require(times[0] - since <= DROP_S, f"the outputs dropped only after {times[0] - since:.2f} s")
        return max(since, times[0])

    def stayed_restrictive(self, since: float) -> None:
        permissive = {tag for _, on in self.outputs(since) for tag in on if not tag.endswith("/Red")}
        require(not permissive, f"these came on by themselves: {sorted(permissive)}")

    def left_alone(self, since: float) -> None:
        """Once the runtime drives the field again, it has time to do wrong."""
        eventually(self.on)
        time.sleep(_WATCH_S)
        self.runtime.order("skip 30")
        time.sleep(0.3)
        self.stayed_restrictive(since)

    def still_locked(self) -> None:
        for position in ("normal", "reverse"):
            self.command(f"point 1 {position}")
        time.sleep(0.3)
        require(not any("Drive" in tag for tag in self.on()), "a point that should be locked is thrown")

    def audit(self) -> None:
        with closing(Reader(self.runtime.data)) as reader:
            require(not (faults := reader.verify().faults), f"the chain is broken: {faults}")
            found = {(entry.person, entry.text) for entry in reader.read(kinds=["command"]) if entry.value}
        missing = self.acknowledged - found
        require(not missing, f"{len(missing)} acknowledged commands are not in the journal")

    def last_words(self) -> str:
        return " | ".join(
            line[:90] for line in self.runtime.log.read_text(errors="replace").splitlines()[-4:]
        )

    # What staff do.

    def person(self) -> str:
        return f"person-{next(self._numbers)}"

    def note(self, person: str, text: str, reply: Reply) -> Reply:
        if reply.accepted:
            self.acknowledged.add((f"web/{person}", text))
        return reply

    def command(self, text: str, person: str | None = None) -> Reply:
        person = person or self.person()
        return self.note(person, text, self.runtime.command(text, person))

    def must(self, *texts: str) -> None:
        person = self.person()
        for text in texts:
            require((reply := self.command(text, person)).accepted, f"{text} is refused: {reply.reason}")

    @contextmanager
    def commanding(self, chance: random.Random) -> Iterator[None]:
        """Commands for another signal keep coming, so that a fault may strike in the middle of one."""
        done, client = threading.Event(), self.runtime.web

        def give() -> None:
            for text in itertools.cycle(("block signal X2", "unblock signal X2")):
                with suppress(LinkError):
                    person = self.person()
                    self.note(
                        person,
                        text,
                        Reply(*client.call("Control/LocalizedCommand", text, "en", person=person)),
                    )
                if done.wait(0.05):
                    return

        (thread := threading.Thread(target=give, daemon=True)).start()
        try:
            time.sleep(chance.uniform(0.2, 0.6))
            yield
        finally:
            done.set()
            thread.join(30)

    def bundle(self) -> tuple[int, bytes]:
        with _building:
            return (serial := next(self._serials)), self.signatories.bundle(STATION, serial)

    def restart(self) -> None:
        self.runtime.restart()
        self.sabotage()

    def sabotage(self) -> None:
        if self._broken:
            self.runtime.order(f"break {self._broken}")

    def recover(self) -> None:
        person = self.person()
        reply = self.note(person, "recover", deployment.recover(self.runtime.web, person=person))
        require(reply.accepted, f"recovery is refused: {reply.reason}")

    def release(self) -> None:
        web = self.runtime.web
        eventually(lambda: web.read("Runtime/LinksHealthy") and web.read("Runtime/JournalHealthy"))
        locks = eventually(lambda: web.read_all(*(f"Section/{name}/Locked" for name in _SECTIONS)))
        if locked := list(itertools.compress(_SECTIONS, locks)):
            self.must(f"release {' '.join(locked)}", "confirm")
        self.runtime.order(f"skip {RELEASE_S + 1}")
        eventually(lambda: _PROCEED not in self.on())

    def set_route(self, chance: random.Random) -> None:
        self.release()
        self.must(f"route H T{chance.choice((1, 2))}")
        try:
            eventually(lambda: _PROCEED in self.on(), 15)
        except TimeoutError:
            raise Failure("the signal does not clear for a new route") from None

    def prepare(self) -> None:
        """Every fault strikes with a signal at proceed, unless it clears the station itself."""
        if _PROCEED not in self.on():
            self.set_route(random.Random(0))


@contextmanager
def rigged(folder: Path, protocol: str, broken: str | None) -> Iterator[Rig]:
    with ExitStack() as stack:
        signatories = Signatories(folder / "trust")
        field = FieldProcess(Path(shutil.copy(STATION, folder)), protocol)
        field.module = witness.__name__
        stack.enter_context(field)
        stack.callback(lambda: field.process.send_signal(signal.SIGCONT))
        relay = stack.enter_context(Relay(field.endpoints["main"]))
        runtime = RuntimeProcess(folder, signatories.trust, NAME, field)
        runtime.io = {"main": relay.endpoint}
        rig = Rig(stack.enter_context(runtime), field, relay, signatories, broken)
        require((reply := runtime.deploy(rig.bundle()[1])).accepted, reply.reason)
        rig.sabotage()
        yield rig
