"""What the properties of whole tracks share."""

from interlocking.proof.properties.family import Family
from interlocking.proof.state import State, Subject


class TrackFamily(Family):
    def leaving(self, track: str) -> list[str]:
        parts = self.railway.track(track)
        return list(dict.fromkeys(m.signal for m in self.railway.touching(track) if m.approach in parts))

    def around(self, track: str) -> list[Subject]:
        sections = (("section", name) for name in self.railway.track(track))
        return [*sections, *(("signal", name) for name in self.leaving(track))]

    def unused(self, track: str, state: State) -> int:
        """No route holds a part of the track, and none starts from it."""
        locks = (lock for name in self.railway.track(track) for lock in self.locks(name))
        idle = (state.has(f"{self.wiring.route(name)}.number", 0) for name in self.leaving(track))
        return state.terms.all((*(state.has(f"{lock}.terms.owner", 0) for lock in locks), *idle))

    def central(self, track: str, was: State, now: State) -> int:
        """It was not under local control throughout the scan."""
        flags = (self.wiring.flag("local", "section", name) for name in self.railway.track(track))
        return now.terms.any(now.terms.both(was(flag), now(flag)) for flag in flags if flag) ^ 1

    def told(self, was: State, now: State, operation: str, it: Subject, argument: int, post: str) -> int:
        """Whether this scan brings that command from that local post."""
        there = now.has("command.post", self.wiring.number("post", post))
        return now.terms.all(
            (self.asked(was, now, operation, of=it), now.has("command.argument", argument), there)
        )

    def pressed(self, kind: str, name: str, wire: str, was: State, now: State) -> int:
        """A button that is down now, and was up in the last scan."""
        if not now.wired(tag := f"{kind}/{name}/{wire}"):
            return now.wire(tag)
        return now.terms.both(now.wire(tag), was(f"{self.block(f'fb{wire}', name)}.armed"))
