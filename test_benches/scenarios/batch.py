"""Many cases in virtual time."""

from collections.abc import Iterator, Sequence

from interlocking import forking
from test_benches.scenarios.parse import Case
from test_benches.scenarios.run import Failure, Result, run
from test_benches.scenarios.target import Listener, VirtualTarget
from test_benches.simulation import Simulation

_CHUNK = 40


class _Unwatched(VirtualTarget):
    def reset(self, listener: Listener) -> None:
        self._simulation.cycle.after_scan.clear()
        self._simulation.reset()


def fails(case: Case, simulation: Simulation) -> bool:
    """To gather a case's events takes longer than to run it, so this does not."""
    return run(case, _Unwatched(simulation)).failure is not None


def failure_of(case: Case, simulation: Simulation) -> Failure | None:
    """A case that fails is run again for its events; virtual time repeats exactly."""
    return run(case, VirtualTarget(simulation)).failure if fails(case, simulation) else None


def run_all(cases: Sequence[Case], simulation: Simulation) -> Iterator[Result]:
    """On every core."""
    failures = forking.each(lambda number: failure_of(cases[number], simulation), len(cases), chunk=_CHUNK)
    return map(Result, cases, failures)
