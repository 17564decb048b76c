"""What goes into the journal, and when a reply may follow it (S4.5.3.7, S4.5.2-shift).

- A command is acknowledged once its entry is durable. While the journal cannot record, an ordinary command
  still acts, and its reply says that it is not on record.
- A responsible command acts only after its `request` is durable, so a disk that has just filled up cannot
  let one through unrecorded.
"""

import logging
import time
from collections.abc import Mapping, Set
from concurrent.futures import Future

from plc_io.opcua_gate import AccessEvent
from runtime.configuration import Language, Text, Value
from runtime.journal import Event, Journal
from runtime.journal.entries import State
from runtime.mailbox import Reply
from runtime.service import texts
from runtime.service.errands import Errand, Errands

_STATE_EVERY_S = 3600
_STATES_IN_RETENTION = 24
_DAY_S = 86_400
_log = logging.getLogger(__name__)


class Recorder:
    def __init__(self, journal: Journal, errands: Errands, retention_days: float | None) -> None:
        self._journal, self._errands = journal, errands
        self._every_s = _STATE_EVERY_S
        if retention_days is not None:
            self._every_s = max(1, min(_STATE_EVERY_S, int(retention_days * _DAY_S / _STATES_IN_RETENTION)))
        self._alarms: dict[str, str] = {}
        self.begin("")

    def begin(self, title: str) -> None:
        """Another configuration takes over. The next `show` has all its values."""
        self._title, self._state_due = title, 0.0
        self._values: dict[str, Value] = {}
        self._recorded: State = {}
        self._stale: Set[str] = frozenset()

    def show(self, changes: Mapping[str, Value], stale: Set[str]) -> None:
        """Records what clients are shown, which for a stale indication is no value."""
        self._values |= changes
        touched = [*changes, *(sorted(stale ^ self._stale) if stale is not self._stale else ())]
        shown = ((id, None if id in stale else self._values[id]) for id in touched)
        news = {id: value for id, value in shown if id not in self._recorded or self._recorded[id] != value}
        self._stale = stale
        self._recorded |= news
        self._journal.changes(news)
        if (now := time.monotonic()) >= self._state_due:
            self._state_due = now + self._every_s
            self._journal.state(self._recorded, self._title)

    def event(self, kind: Event, text: str, person: str | None = None) -> None:
        """It is logged too, for the day when the journal is what has failed."""
        self._journal.event(kind, text, person)
        _log.info("%s: %s", kind, text)

    def alarm(self, id: str, active: bool, text: Text) -> None:
        if active and self._alarms.get(id) != text["en"]:
            self._alarms[id] = text["en"]
            self.event("alarm", f"{id} begins: {text['en']}")
        elif not active and id in self._alarms:
            del self._alarms[id]
            self.event("alarm", f"{id} ends")

    def access(self, event: AccessEvent) -> None:
        parts = (event.detail, event.peer and f"from {event.peer}")
        certificate = event.certificate and f"certificate {event.certificate}"
        text = f"{event.kind}: {', '.join(filter(None, (*parts, certificate)))}"
        self._journal.event("login", text, event.user or None)

    def command(
        self, person: str, text: str, language: Language, act: Errand[Reply], *, responsible: bool
    ) -> Errand[Reply]:
        if responsible and not (
            self._journal.healthy and (yield from self._durable(self._journal.event("request", text, person)))
        ):
            reply = texts.reply("no_journal", language)
        else:
            reply = yield from act
        if (yield from self._durable(self._journal.command(person, text, reply))) or not reply.accepted:
            return reply
        return texts.reply("not_recorded", language, accepted=True)

    def _durable(self, entry: Future[None]) -> Errand[bool]:
        yield from self._errands.wait(entry, give_up=lambda: not self._journal.healthy)
        return entry.done() and entry.exception() is None
