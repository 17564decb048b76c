from collections import Counter
from pathlib import Path

import click

from interlocking.design import open_design
from routelock.options import PATH, echo_json, format_option, language_option, station_argument, table_option
from routelock.results import progress_bars
from runtime.configuration import Language
from runtime.files import write_file
from test_benches.proving import prove

_OUTCOMES = {
    "proved": {"en": "proved", "ru": "доказано"},
    "refuted": {"en": "refuted", "ru": "опровергнуто"},
    "undecided": {"en": "undecided", "ru": "не доказано"},
}


@click.command()
@station_argument
@table_option
@click.option(
    "-o",
    "--output",
    "folder",
    type=PATH,
    default="refutations",
    show_default=True,
    help="Folder for their scenarios.",
)
@format_option()
@language_option
def command(station: Path, table: Path | None, folder: Path, form: str, language: Language) -> None:
    """Prove a station's logic safe, or show how it is not."""
    design = open_design(station, table)
    with progress_bars() as progress:
        verdicts = prove(design, progress)
    entries = []
    for number, verdict in enumerate(verdicts, start=1):
        path = None
        if verdict.scenario is not None:
            write_file(path := folder / f"{verdict.code}-{number}.scenario", verdict.scenario)
        entries.append(
            {
                "property": verdict.code,
                "object": verdict.name,
                "claim": verdict.claim(language),
                "outcome": verdict.outcome,
                "evidence": verdict.failure and f"{verdict.failure.step}: {verdict.failure.problem}",
                "scenario": path and str(path),
            }
        )
    counts = Counter(verdict.outcome for verdict in verdicts)
    if form == "json":
        echo_json({"properties": entries})
    else:
        for verdict, entry in zip(verdicts, entries, strict=True):
            if verdict.outcome != "proved":
                head = f"{_OUTCOMES[verdict.outcome][language]}: {entry['claim']}"
                click.echo("\n    ".join(str(x) for x in (head, entry["evidence"], entry["scenario"]) if x))
        click.echo(", ".join(f"{_OUTCOMES[outcome][language]}: {count}" for outcome, count in counts.items()))
    if counts["proved"] < len(verdicts):
        raise SystemExit(1)
