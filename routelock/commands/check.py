from pathlib import Path

import click

from interlocking.checks import check
from interlocking.findings import has_errors
from interlocking.station import file
from routelock.options import echo_json, format_option, language_option, station_argument
from runtime.configuration import Language

_SUMMARY = {"en": "errors: {}, warnings: {}", "ru": "ошибок: {}, предупреждений: {}"}


@click.command()
@station_argument
@format_option()
@language_option
def command(station: Path, form: str, language: Language) -> None:
    """Check a station against the design rules."""
    findings = check(file.load(station))
    if form == "json":
        echo_json({"findings": [found.as_json(language) for found in findings]})
    else:
        for found in findings:
            click.echo(found.text(str(station), language))
        errors = sum(found.severity == "error" for found in findings)
        click.echo(f"{station}: {_SUMMARY[language].format(errors, len(findings) - errors)}")
    if has_errors(findings):
        raise SystemExit(1)
