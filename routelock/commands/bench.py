from pathlib import Path

import click

from routelock.options import echo_json, format_option, station_argument
from test_benches.bench import measure


@click.command()
@station_argument
@format_option(default="json")
def command(station: Path, form: str) -> None:
    """Measure how fast a station's logic is built and run."""
    figures = measure(station)
    if form == "json":
        echo_json(figures)
    else:
        click.echo("\n".join(f"{name}: {value}" for name, value in figures.items()))
