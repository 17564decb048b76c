from pathlib import Path

import click

from interlocking.design import open_design
from interlocking.logic import configure
from interlocking.proof.movements import Railway
from routelock.options import (
    PATH,
    endpoint_option,
    format_option,
    language_option,
    station_argument,
    table_option,
)
from routelock.results import run_all, tell
from runtime.configuration import Language
from runtime.errors import InputError
from runtime.files import write_file
from test_benches.acceptance import records
from test_benches.acceptance.programme import cases_of, programme


@click.command()
@station_argument
@endpoint_option
@table_option
@click.option(
    "-o", "--output", "folder", type=PATH, help="Folder for the scenarios, junit.xml and protocol.html."
)
@format_option()
@language_option
def command(
    station: Path,
    endpoint: str | None,
    table: Path | None,
    folder: Path | None,
    form: str,
    language: Language,
) -> None:
    """Write a station's acceptance tests from its layout, and run them."""
    design = open_design(station, table)
    configuration = configure(design)
    files = programme(Railway(design.station))
    if not files:
        raise InputError(
            "there is nothing to test: the station has no points and no routes", source=str(station)
        )
    if folder is not None:
        for name, text in files.items():
            write_file(folder / name, text)
    cases = cases_of(files, design.layout, configuration)
    results = run_all(design, configuration, cases, endpoint)
    if folder is not None:
        write_file(folder / "junit.xml", records.junit(design.station.name, results))
        write_file(folder / "protocol.html", records.protocol(configuration, results, endpoint, language))
    tell(results, form, passes=False)
