"""Adding to the chain at one end and pruning it at the other, each in one transaction."""

import json
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from sqlalchemy import Connection, delete, insert, select, update

from runtime.configuration import Value
from runtime.journal.database import Database
from runtime.journal.entries import FORMAT, NAME_LETTERS, ORIGIN, State, entries, head, link, metadata

_TEXT_LETTERS = 10_000
_PRUNE_ROWS = 2000


class Draft(NamedTuple):
    """An entry that is not yet in the chain. `open_ms` is the monotonic time since the journal was opened."""

    time_ms: int
    open_ms: int
    kind: str
    person: str | None = None
    id: str | None = None
    text: str | None = None
    value: Value | State | None = None
    code: str | None = None
    reason: str | None = None


class Chain:
    def __init__(self, database: Database) -> None:
        self._database = database
        self._earlier_ms: int | None = None
        self._in_doubt: tuple[int, str] | None = None

    def open(self) -> int:
        """Makes the tables if there are none. Gives the running time of all earlier runs."""
        if self._earlier_ms is None:
            with self._database.engine.begin() as connection:
                if not self._database.holds_journal(connection):
                    metadata.create_all(connection)
                    connection.execute(insert(head).values(format=FORMAT, number=0, hash=ORIGIN))
                earlier_ms = self._last(connection)[2]
            self._earlier_ms = earlier_ms
        return self._earlier_ms

    def append(self, drafts: Sequence[Draft]) -> None:
        """After a failure, call it with the same drafts: a commit that failed may yet have landed."""
        self.open()
        with self._database.engine.begin() as connection:
            if self._in_doubt != tuple(connection.execute(select(head.c.number, head.c.hash)).one()):
                self._in_doubt = self._add(connection, drafts)
        self._in_doubt = None

    def prune(self, now: Draft, keep_ms: int) -> bool:
        """Removes some of the entries that are older than that in running time. Says if more may be due."""
        limit_ms = self.open() + now.open_ms - keep_ms
        with self._database.engine.begin() as connection:
            query = select(entries.c.number, entries.c.hash, entries.c.running_ms).order_by(entries.c.number)
            oldest = connection.execute(query.limit(_PRUNE_ROWS)).all()
            old = list(takewhile(lambda row: row.running_ms < limit_ms, oldest))
            if old:
                number, hash_, _ = old[-1]
                text = f"entries up to {number} were removed after the retention time"
                self._add(connection, [now._replace(text=text, value=number, code=hash_)])
                connection.execute(delete(entries).where(entries.c.number <= number))
        return len(old) == _PRUNE_ROWS

    def _last(self, connection: Connection) -> tuple[int, int, int]:
        query = select(entries.c.era, entries.c.time_ms, entries.c.running_ms)
        row = connection.execute(query.order_by(entries.c.number.desc()).limit(1)).first()
        return (row.era, row.time_ms, row.running_ms) if row else (0, 0, 0)

    def _add(self, connection: Connection, drafts: Sequence[Draft]) -> tuple[int, str]:
        # It goes on from the head, not from the last entry, so that a cut-off end stays in sight.
        number, hash_ = connection.execute(select(head.c.number, head.c.hash)).one()
        era, time_ms, _ = self._last(connection)
        rows, names = [], entries.columns.keys()
        for draft in drafts:
            number, era, time_ms = number + 1, era + (draft.time_ms < time_ms), draft.time_ms
            columns = (
                number,
                era,
                time_ms,
                self.open() + draft.open_ms,
                draft.kind,
                storable(draft.person, NAME_LETTERS),
                storable(draft.id, NAME_LETTERS),
                storable(draft.text),
                None if draft.value is None else json.dumps(draft.value, default=str),
                storable(draft.code, NAME_LETTERS),
                storable(draft.reason),
            )
            hash_ = link(hash_, columns)
            rows.append(dict(zip(names, (*columns, hash_), strict=True)))
        connection.execute(insert(entries), rows)
        connection.execute(update(head).values(number=number, hash=hash_))
        return number, hash_


def storable(text: str | None, letters: int = _TEXT_LETTERS) -> str | None:
    """Text that no database refuses, for one refused entry would hold up all that follow."""
    if text is None:
        return None
    return text[:letters].encode(errors="backslashreplace").decode().replace("\0", "\\x00")[:letters]
