from pathlib import Path

import click

from routelock.options import echo_json, format_option, station_argument
from routelock.running import link_errors
from test_benches.bench import measure
from test_benches.service_bench import measure_service


@click.command()
@station_argument
@click.option(
    "--service",
    "seconds",
    metavar="SECONDS",
    type=click.IntRange(3, 3600),
    help="Also time a real runtime for so long, with S7, the journal and ten subscribed clients.",
)
@format_option(default="json")
def command(station: Path, seconds: int | None, form: str) -> None:
    """Measure how fast a station's logic is built and run."""
    figures = measure(station)
    if seconds is not None:
        with link_errors(str(station)):
            figures |= measure_service(station, seconds)
    if form == "json":
        echo_json(figures)
    else:
        click.echo("\n".join(f"{name}: {value}" for name, value in figures.items()))
