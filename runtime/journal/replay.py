"""The past, for those who show it: a stretch with the state at its start, and one variable's history."""

import json
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

from runtime.configuration import Value
from runtime.journal.entries import State, stamp
from runtime.journal.export import fields
from runtime.journal.reader import Reader

MAX_BYTES = 1_000_000
_TICK = timedelta(milliseconds=1)


@dataclass(frozen=True)
class Past:
    """It holds no connection, so it can be pickled. Its methods raise `InputError`."""

    place: str | Path

    def history(
        self, id: str, start: datetime, end: datetime, limit: int
    ) -> Sequence[tuple[datetime, Value | None]]:
        """Both ends count."""
        until = end.replace(microsecond=end.microsecond // 1000 * 1000) + _TICK
        with closing(Reader(self.place)) as reader:
            found = reader.read(id=id, since=start, until=until, limit=limit)
            return [(entry.time, entry.value) for entry in found if not isinstance(entry.value, dict)]

    def on_duty(self) -> str:
        with closing(Reader(self.place)) as reader:
            last = next(reader.read(kinds=["handover"], newest_first=True, limit=1), None)
        return (last and last.person) or ""

    def stretch(self, since: datetime, until: datetime) -> str:
        """JSON. A long stretch is ended early, between two instants, and its `until` says where."""
        entries: list[dict[str, object]] = []
        size, latest, complete = 0, since, True
        with closing(Reader(self.place)) as reader:
            state = _state_at(reader, since)
            for entry in reader.read(since=since, until=until):
                if size > MAX_BYTES and entry.time != latest:
                    until, complete = max(entry.time, since + _TICK), False
                    break
                entries.append(fields(entry))
                size, latest = size + len(json.dumps(entries[-1])), entry.time
        found = {"since": stamp(since), "until": stamp(until), "complete": complete}
        return json.dumps({"format": 1, **found, "state": state, "entries": entries}, ensure_ascii=False)


def _state_at(reader: Reader, time: datetime) -> State:
    """Empty if the journal does not reach back so far."""
    whole = next(reader.read(until=time, kinds=["state"], newest_first=True, limit=1), None)
    if whole is None or not isinstance(whole.value, dict):
        return {}
    state = whole.value
    for entry in reader.read(since=whole.time, until=time, kinds=["change"]):
        if entry.number > whole.number and entry.id is not None and not isinstance(entry.value, dict):
            state[entry.id] = entry.value
    return state
