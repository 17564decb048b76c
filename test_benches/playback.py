"""A failing case as frames: each step that acts, each change of the station's state, and the failure."""

from collections.abc import Iterator
from typing import Literal

from pydantic import BaseModel

from runtime.configuration import Language, Value
from runtime.mailbox import Reply
from test_benches.scenarios.parse import Case, Step
from test_benches.scenarios.run import run
from test_benches.scenarios.target import Listener, VirtualTarget
from test_benches.simulation import Simulation

# Long enough for a point to move and a signal to clear.
_AFTERMATH_S = 4


class Frame(BaseModel):
    """`changes` are the indications that differ from the frame before; the first frame has them all."""

    kind: Literal["start", "step", "change", "failure", "aftermath"]
    at_s: float
    step: str = ""
    problem: str = ""
    changes: dict[str, Value] = {}


def frames(simulation: Simulation, case: Case, language: Language) -> list[Frame]:
    """Up to its failure, and then what comes of that. Refusals and accidents are told in that language."""
    recorder = _Recorder(simulation, case, language)
    if failure := run(case, recorder).failure:
        recorder.cut("failure", failure.step, failure.problem)
    recorder.pass_time(_AFTERMATH_S, "aftermath")
    return recorder.frames


class _Recorder(VirtualTarget):
    def __init__(self, simulation: Simulation, case: Case, language: Language) -> None:
        super().__init__(simulation)
        self._language = language
        self._acts: Iterator[Step] = (step for step in case.steps if step.kind not in ("expect", "accident"))
        self._heard: dict[float, dict[str, Value]] = {}
        self._start_ms = 0
        self.frames: list[Frame] = []

    def reset(self, listener: Listener) -> None:
        super().reset(lambda at_s, id, value: self._heard.setdefault(at_s, {}).update({id: value}))
        self._start_ms = self._simulation.cycle.now_ms
        shown = self._simulation.controller.configuration.indications
        self.frames.append(Frame(kind="start", at_s=0, changes={s.id: self.read(s.id) for s in shown}))

    def cut(self, kind: Literal["step", "failure"], step: str, problem: str = "") -> None:
        changes = {id: value for heard in self._heard.values() for id, value in heard.items()}
        self._heard.clear()
        at_s = (self._simulation.cycle.now_ms - self._start_ms) / 1000
        self.frames.append(Frame(kind=kind, at_s=at_s, step=step, problem=problem, changes=changes))

    def pass_time(self, seconds: float, kind: Literal["change", "aftermath"]) -> None:
        super().wait(seconds)
        self.frames += (Frame(kind=kind, at_s=at_s, changes=heard) for at_s, heard in self._heard.items())
        self._heard.clear()

    def command(self, text: str, person: str) -> Reply:
        reply = self._simulation.command(text, person, self._language)
        self.cut("step", next(self._acts).text, "" if reply.accepted else reply.reason)
        return reply

    def field(self, text: str) -> Reply:
        reply = self._simulation.field_command(text, self._language)
        self.cut("step", next(self._acts).text)
        return reply

    def wait(self, seconds: float) -> None:
        self.cut("step", next(self._acts).text)
        self.pass_time(seconds, "change")

    def accidents(self) -> list[tuple[str, str]]:
        return [(a["kind"], a["text"][self._language]) for a in self._simulation.field.view()["accidents"]]
