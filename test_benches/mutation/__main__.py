import json
from pathlib import Path

import click

from runtime.errors import InputError
from test_benches.mutation import measure


@click.command()
@click.argument("stations", metavar="STATION...", type=click.Path(path_type=Path), nargs=-1, required=True)
@click.argument("count", type=click.IntRange(1))
@click.option("--quick", is_flag=True, help="On one core, and prove only what the tests do not catch.")
@click.option("--only", default="", metavar="PATTERN", help="Only mutants whose `station: line` matches.")
def main(stations: tuple[Path, ...], count: int, quick: bool, only: str) -> None:
    """Change the logic COUNT times, and see what is caught. Exits with 1 if a survivor is unexplained."""
    try:
        figures = measure(stations, count, quick=quick, only=only)
    except (InputError, ValueError) as error:
        raise click.ClickException(str(error)) from None
    click.echo(json.dumps(figures, ensure_ascii=False, indent=2))
    raise SystemExit(bool(figures["unexplained"]))


if __name__ == "__main__":
    main()
