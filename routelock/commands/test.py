from pathlib import Path

import click

from interlocking.design import open_design
from interlocking.logic import configure
from routelock.options import PATH, endpoint_option, format_option, station_argument, table_option
from routelock.results import run_all, tell
from runtime.files import read_text
from test_benches.scenarios.parse import Parser


@click.command()
@station_argument
@click.argument("scenarios", metavar="SCENARIO...", type=PATH, nargs=-1, required=True)
@endpoint_option
@table_option
@format_option()
def command(
    station: Path, scenarios: tuple[Path, ...], endpoint: str | None, table: Path | None, form: str
) -> None:
    """Run scenarios on a station.

    With ROUTELOCK_PASSWORD set, the link to an endpoint is encrypted and logs in with it.
    """
    design = open_design(station, table)
    configuration = configure(design)
    parser = Parser(design.layout, configuration)
    cases = [case for path in scenarios for case in parser.parse(read_text(path), str(path))]
    results = run_all(design, configuration, cases, endpoint)
    tell(results, form, passes=True)
