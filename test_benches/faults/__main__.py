import click

from test_benches.faults import Outcome, run
from test_benches.faults.kinds import KINDS


@click.command()
@click.argument("count", type=click.IntRange(1))
@click.option("--first", type=click.IntRange(0), default=0, show_default=True, help="The first seed.")
@click.option("--jobs", type=click.IntRange(1, 32), default=4, show_default=True, help="Runtimes at a time.")
@click.option(
    "--without",
    "broken",
    type=click.Choice(["comparison", "hold", "journal"]),
    help="Take this guard out of the runtime, to see the benchmark fail.",
)
def main(count: int, first: int, jobs: int, broken: str | None) -> None:
    """Inject COUNT seeded faults. Exits with 1 unless each ends safely and is recovered from."""

    def tell(outcome: Outcome) -> None:
        click.echo(
            f"{outcome.seed} {outcome.kind}, {outcome.protocol}: {outcome.failure or 'passed'}", err=True
        )

    outcomes = run(range(first, first + count), jobs, broken, tell)
    for kind in KINDS:
        if own := [outcome for outcome in outcomes if outcome.kind == kind]:
            drops = [outcome.drop_s for outcome in own if outcome.drop_s is not None]
            slowest = f", outputs dropped within {max(drops):.2f} s" if drops else ""
            click.echo(f"{kind}: {sum(not each.failure for each in own)} of {len(own)} passed{slowest}")
    failed = sum(bool(outcome.failure) for outcome in outcomes)
    commands = sum(outcome.acknowledged for outcome in outcomes)
    click.echo(f"{count - failed} of {count} passed, with {commands} acknowledged commands")
    raise SystemExit(bool(failed))


main()
