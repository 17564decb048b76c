"""The journal: who did what, and what changed, in SQL and hash-chained (S4.5.3.7, S4.5.2-shift)."""

from runtime.journal.entries import KINDS, Entry, Event
from runtime.journal.reader import Reader, Verdict
from runtime.journal.writer import Journal, NotRecorded

__all__ = ["KINDS", "Entry", "Event", "Journal", "NotRecorded", "Reader", "Verdict"]
