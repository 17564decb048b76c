"""Building a bundle, which only a station that is proved and has passed its acceptance tests gets."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import version

from interlocking.design import Design
from interlocking.logic import configure
from interlocking.proof.induction import Progress
from interlocking.proof.movements import Railway
from interlocking.station import file
from runtime.configuration import Configuration
from runtime.errors import InputError
from runtime.files import decode
from runtime.signing import contents
from runtime.signing.contents import CaseRecord, Evidence, PropertyRecord
from test_benches.acceptance.programme import cases_of, programme
from test_benches.proving import Verdict, prove
from test_benches.report import failure_rate
from test_benches.scenarios.batch import run_all
from test_benches.scenarios.run import Result
from test_benches.simulation import Simulation

TOOL = f"Routelock {version('routelock')}"
_SHOWN_PROBLEMS = 10


class NotBuilt(InputError):
    """The station fails a proof or a test. That is a finding, not unusable input."""

    exit_status = 1

    def __init__(self, problems: Sequence[str], source: str) -> None:
        lines = ["no bundle is built", *problems[:_SHOWN_PROBLEMS]]
        if len(problems) > _SHOWN_PROBLEMS:
            lines.append(f"and {len(problems) - _SHOWN_PROBLEMS} more; `routelock report` lists them all")
        super().__init__("\n    ".join(lines), source=source)
        self.problems = problems


@dataclass(frozen=True)
class Examined:
    """A station that is proved and tested, as the members of its bundles."""

    station: str
    members: Mapping[str, bytes]

    def bundle(self, serial: int = 1) -> bytes:
        """Unsigned, and the same bytes each time."""
        return contents.assemble(self.members, self.station, serial)


class Candidate:
    """A station on its way to a bundle. Its proof and its tests may be run apart, and at different times."""

    def __init__(self, station_file: bytes, source: str) -> None:
        """Raises the `InputError` of a faulty station file. `source` is only for messages."""
        # The text is kept as UTF-8 with plain line ends, so a checkout on Windows builds the same bundle.
        text = decode(station_file, source)
        self._source = source
        self.design = Design.of(file.parse(text, source))
        self._members = {contents.STATION: text.encode(), **contents.members_of(configure(self.design))}
        # What is examined is what a runtime will read back.
        self.configuration = contents.configuration_in(self._members)
        self.hashes = contents.hashes(self._members)

    def examined(self, verdicts: Sequence[Verdict], results: Sequence[Result]) -> Examined:
        """From the proof and the tests of a candidate with the same `hashes`. Raises `NotBuilt`."""
        if problems := list(_problems(self.design, verdicts, results)):
            raise NotBuilt(problems, self._source)
        evidence = Evidence(
            tool=TOOL,
            hashes=self.hashes,
            properties=tuple(
                PropertyRecord(property=v.code, object=v.name, outcome=v.outcome) for v in verdicts
            ),
            cases=tuple(
                CaseRecord(
                    file=r.case.source, title=r.case.title, covers=r.case.covers, passed=r.failure is None
                )
                for r in results
            ),
        )
        document = contents.document(evidence.model_dump(mode="json"))
        return Examined(self.configuration.name, {**self._members, contents.EVIDENCE: document})


def accept(design: Design, configuration: Configuration, progress: Progress) -> list[Result]:
    """The acceptance tests, in virtual time."""
    cases = cases_of(programme(Railway(design.station)), design.layout, configuration)
    results: list[Result] = []
    if cases:
        for result in run_all(cases, Simulation(design, configuration)):
            results.append(result)
            progress("cases", len(results), len(cases))
    return results


def examine(station_file: bytes, source: str, progress: Progress = lambda *_: None) -> Examined:
    """Raises `NotBuilt`, or the `InputError` of a faulty station file. `source` is only for messages."""
    candidate = Candidate(station_file, source)
    results = accept(candidate.design, candidate.configuration, progress)
    verdicts = prove(candidate.design, progress, candidate.configuration) if results else []
    return candidate.examined(verdicts, results)


def _problems(design: Design, verdicts: Sequence[Verdict], results: Sequence[Result]) -> Iterator[str]:
    if not results:
        yield "there is nothing to test: the station has no points and no routes"
    elif not verdicts:
        yield "nothing is proved"
    for verdict in verdicts:
        if verdict.outcome != "proved":
            yield f"{verdict.outcome}: {verdict.claim()}"
    for result in results:
        if result.failure is not None:
            yield f"failed: {result.case.title}: {result.failure.step}: {result.failure.problem}"
    rate = failure_rate(design)
    if rate is not None and not rate["met"]:
        yield f"the dangerous failure rate is {rate['total']:.3g} an hour, above {rate['limit']:.3g}"
