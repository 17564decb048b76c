from dataclasses import asdict
from pathlib import Path

import click

from interlocking.design import open_design
from interlocking.logic import configure
from routelock.options import PATH, echo_json, format_option, station_argument
from runtime.files import read_text
from test_benches.scenarios.parse import Parser
from test_benches.scenarios.run import run
from test_benches.scenarios.target import VirtualTarget
from test_benches.simulation import Simulation


@click.command()
@station_argument
@click.argument("scenarios", metavar="SCENARIO...", type=PATH, nargs=-1, required=True)
@format_option()
def command(station: Path, scenarios: tuple[Path, ...], form: str) -> None:
    """Run scenarios on a station."""
    design = open_design(station)
    configuration = configure(design)
    parser = Parser(design.layout, configuration)
    cases = [case for path in scenarios for case in parser.parse(read_text(path), str(path))]
    target = VirtualTarget(Simulation(design, configuration))
    results = [run(case, target) for case in cases]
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
        click.echo("\n".join(result.text() for result in results))
        click.echo(f"{len(results) - failed} of {len(results)} cases passed")
    if failed:
        raise SystemExit(1)
