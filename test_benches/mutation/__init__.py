"""Testing the checkers: how many small changes to the logic do the proof and the acceptance tests catch?"""

import random
from collections import Counter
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
from test_benches.scenarios.run import run
from test_benches.scenarios.target import Listener, VirtualTarget
from test_benches.simulation import Simulation

HARMLESS: dict[str, dict[str, str]] = catalogue.load(Path(__file__).with_name("survivors.yaml"))
"""Why each known survivor is `equivalent`, or only more `restrictive`."""


class _Unwatched(VirtualTarget):
    """Nobody reads these failures, so it keeps no events."""

    def reset(self, listener: Listener) -> None:
        self._simulation.reset()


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
        target = _Unwatched(simulation)
        for case in self._cases:
            if run(case, target).failure:
                # The next mutant is likely to fail the same case.
                self._cases.sort(key=lambda each: each is not case)
                return True
        return False


@cache
def _trial(station: Path) -> Trial:
    return Trial(station)


def _caught(station: Path, mutant: Mutant | None) -> tuple[bool, bool]:
    trial = _trial(station)
    source = trial.configuration.source
    simulation = trial.load(mutant.apply(source) if mutant else source)
    return trial.proof_fails(simulation), trial.tests_fail(simulation)


def measure(station: Path, count: int) -> dict[str, object]:
    """Raises `ValueError` if the unchanged logic fails, for then every mutant would count as caught."""
    if any(_caught(station, None)):
        raise ValueError("the station fails its checks before anything is changed")
    source = _trial(station).configuration.source
    possible = list(mutants(source))
    chosen = sorted(random.Random(0).sample(possible, min(count, len(possible))), key=lambda each: each.start)
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        outcomes = list(pool.map(partial(_caught, station), chosen, chunksize=4))
    survivors = [m.describe(source) for m, outcome in zip(chosen, outcomes, strict=True) if not any(outcome)]
    known = {kind: [each for each in survivors if each in reasons] for kind, reasons in HARMLESS.items()}
    return {
        "possible": len(possible),
        "mutants": len(chosen),
        "kinds": Counter(mutant.kind for mutant in chosen),
        "caught_by_proof": sum(proof for proof, _ in outcomes),
        "caught_by_tests": sum(tests for _, tests in outcomes),
        "caught": sum(map(any, outcomes)),
        **known,
        "unexplained": [each for each in survivors if not any(each in found for found in known.values())],
    }
