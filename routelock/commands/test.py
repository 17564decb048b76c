import os
from contextlib import ExitStack
from dataclasses import asdict
from pathlib import Path

import click

from interlocking.design import open_design
from interlocking.logic import configure
from plc_io.opcua_common import Login
from routelock.options import PATH, echo_json, format_option, station_argument
from routelock.running import link_errors
from runtime.files import read_text
from test_benches.scenarios.over_opcua import OpcUaTarget
from test_benches.scenarios.parse import Parser
from test_benches.scenarios.run import run
from test_benches.scenarios.target import Target, VirtualTarget
from test_benches.serving import USER
from test_benches.simulation import Simulation


@click.command()
@station_argument
@click.argument("scenarios", metavar="SCENARIO...", type=PATH, nargs=-1, required=True)
@click.option("--endpoint", metavar="URL", help="Run over OPC UA against this simulated station.")
@format_option()
def command(station: Path, scenarios: tuple[Path, ...], endpoint: str | None, form: str) -> None:
    """Run scenarios on a station.

    With ROUTELOCK_PASSWORD set, the link to an endpoint is encrypted and logs in with it.
    """
    design = open_design(station)
    configuration = configure(design)
    parser = Parser(design.layout, configuration)
    cases = [case for path in scenarios for case in parser.parse(read_text(path), str(path))]
    with link_errors(endpoint or ""), ExitStack() as stack:
        target: Target
        if endpoint is None:
            target = VirtualTarget(Simulation(design, configuration))
        else:
            password = os.environ.get("ROUTELOCK_PASSWORD")
            target = OpcUaTarget(stack, endpoint, Login(USER, password) if password else None, configuration)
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
