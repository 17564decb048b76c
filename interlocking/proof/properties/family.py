"""What the families of properties share."""

from collections.abc import Callable, Iterable
from functools import partial

from interlocking.logic.wiring import Wiring
from interlocking.proof.movements import Movement, Railway
from interlocking.proof.state import Property, State, Subject

Claims = Callable[[str, State, State], Iterable[int]]


def of(kind: str, name: str, claims: Claims, *also: Subject) -> Property:
    """The method's name is the property's code."""
    return Property(claims.__name__, name, ((kind, name), *also), partial(claims, name))


class Family:
    def __init__(self, railway: Railway, wiring: Wiring) -> None:
        self.railway = railway
        self.wiring = wiring
        self.block = wiring.program.known

    def locks(self, section: str) -> list[str]:
        return [self.wiring.lock(slot) for slot in self.wiring.slots[section]]

    def names(self, state: State, lock: str, direction: str, section: str, neighbour: str | None) -> int:
        """Whether the lock's terms give that neighbour as `behind` or `ahead`."""
        return state.has(f"{lock}.terms.{direction}", self.wiring.side(section, neighbour))

    def vacated(self, section: str, state: State) -> int:
        """It has read clear for longer than a loss of shunt."""
        return state(f"{self.block('fbSection', section)}.vacancy.Q")

    def detects(self, point: str, lie: str, was: State, now: State) -> int:
        """Its contacts say so, or its dummy does."""
        sensed = now.wire(f"Point/{point}/Detected{lie.title()}")
        if not self.railway.station.settings.point_dummies:
            return sensed
        return now.terms.any((sensed, was.has(f"{self.block('fbDummy', point)}.lie", f"LIE_{lie}")))

    def locked_for(self, lock: str, movement: Movement, now: State) -> int:
        owner = now.has(f"{lock}.terms.owner", self.wiring.number("signal", movement.signal))
        kind = now(f"{lock}.terms.shunt") ^ movement.train
        return now.terms.all((owner, kind, now(f"{lock}.unlocked") ^ 1, now(f"{lock}.free") ^ 1))

    def authorised(self, movement: Movement, now: State) -> int:
        lies = (
            now.has(f"{self.wiring.point(p)}.commanded", f"LIE_{lie}") for p, lie in movement.points.items()
        )
        return now.terms.all((now.proceed(movement.signal, movement.train), *lies))

    def asked(self, was: State, now: State, *operations: str, of: Subject | None = None) -> int:
        """Whether this scan brings one of those requests, admitted from its post, and not as a trial."""
        t = now.terms
        parts = [
            t.equal(now.term("command.sequence"), was.term("reply.sequence")) ^ 1,
            now("command.trial") ^ 1,
        ]
        parts += [now("cmd.admitted")] if "posts" in self.wiring.options else []
        parts.append(t.any(now.has("command.operation", f"OP_{name}") for name in operations))
        return t.all([*parts, now.has("command.target", self.wiring.number(*of))] if of else parts)

    def confirmed(self, was: State, now: State, operation: str, of: Subject) -> int:
        """Whether this scan confirms that request of degraded working."""
        named = was.has("cmd.act_target", self.wiring.number(*of))
        return now.terms.all((now("cmd.confirmed"), was.has("cmd.act", f"OP_{operation}"), named))
