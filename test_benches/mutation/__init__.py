"""Testing the checkers: how many small changes to the logic do the proof and the acceptance tests catch?"""

import random
import re
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import cache, partial
from multiprocessing import get_context
from pathlib import Path

from interlocking import catalogue
from interlocking.design import open_design
from interlocking.logic import configuration_of, wire
from interlocking.proof.induction import unproved
from interlocking.proof.movements import Railway
from interlocking.proof.properties import properties
from test_benches.acceptance.programme import cases_of, programme
from test_benches.mutation.changes import Mutant, mutants
from test_benches.scenarios.batch import fails
from test_benches.simulation import Simulation


def harmless() -> dict[str, dict[str, str]]:
    """Why each known survivor is `equivalent`, or only more `restrictive`."""
    files = [catalogue.load(path) for path in sorted(Path(__file__).with_name("survivors").glob("*.yaml"))]
    return {
        kind: {mutant: why for file in files for mutant, why in file.get(kind, {}).items()}
        for kind in ("equivalent", "restrictive")
    }


class Trial:
    def __init__(self, station: Path) -> None:
        self._design = open_design(station)
        self._wiring, railway = wire(self._design), Railway(self._design.station)
        self.configuration = configuration_of(self._wiring)
        self._properties = list(properties(railway, self._wiring))
        self._cases = cases_of(programme(railway), self._design.layout, self.configuration)

    def load(self, source: str) -> Simulation:
        return Simulation(self._design, self.configuration.model_copy(update={"source": source}))

    def proof_fails(self, simulation: Simulation) -> bool:
        """The induction alone, without the run of each route."""
        return any(
            unproved(simulation.controller.program, self._wiring, self._properties, lambda *_: None, 1)
        )

    def tests_fail(self, simulation: Simulation) -> bool:
        for case in self._cases:
            if fails(case, simulation):
                # The next mutant is likely to fail the same case.
                self._cases.sort(key=lambda each: each is not case)
                return True
        return False


@cache
def _trial(station: Path) -> Trial:
    return Trial(station)


def _caught(quick: bool, job: tuple[Path, Mutant | None]) -> tuple[bool, bool]:
    """By the proof, and by the acceptance tests."""
    trial = _trial(job[0])
    source = trial.configuration.source
    simulation = trial.load(job[1].apply(source) if job[1] else source)
    by_tests = trial.tests_fail(simulation)
    return not (quick and by_tests) and trial.proof_fails(simulation), by_tests


def _shape(line: str) -> str:
    """What is left of a line without its objects' names and numbers."""
    return re.sub(r"(?<=[a-z])_[A-Z0-9]\w*|\b\d+\b|\(\*.*|\s", "", line)


def _possible(stations: Sequence[Path]) -> list[tuple[Path, Mutant]]:
    """Every change to the first station; to each of the others, only in lines unlike any before."""
    found: list[tuple[Path, Mutant]] = []
    seen: set[str] = set()
    for station in stations:
        source = _trial(station).configuration.source
        shapes = [_shape(line) for line in source.split("\n")]
        found += ((station, m) for m in mutants(source) if shapes[source.count("\n", 0, m.start)] not in seen)
        seen.update(shapes)
    return found


def measure(
    stations: Sequence[Path], count: int, *, quick: bool = False, only: str = ""
) -> dict[str, object]:
    """`quick` leaves out the proof of what the tests catch. `only` is a pattern for station and mutant.

    Raises `ValueError` if the unchanged logic fails, for then every mutant would count as caught.
    """
    for station in stations:
        if any(_caught(False, (station, None))):
            raise ValueError(f"{station} fails its checks before anything is changed")
    told = {job: job[1].describe(_trial(job[0]).configuration.source) for job in _possible(stations)}
    possible = [job for job, text in told.items() if re.search(only, f"{job[0].stem}: {text}")]
    chosen = random.Random(0).sample(possible, min(count, len(possible)))
    chosen.sort(key=lambda job: (job[0], job[1].start))
    with ProcessPoolExecutor(1 if quick else None, get_context("spawn")) as pool:
        outcomes = list(pool.map(partial(_caught, quick), chosen, chunksize=4))
    survivors = [told[job] for job, outcome in zip(chosen, outcomes, strict=True) if not any(outcome)]
    known = {kind: [each for each in survivors if each in reasons] for kind, reasons in harmless().items()}
    return {
        "possible": len(possible),
        "mutants": len(chosen),
        "kinds": Counter(mutant.kind for _, mutant in chosen),
        **({} if quick else {"caught_by_proof": sum(proof for proof, _ in outcomes)}),
        "caught_by_tests": sum(tests for _, tests in outcomes),
        "caught": sum(map(any, outcomes)),
        **known,
        "unexplained": [each for each in survivors if not any(each in found for found in known.values())],
    }
