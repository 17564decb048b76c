"""Running scenarios for a command, with progress, and telling their results."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import asdict

import click
from rich.console import Console
from rich.progress import Progress, TaskID

from interlocking.design import Design
from routelock.options import echo_json
from routelock.running import link_errors, login_from_environment
from runtime.configuration import Configuration
from test_benches.scenarios import batch
from test_benches.scenarios.over_opcua import OpcUaTarget
from test_benches.scenarios.parse import Case
from test_benches.scenarios.run import Result, run
from test_benches.scenarios.target import VirtualTarget
from test_benches.simulation import Simulation


@contextmanager
def progress_bars() -> Iterator[Callable[[str, int, int], None]]:
    """One bar for each stage, on a terminal's standard error. It has no thread, so the prover may fork."""
    console = Console(stderr=True)
    with Progress(
        console=console, auto_refresh=False, transient=True, disable=not console.is_terminal
    ) as bars:
        tasks: dict[str, TaskID] = {}

        def show(stage: str, done: int, total: int) -> None:
            if stage not in tasks:
                tasks[stage] = bars.add_task(stage)
            bars.update(tasks[stage], completed=done, total=total, refresh=True)

        yield show


def tell(results: Sequence[Result], form: str, *, passes: bool) -> None:
    """Exits with 1 if any case failed. Without `passes`, the text lists only the failures."""
    failed = sum(result.failure is not None for result in results)
    if form == "json":
        entries = [
            {
                "file": result.case.source,
                "title": result.case.title,
                "covers": result.case.covers,
                "passed": result.failure is None,
                "failure": result.failure and asdict(result.failure),
            }
            for result in results
        ]
        echo_json({"cases": entries})
    else:
        for result in results:
            if passes or result.failure:
                click.echo(result.text())
        click.echo(f"{len(results) - failed} of {len(results)} cases passed")
    if failed:
        raise SystemExit(1)


def run_all(
    design: Design,
    configuration: Configuration,
    cases: Sequence[Case],
    endpoint: str | None = None,
    simulation: Simulation | None = None,
) -> list[Result]:
    """Against the endpoint, or the simulation, or else a new one."""
    results = []
    with link_errors(endpoint or ""), ExitStack() as stack, progress_bars() as progress:
        outcomes: Iterator[Result]
        if endpoint is not None:
            target = OpcUaTarget(stack, endpoint, login_from_environment(), configuration)
            outcomes = (run(case, target) for case in cases)
        elif simulation is not None:
            outcomes = (run(case, VirtualTarget(simulation)) for case in cases)
        else:
            outcomes = batch.run_all(cases, Simulation(design, configuration))
        for result in outcomes:
            results.append(result)
            progress("cases", len(results), len(cases))
    return results
