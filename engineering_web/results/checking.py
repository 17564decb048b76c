"""The work of a job: proof and acceptance tests, and once both are there, the report and the bundle."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import get_args

from engineering_web.results.jobs import Keep
from engineering_web.results.outcomes import BUNDLE, CHECKS, Check, Entry, Outcome, kind
from interlocking.diagram.model import STATION, Owner
from interlocking.logic import configure, wire
from interlocking.proof.induction import Progress
from interlocking.proof.movements import Railway
from interlocking.proof.properties import properties
from interlocking.table.model import Table
from runtime.configuration import Language
from runtime.words import quote
from test_benches import report
from test_benches.acceptance import records
from test_benches.building import TOOL, Candidate, NotBuilt, accept
from test_benches.playback import Frame, frames
from test_benches.proving import prove
from test_benches.scenarios.parse import Case, Parser
from test_benches.simulation import Simulation

MOST_TRACES = 100
_LANGUAGES: tuple[Language, ...] = get_args(Language)


@dataclass(frozen=True)
class Order:
    """`earlier` holds the revision's stored outcomes; `own` an engineer's table with its file's name."""

    text: str
    serial: int
    checks: tuple[Check, ...] = CHECKS
    earlier: Mapping[Check, bytes] = field(default_factory=dict)
    own: tuple[str, Table] | None = None

    def __call__(self, progress: Progress, keep: Keep) -> None:
        if self.own is not None:
            # If the job is cut short, an earlier table's outcome must not pass for this one's.
            keep({kind(check, own=True): b"" for check in CHECKS})
        work = _Work(self, progress)
        stored = {check: Outcome.model_validate_json(data) for check, data in self.earlier.items()}
        # An outcome from another version of the tool is no evidence for this one's logic.
        due = [c for c in CHECKS if c in self.checks or (c in stored and stored[c].basis != work.basis)]
        outcomes = {check: outcome for check, outcome in stored.items() if check not in due}
        for check in due:
            results: dict[str, bytes] = {}
            outcome = outcomes[check] = work.prove() if check == "proof" else work.test(results)
            if self.own is None and len(outcomes) == len(CHECKS):
                results |= work.conclude(outcomes)
            # The outcome goes last, so that a revision is never checked before its bundle is there.
            keep({**results, kind(check, self.own is not None): outcome.model_dump_json().encode()})


class _Work:
    def __init__(self, order: Order, progress: Progress) -> None:
        self._order, self._progress = order, progress
        self._candidate = candidate = Candidate(order.text.encode(), "station.yaml")
        self._design, self._configuration = candidate.design, candidate.configuration
        self.basis = {"tool": TOOL, **candidate.hashes}
        if order.own is not None:
            self._design = replace(candidate.design, table=order.own[1])
            self._configuration, self.basis = configure(self._design), {"tool": TOOL}

    def prove(self) -> Outcome:
        design = self._design
        self._progress("model", 0, 0)
        verdicts = prove(design, self._progress, self._configuration)
        wiring = wire(design)
        things = {Owner(thing.kind, thing.name) for thing in wiring.things}
        about = {
            (each.code, each.name): next((Owner(*s) for s in each.about if s in things), STATION)
            for each in properties(Railway(design.station), wiring)
        }
        parser = Parser(design.layout, self._configuration, generated=True)
        return self._outcome(
            [
                (
                    Entry(owner=about.get((v.code, v.name), Owner("signal", v.name)), verdict=v),
                    parser.parse(v.scenario, "refutation")[0] if v.scenario else None,
                )
                for v in verdicts
            ]
        )

    def test(self, files: dict[str, bytes]) -> Outcome:
        self._progress("cases", 0, 0)
        results = accept(self._design, self._configuration, self._progress)
        for language in _LANGUAGES if self._order.own is None else ():
            protocol = records.protocol(self._configuration, results, None, language)
            files[f"protocol-{language}"] = protocol.encode()
        return self._outcome(
            [
                (
                    Entry(owner=self._subject(r.case), result=replace(r, case=replace(r.case, steps=[]))),
                    r.case if r.failure else None,
                )
                for r in results
            ]
        )

    def conclude(self, outcomes: Mapping[Check, Outcome]) -> dict[str, bytes]:
        self._progress("report", 0, 0)
        verdicts = [entry.verdict for entry in outcomes["proof"].entries if entry.verdict]
        results = [entry.result for entry in outcomes["acceptance"].entries if entry.result]
        station_file = self._order.text.encode()
        files = {
            f"report-{language}": report.render(
                self._design, station_file, self._configuration, verdicts, results, language
            ).encode()
            for language in _LANGUAGES
        }
        # The report and the page both say why there is none.
        with suppress(NotBuilt):
            files[BUNDLE] = self._candidate.examined(verdicts, results).bundle(self._order.serial)
        return files

    def _subject(self, case: Case) -> Owner:
        """A title begins with the command that the case is about."""
        verb, _, rest = case.title.partition(" ")
        if verb == "point":
            candidates = [Owner("point", name) for name in self._design.layout.points]
        else:
            candidates = [Owner("signal", name) for name in self._design.station.signals]
        named = (
            each for each in candidates if rest.startswith((f"{quote(each.name)} ", f"{quote(each.name)}: "))
        )
        return max(named, key=lambda each: len(each.name), default=STATION)

    def _outcome(self, found: list[tuple[Entry, Case | None]]) -> Outcome:
        """Each entry comes with the case that shows how it fails, if there is one."""
        numbers: dict[tuple[str, ...], int] = {}
        traces: list[dict[Language, list[Frame]]] = []
        simulation = None
        for entry, case in found:
            if case is None:
                continue
            steps = tuple(step.text for step in case.steps)
            if steps not in numbers and len(traces) < MOST_TRACES:
                self._progress("playback", 0, 0)
                simulation = simulation or Simulation(self._design, self._configuration)
                numbers[steps] = len(traces)
                traces.append({language: frames(simulation, case, language) for language in _LANGUAGES})
            entry.trace = numbers.get(steps)
        entries = [entry for entry, _ in found]
        return Outcome(
            passed=bool(entries) and all(entry.passed for entry in entries),
            basis=self.basis,
            table=self._order.own[0] if self._order.own else None,
            entries=entries,
            traces=traces,
        )
