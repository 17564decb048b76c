"""Commands that wait until the program would accept them (S4.5.1.7). This is advice: it checks each one.

- A command overtakes an earlier one only if they share no object and no waypoint.
- It waits while one of its objects is busy, so it never repeats or revives what stands.
- It ends when its post no longer commands its objects. Nothing is stored, so a restart ends it too.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass

from runtime.commands import Plan
from runtime.configuration import STATION_DESK, Language, Text, Vocabulary
from runtime.iec import Program

QUEUE = "Runtime/Queue"
MAX_QUEUED = 20
_RETRY_MS = 200
TEXTS: dict[str, Text] = {
    "queued": {"en": "it waits in the queue", "ru": "маршрут поставлен в очередь"},
    "queue_full": {"en": "the queue is full", "ru": "очередь маршрутов заполнена"},
    "not_queued": {
        "en": "this post has nothing queued from there",
        "ru": "у поста нет такого маршрута в очереди",
    },
    "from_queue": {"en": "taken from the queue", "ru": "задан из очереди"},
    "withdrawn": {"en": "withdrawn from the queue", "ru": "снят с очереди"},
    "handed_over": {
        "en": "left the queue: control was handed over",
        "ru": "снят с очереди: управление передано",
    },
    "queue_ended": {"en": "left the queue: the logic stopped", "ru": "снят с очереди: логика остановлена"},
}


@dataclass(eq=False)
class Entry:
    """`reason` is what last stood in its way."""

    text: str
    plan: Plan
    person: str
    language: Language
    reason: Text | None = None
    tried_ms: int = -1

    @property
    def targets(self) -> list[int]:
        """The last is where it starts."""
        return [request.target for request in self.plan.requests]


class Queue:
    def __init__(self, vocabulary: Vocabulary, program: Program, read: Callable[[int], int]) -> None:
        self.entries: list[Entry] = []
        self._things, self._read = vocabulary.things, read
        numbered = list(enumerate(vocabulary.things, start=1))
        self._busy = {n: program.cell(thing.busy).index for n, thing in numbered if thing.busy}
        self._commander = {n: program.cell(t.commander).index for n, t in numbered if t.commander}
        self._due_ms = 0

    def clear(self) -> list[Entry]:
        gone, self.entries, self._due_ms = self.entries, [], 0
        return gone

    def orphans(self) -> list[Entry]:
        return [
            entry
            for entry in self.entries
            if any(
                self._read(self._commander[n]) != entry.plan.post
                for n in entry.targets
                if n in self._commander
            )
        ]

    def due(self, now_ms: int) -> Entry | None:
        """Of those whose turn has come, the one that was tried longest ago."""
        if now_ms < self._due_ms:
            return None
        ready: list[Entry] = []
        claimed: set[object] = set()
        for entry in self.entries:
            needs = {*entry.targets, *entry.plan.way}
            busy = any(self._read(self._busy[n]) for n in entry.targets if n in self._busy)
            if not busy and claimed.isdisjoint(needs):
                ready.append(entry)
            claimed |= needs
        found = min(ready, key=lambda entry: entry.tried_ms, default=None)
        if found is not None:
            found.tried_ms, self._due_ms = now_ms, now_ms + _RETRY_MS
        return found

    def start(self, entry: Entry) -> str:
        return self._things[entry.targets[-1] - 1].name

    def listing(self) -> str:
        rows = [
            {
                "command": entry.text,
                "start": self.start(entry),
                "post": self._things[entry.plan.post - 1].name if entry.plan.post else STATION_DESK,
                "person": entry.person,
                "reason": entry.reason,
            }
            for entry in self.entries
        ]
        return json.dumps(rows, ensure_ascii=False)
