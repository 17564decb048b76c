"""What the prover and the test runner say, in the user's language."""

import re
from collections.abc import Mapping

from flask_babel import gettext, lazy_gettext

from engineering_web.auth import language
from engineering_web.panel import labels
from engineering_web.results.frame import kind_title
from interlocking.field_io.addresses import owner
from runtime.configuration import Value
from runtime.words import split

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
_SUBJECTS = {
    "throwing": lazy_gettext("throwing"),
    "setting": lazy_gettext("setting"),
    "conditions before clearing": lazy_gettext("conditions before clearing"),
    "conditions after clearing": lazy_gettext("conditions after clearing"),
    "conflicts": lazy_gettext("conflicts"),
    "passage with loss of shunt": lazy_gettext("passage with loss of shunt"),
    "a train that vanishes": lazy_gettext("a train that vanishes"),
    "as the approach of the next route": lazy_gettext("as the approach of the next route"),
    "cancelling": lazy_gettext("cancelling"),
    "emergency release": lazy_gettext("emergency release"),
    "supply and lamps": lazy_gettext("supply and lamps"),
    "a route that does not clear": lazy_gettext("a route that does not clear"),
    "what cancelling does not release": lazy_gettext("what cancelling does not release"),
    "confirmation": lazy_gettext("confirmation"),
    "automatic working": lazy_gettext("automatic working"),
    "occupancies that are no train": lazy_gettext("occupancies that are no train"),
    "the approach stays occupied": lazy_gettext("the approach stays occupied"),
}


def case_title(title: str) -> tuple[str, str]:
    """The command that a case is about, and what it tries. A subject with no translation stays English."""
    command, _, subject = title.rpartition(": ")
    return command, str(_SUBJECTS.get(subject, subject))


def problem(step: str, text: str) -> str:
    """What went wrong at that step."""
    if text == "expected a refusal, but it was accepted":
        return str(gettext("The command had to be refused, but it was accepted."))
    if text == "the signal did not clear for it":
        return str(gettext("The signal did not clear for this route."))
    if found := re.fullmatch("expected it to be accepted, but it was refused: (.*)", text):
        return str(gettext("The command had to be accepted, but it was refused: %(reason)s", reason=found[1]))
    if found := re.fullmatch("expected (.*), found (.*)", text):
        match split(step):
            case ["expect", kind, name, attribute, _]:
                wanted, seen = (_state(kind, attribute, value) for value in found.groups())
                text = gettext("Expected %(wanted)s, but found %(found)s.", wanted=wanted, found=seen)
                return f"{kind_title(kind)} {name}. {text}"
        return str(gettext("Expected %(wanted)s, but found %(found)s.", wanted=found[1], found=found[2]))
    if found := re.fullmatch("accident: (.*)", text):
        return str(gettext("Accident: %(what)s", what=found[1]))
    return text


def _state(kind: str, attribute: str, value: str) -> str:
    """In the panel's words, if it has any."""
    known, key = labels.states(language()), f"{kind}/{attribute}".title().replace("_", "")
    if known.get(f"{key}={value}"):
        return f"«{known[f'{key}={value}']}»" if language() == "ru" else f"“{known[f'{key}={value}']}”"
    if value == "false" and known.get(f"{key}=true"):
        return str(gettext("not %(state)s", state=_state(kind, attribute, "true")))
    return f"{attribute} = {value}"


def changes(values: Mapping[str, Value]) -> str:
    """Names the objects whose state has changed."""
    names: dict[str, dict[str, None]] = {}
    for kind, name in map(owner, values):
        names.setdefault(kind.lower(), {})[name] = None
    objects = "; ".join(
        f"{kind_title(kind, len(of) > 1).lower()} {', '.join(of)}" for kind, of in names.items()
    )
    return str(gettext("a change at %(objects)s", objects=objects))
