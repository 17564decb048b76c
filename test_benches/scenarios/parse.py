"""Reading a scenario. Every name and value is checked before anything runs."""

from dataclasses import dataclass, field
from typing import Literal

from interlocking.station.layout import Layout
from runtime import words
from runtime.commands import CommandError, Interpreter
from runtime.configuration import Configuration, Indication
from runtime.errors import InputError, did_you_mean
from test_benches.field import SimulatedField
from test_benches.field.steps import number
from test_benches.field.world import ACCIDENTS

MAX_WAIT_S = 86_400
OPERATOR = "operator"


@dataclass(frozen=True)
class Step:
    """`subject` is the command, the field step, the seconds, the indication's id or the accident's kind."""

    line: int
    text: str
    kind: Literal["accept", "refuse", "field", "wait", "expect", "accident"]
    subject: str
    value: str = ""
    person: str = OPERATOR


@dataclass
class Case:
    source: str
    line: int
    title: str
    covers: list[str] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)


class Parser:
    def __init__(self, layout: Layout, configuration: Configuration) -> None:
        self._interpreter = Interpreter(configuration.vocabulary)
        self._field_steps = SimulatedField(layout).steps
        self._shown: dict[str, dict[str, dict[str, Indication]]] = {}
        for shown in configuration.indications:
            self._shown.setdefault(shown.kind, {}).setdefault(shown.name, {})[shown.attribute] = shown

    def parse(self, text: str, source: str) -> list[Case]:
        cases: list[Case] = []
        for line, content in enumerate(text.split("\n"), start=1):
            first, title = [*content.split(maxsplit=1), "", ""][:2]
            if first == "case":
                cases.append(Case(source, line, title.strip()))
                continue
            try:
                given = words.split(content)
                if not given:
                    continue
                if not cases:
                    cases.append(Case(source, line, source))
                if given[0] == "covers":
                    cases[-1].covers += given[1:]
                else:
                    cases[-1].steps.append(self._step(line, given))
            except InputError as error:
                raise InputError(error.message, source=source, line=line) from None
        for case in cases:
            if not case.steps:
                raise InputError("this case has no steps", source=source, line=case.line)
        if not cases:
            raise InputError("there are no steps in this scenario", source=source)
        return cases

    def _step(self, line: int, given: list[str]) -> Step:
        text = words.join(*given)
        match given:
            case ["wait", seconds]:
                return Step(line, text, "wait", str(number(seconds, 0, MAX_WAIT_S)))
            case ["expect", "accident", kind]:
                return Step(line, text, "accident", _one_of(kind, list(ACCIDENTS), "accident"))
            case ["expect", kind, name, attribute, value]:
                names = self._shown[_one_of(kind, list(self._shown), "kind of object")]
                attributes = names[_one_of(name, list(names), kind)]
                shown = attributes[_one_of(attribute, list(attributes), "attribute")]
                return Step(
                    line, text, "expect", shown.id, _one_of(value, shown.labels or ("true", "false"), "value")
                )
            case ["wait" | "expect", *_]:
                raise InputError("write it as: wait SECONDS, or expect KIND NAME ATTRIBUTE VALUE")
        if self._field_steps.knows(given[0]):
            self._field_steps.prepare(given)
            return Step(line, text, "field", text)
        refused = given[0] == "refuse"
        command, person = given[refused:], OPERATOR
        if command[:1] == ["as"] and len(command) > 2:
            _, person, *command = command
        try:
            self._interpreter.plan(words.join(*command))
        except CommandError as error:
            # A misspelt command would be refused too, and so would pass for the wrong reason.
            if error.code != "no_path":
                raise InputError(str(error)) from None
        return Step(line, text, "refuse" if refused else "accept", words.join(*command), person=person)


def _one_of(word: str, known: list[str] | tuple[str, ...], what: str) -> str:
    if word not in known:
        raise InputError(f"there is no {what} {word}{did_you_mean(word, known)}")
    return word
