"""A stretch of the journal, made ready for playing on one plan."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import Any

from runtime.configuration import Value

# The journal names the running configuration once an hour, so reading starts that much earlier.
_LEAD_IN = timedelta(minutes=61)
_MAX_PAGES = 40
_UNLISTED = ("change", "state", "login", "request")

Values = dict[str, Value | None]
Read = Callable[[datetime, datetime], dict[str, Any]]


@dataclass
class Recording:
    """Times are in milliseconds. A frame is its time, whether it is the whole state, and its values.

    `title` names the configuration. With `follows_other` another one ran before `start`, and with `cut` the
    stretch was too long to be read to its end.
    """

    title: str
    start: int
    end: int = 0
    follows_other: bool = False
    cut: bool = False
    frames: list[tuple[int, bool, Values]] = field(default_factory=list)
    events: list[dict[str, Any]] = field(default_factory=list)

    def add(self, at: int, whole: bool, values: Values) -> None:
        """All before the start is folded into one frame. Time never runs back, even if the clock did."""
        at = max(at, self.frames[-1][0] if self.frames else self.start)
        if self.frames and self.frames[-1][0] == at and not whole:
            self.frames[-1][2].update(values)
            return
        if self.frames and self.frames[-1][0] == at:
            self.frames.pop()
        self.frames.append((at, whole, dict(values)))


def recording(read: Read, since: datetime, until: datetime) -> Recording | None:
    """Of the last configuration that ran in that time, since one plan can show only one."""
    start, last, found = _ms(since), 0, None
    before: list[dict[str, Any]] = []
    page: dict[str, Any] = {}
    for page in _pages(read, since - _LEAD_IN, until):
        for entry in page["entries"]:
            at, kind = _ms(datetime.fromisoformat(entry["time"])), entry["kind"]
            if kind == "state" and (found is None or found.title != entry["text"]):
                other = found is not None and at > start
                found = Recording(entry["text"], max(at, start), follows_other=other, events=before)
            if kind not in _UNLISTED and at >= start:
                (found.events if found else before).append({**entry, "at": at})
            if found is None:
                continue
            before = []
            if kind == "state":
                found.add(at, True, entry["value"])
            elif kind == "change" and found.frames[-1][1:] != (True, {}):
                found.add(at, False, {entry["id"]: entry["value"]})
            elif kind in ("stop", "start", "deployment"):
                # A runtime that was killed wrote no stop: nothing is known after its last entry.
                found.add(last + 1 if kind == "start" else at, True, {})
            last = at
    if found is not None:
        found.end = max(_ms(datetime.fromisoformat(page["until"])), found.frames[-1][0])
        found.cut = not page["complete"]
    return found


def _pages(read: Read, since: datetime, until: datetime) -> Iterator[dict[str, Any]]:
    for _ in range(_MAX_PAGES):
        yield (page := read(since, until))
        if page["complete"]:
            return
        since = datetime.fromisoformat(page["until"])


def _ms(time: datetime) -> int:
    return round(time.timestamp() * 1000)
