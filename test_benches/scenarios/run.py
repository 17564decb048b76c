"""Running a case, and telling how it failed."""

from collections import deque
from dataclasses import dataclass

from runtime.configuration import Value
from runtime.mailbox import Reply
from runtime.words import quote
from test_benches.scenarios.parse import Case, Step
from test_benches.scenarios.target import Target

LAST_EVENTS = 20


@dataclass(frozen=True)
class Failure:
    line: int
    step: str
    problem: str
    events: tuple[str, ...]


@dataclass(frozen=True)
class Result:
    case: Case
    failure: Failure | None

    def text(self) -> str:
        if self.failure is None:
            return f"passed  {self.case.title}"
        failure = self.failure
        head = [
            f"FAILED  {self.case.title}",
            f"{self.case.source}:{failure.line}: {failure.step}",
            failure.problem,
        ]
        return "\n    ".join([*head, "last events:", *failure.events])


def _word(value: Value) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def run(case: Case, target: Target) -> Result:
    events: deque[str] = deque(maxlen=LAST_EVENTS)
    target.reset(lambda at, id, value: events.append(f"{at:8.1f} s    {id} = {_word(value)}"))
    now = 0.0
    known = 0
    reply = Reply(True, "", "none")
    unexplained: list[tuple[str, str]] = []
    for step, following in zip(case.steps, [*case.steps[1:], None], strict=True):
        if step.kind == "accident":
            problem = _explain(step.subject, unexplained)
        elif step.kind == "expect":
            problem = _compare(step, target)
        elif step.kind == "reason":
            named = not step.value or f" {step.value} " in f" {reply.reason} ".replace(",", " ")
            problem = None if reply.code == step.subject and named else f"found {reply.code}: {reply.reason}"
        else:
            events.append(f"{now:8.1f} s  {step.text}")
            reply = _take(step, target) or reply
            problem = None if step.kind == "wait" else _judge(step, reply)
            now += float(step.subject) if step.kind == "wait" else 0
            unexplained = target.accidents()[known:]
            known += len(unexplained)
        if problem is None and unexplained and (following is None or following.kind != "accident"):
            problem = f"accident: {unexplained[0][1]}"
        if problem is not None:
            return Result(case, Failure(step.line, step.text, problem, tuple(events)))
    return Result(case, None)


def _explain(kind: str, unexplained: list[tuple[str, str]]) -> str | None:
    """Strikes out the accidents of that kind, and no others."""
    if all(each != kind for each, _ in unexplained):
        return f"expected {kind}, found {', '.join(text for _, text in unexplained) or 'no accident'}"
    unexplained[:] = [accident for accident in unexplained if accident[0] != kind]
    return None


def _compare(step: Step, target: Target) -> str | None:
    found = _word(target.read(step.subject))
    return None if found == step.value else f"expected {quote(step.value)}, found {quote(found)}"


def _take(step: Step, target: Target) -> Reply | None:
    if step.kind == "wait":
        target.wait(float(step.subject))
        return None
    return target.field(step.subject) if step.kind == "field" else target.command(step.subject, step.person)


def _judge(step: Step, reply: Reply) -> str | None:
    if reply.accepted and step.kind == "refuse":
        return "expected a refusal, but it was accepted"
    if not reply.accepted and step.kind != "refuse":
        return f"expected it to be accepted, but it was refused: {reply.reason}"
    return None
