from pathlib import Path

import click

from interlocking.design import open_design
from interlocking.table import render
from routelock.options import echo_json, format_option, language_option, station_argument
from runtime.configuration import Language


@click.command()
@station_argument
@format_option("csv", "html")
@language_option
def command(station: Path, form: str, language: Language) -> None:
    """Print a station's interlocking table."""
    design = open_design(station)
    for found in design.findings:
        click.echo(found.text(str(station), language), err=True)
    if form == "json":
        echo_json(render.as_json(design))
    else:
        writer = {"text": render.as_text, "csv": render.as_csv, "html": render.as_html}[form]
        click.echo(writer(design, language), nl=False)
