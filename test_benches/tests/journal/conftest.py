from contextlib import closing

import pytest

from runtime.journal import Journal, Reader
from runtime.mailbox import Reply


class Clocks:
    """They start at midnight of 1 March 2026, UTC."""

    def __init__(self):
        self.wall, self.monotonic = 1_772_323_200.0, 50.0

    def wait(self, seconds):
        self.wall += seconds
        self.monotonic += seconds

    def open(self, place, *arguments, **options):
        clocks = {"wall_clock": lambda: self.wall, "monotonic_clock": lambda: self.monotonic}
        return closing(Journal(place, *arguments, **options, **clocks))


@pytest.fixture
def clocks():
    return Clocks()


@pytest.fixture
def file(tmp_path):
    return tmp_path / "journal.sqlite"


@pytest.fixture
def reader(file):
    """Opens the test's journal for reading."""
    opened = []
    yield lambda: opened.append(Reader(file)) or opened[-1]
    for each in opened:
        each.close()


@pytest.fixture
def shift(file, clocks):
    """A journal of seven entries, most of them a minute apart."""
    with clocks.open(file) as journal:
        journal.event("start", "Берёзовка")
        clocks.wait(60)
        journal.command("operator", "route Н 1П", Reply(True, "", "none"))
        journal.changes({"Signal/Н/Aspect": "yellow", "Section/1СП/Locked": True})
        clocks.wait(60)
        journal.event("handover", "from operator", "relief")
        clocks.wait(60)
        journal.command("relief", "point 1 reverse", Reply(False, "point 1 is locked", "point_locked"))
        journal.changes({"Signal/Н/Aspect": "red"})
    return file
