from pathlib import Path

import click

from routelock.options import PATH, echo_json, format_option, language_option, station_argument
from routelock.results import progress_bars
from routelock.signing import facts, summary
from runtime.configuration import Language
from runtime.errors import InputError
from runtime.files import read_bytes, write_file
from runtime.signing import rules
from runtime.signing.contents import MAX_SERIAL
from test_benches.building import NotBuilt, examine


@click.command()
@station_argument
@click.option("-o", "--output", "path", metavar="BUNDLE", type=PATH, required=True, help="The zip to write.")
@click.option(
    "--serial",
    type=click.IntRange(1, MAX_SERIAL),
    default=1,
    show_default=True,
    help="A runtime takes only a serial above all that it has run.",
)
@format_option()
@language_option
def command(station: Path, path: Path, serial: int, form: str, language: Language) -> None:
    """Prove and test a station, and pack it for signing. Exits with 1, writing nothing, if it fails."""
    if path.resolve() == station.resolve():
        raise InputError("the bundle would overwrite the station file", source=str(path))
    try:
        with progress_bars() as progress:
            examined = examine(read_bytes(station), str(station), progress)
    except NotBuilt as error:
        if form == "json":
            echo_json({"built": False, "problems": error.problems})
        raise
    bundle = rules.inspect(examined.bundle(serial))
    write_file(path, bundle.data)
    if form == "json":
        echo_json({"file": str(path), "built": True, **facts(bundle)})
    else:
        click.echo(f"{summary(bundle, language)}\n{path}")
