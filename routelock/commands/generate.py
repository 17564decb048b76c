from pathlib import Path

import click

from interlocking.design import open_design
from interlocking.logic import configure
from interlocking.table.render import csv_text
from routelock.options import PATH, echo_json, format_option, station_argument
from runtime.files import write_file


@click.command()
@station_argument
@click.option("-o", "--output", "folder", type=PATH, required=True, help="Folder for station.st and io.csv.")
@format_option()
def command(station: Path, folder: Path, form: str) -> None:
    """Write a station's logic and its I/O list."""
    configuration = configure(open_design(station))
    wires = [(tag.id, tag.direction, tag.type, tag.variable) for tag in configuration.tags]
    files = {
        folder / "station.st": configuration.source,
        folder / "io.csv": csv_text([("tag", "direction", "type", "variable"), *wires]),
    }
    for path, content in files.items():
        write_file(path, content)
    if form == "json":
        echo_json({"files": list(map(str, files))})
    else:
        click.echo("\n".join(map(str, files)))
