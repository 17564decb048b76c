from pathlib import Path

import click

from interlocking.design import Design
from interlocking.logic import configure
from interlocking.proof.movements import Railway
from interlocking.station import file
from routelock.options import PATH, echo_json, format_option, language_option, station_argument
from routelock.results import progress_bars, run_all
from runtime.configuration import Language
from runtime.errors import InputError
from runtime.files import decode, read_bytes, write_file
from test_benches import report
from test_benches.acceptance.programme import cases_of, programme
from test_benches.proving import prove


@click.command()
@station_argument
@click.option("-o", "--output", "path", type=PATH, required=True, help="The HTML file to write.")
@format_option()
@language_option
def command(station: Path, path: Path, form: str, language: Language) -> None:
    """Prove and test a station, and write its safety report. Exits with 1 if anything in it fails."""
    if path.resolve() == station.resolve():
        raise InputError("the report would overwrite the station file", source=str(path))
    content = read_bytes(station)
    design = Design.of(file.parse(decode(content, str(station)), str(station)))
    configuration = configure(design)
    with progress_bars() as progress:
        verdicts = prove(design, progress, configuration)
    results = run_all(
        design, configuration, cases_of(programme(Railway(design.station)), design.layout, configuration)
    )
    write_file(path, report.render(design, content, configuration, verdicts, results, language))
    rate = report.failure_rate(design)
    sound = all(each.outcome == "proved" for each in verdicts) and not any(each.failure for each in results)
    sound = sound and (rate is None or rate["met"])
    if form == "json":
        echo_json({"file": str(path), "passed": sound})
    else:
        click.echo(path)
    if not sound:
        raise SystemExit(1)
