"""What the prover and the test runner say, in the user's language."""

import re
from collections.abc import Mapping

from flask_babel import gettext, lazy_gettext

from engineering_web.results.frame import kind_title
from interlocking.field_io.addresses import owner
from runtime.configuration import Value

STAGES = {
    "starting": lazy_gettext("Generating the logic"),
    "model": lazy_gettext("Preparing the proof"),
    "proof": lazy_gettext("Proving the safety properties"),
    "routes": lazy_gettext("Checking that each signal can clear"),
    "traces": lazy_gettext("Looking for counterexamples"),
    "cases": lazy_gettext("Running the acceptance tests"),
    "playback": lazy_gettext("Recording what fails"),
    "report": lazy_gettext("Writing the report and the bundle"),
}
OUTCOMES = {
    "proved": lazy_gettext("proved"),
    "refuted": lazy_gettext("refuted"),
    "undecided": lazy_gettext("undecided"),
}


def case_title(title: str) -> tuple[str, str]:
    """The command that a case is about, and what it tries. A subject with no translation stays English."""
    command, _, subject = title.rpartition(": ")
    return command, gettext(subject)


def problem(text: str) -> str:
    if text == "expected a refusal, but it was accepted":
        return gettext("The command had to be refused, but it was accepted.")
    if text == "the signal did not clear for it":
        return gettext("The signal did not clear for this route.")
    if found := re.fullmatch("expected it to be accepted, but it was refused: (.*)", text):
        return gettext("The command had to be accepted, but it was refused: %(reason)s", reason=found[1])
    if found := re.fullmatch("expected (.*), found (.*)", text):
        return gettext("Expected %(wanted)s, but found %(found)s.", wanted=found[1], found=found[2])
    if found := re.fullmatch("accident: (.*)", text):
        return gettext("Accident: %(what)s", what=found[1])
    return text


def changes(values: Mapping[str, Value]) -> str:
    """Names the objects whose state has changed."""
    names: dict[str, dict[str, None]] = {}
    for kind, name in map(owner, values):
        names.setdefault(kind.lower(), {})[name] = None
    objects = "; ".join(
        f"{kind_title(kind, len(of) > 1).lower()} {', '.join(of)}" for kind, of in names.items()
    )
    return gettext("a change at %(objects)s", objects=objects)
