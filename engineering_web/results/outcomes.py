"""What the proof and the acceptance tests leave with a revision."""

from typing import Literal

from pydantic import BaseModel

from interlocking.diagram.model import Owner
from runtime.configuration import Language
from test_benches.playback import Frame
from test_benches.proving import Verdict
from test_benches.scenarios.run import Result

Check = Literal["proof", "acceptance"]
CHECKS: tuple[Check, ...] = ("proof", "acceptance")
BUNDLE = "bundle"


def kind(check: Check, own: bool) -> str:
    """What comes of an engineer's own table is kept apart, so it never makes a revision checked."""
    return f"own-{check}" if own else check


class Entry(BaseModel):
    """A property's verdict, or a case's result without its steps. `trace` numbers its playback."""

    owner: Owner
    verdict: Verdict | None = None
    result: Result | None = None
    trace: int | None = None

    @property
    def passed(self) -> bool:
        if self.verdict is not None:
            return self.verdict.outcome == "proved"
        return self.result is not None and self.result.failure is None


class Outcome(BaseModel):
    """`basis` is the tool's version and the hashes of what it checked; `table` names an own table's file."""

    format: Literal[1] = 1
    passed: bool
    basis: dict[str, str]
    table: str | None = None
    entries: list[Entry]
    traces: list[dict[Language, list[Frame]]] = []
