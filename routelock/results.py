"""Showing progress, and the results of scenarios."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict

import click
from rich.console import Console
from rich.progress import Progress, TaskID

from routelock.options import echo_json
from test_benches.scenarios.run import Result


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
