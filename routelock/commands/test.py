from contextlib import ExitStack
from pathlib import Path

import click

from interlocking.design import open_design
from interlocking.logic import configure
from routelock.field_options import field_option
from routelock.options import PATH, endpoint_option, format_option, station_argument, table_option
from routelock.results import run_all, tell
from routelock.running import link_errors
from runtime.files import read_text
from test_benches.io_stations.lockstep import wired_simulation
from test_benches.scenarios.parse import Parser


@click.command()
@station_argument
@click.argument("scenarios", metavar="SCENARIO...", type=PATH, nargs=-1, required=True)
@endpoint_option
@field_option
@table_option
@format_option()
def command(
    station: Path,
    scenarios: tuple[Path, ...],
    endpoint: str | None,
    protocol: str | None,
    table: Path | None,
    form: str,
) -> None:
    """Run scenarios on a station.

    With ROUTELOCK_PASSWORD set, the link to an endpoint is encrypted and logs in with it.
    """
    if endpoint and protocol:
        raise click.UsageError("--field cannot go with --endpoint, whose station has its own field")
    design = open_design(station, table)
    configuration = configure(design)
    parser = Parser(design.layout, configuration)
    cases = [case for path in scenarios for case in parser.parse(read_text(path), str(path))]
    with link_errors("field"), ExitStack() as stack:
        simulation = None
        if protocol:
            simulation = stack.enter_context(
                wired_simulation(station, design, configuration, protocol, table)
            )
        results = run_all(design, configuration, cases, endpoint, simulation)
        if simulation:
            simulation.field.check_unbroken()
    tell(results, form, passes=True)
