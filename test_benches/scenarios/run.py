"""Running a case, and telling how it failed."""

from collections import deque
from dataclasses import dataclass

from runtime.configuration import Value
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
    explained = 0
    for step, following in zip(case.steps, [*case.steps[1:], None], strict=True):
        if step.kind not in ("expect", "accident"):
            events.append(f"{now:8.1f} s  {step.text}")
        problem = _take(step, target)
        now += float(step.subject) if step.kind == "wait" else 0
        new = [] if step.kind == "expect" else target.accidents()[explained:]
        if step.kind == "accident":
            explained += len(new)
            if step.subject not in (kind for kind, _ in new):
                problem = (
                    f"expected a {step.subject}, found {', '.join(text for _, text in new) or 'no accident'}"
                )
        elif new and (following is None or following.kind != "accident"):
            problem = f"accident: {new[0][1]}"
        if problem is not None:
            return Result(case, Failure(step.line, step.text, problem, tuple(events)))
    return Result(case, None)


def _take(step: Step, target: Target) -> str | None:
    if step.kind == "wait":
        target.wait(float(step.subject))
    elif step.kind == "expect":
        if (found := _word(target.read(step.subject))) != step.value:
            return f"expected {step.value}, found {found}"
    elif step.kind != "accident":
        reply = (
            target.field(step.subject) if step.kind == "field" else target.command(step.subject, step.person)
        )
        if reply.accepted and step.kind == "refuse":
            return "expected a refusal, but it was accepted"
        if not reply.accepted and step.kind != "refuse":
            return f"expected it to be accepted, but it was refused: {reply.reason}"
    return None
