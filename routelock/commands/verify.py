from pathlib import Path

import click

from routelock.options import echo_json, format_option, language_option
from routelock.signing import bundle_argument, facts, refusals, summary, trust_option
from runtime.configuration import Language
from runtime.signing import keys, rules
from runtime.signing.disk import read_bundle
from runtime.signing.refusals import ROLE_NAMES

_SIGNER = {"en": "{}: {}, key {}", "ru": "{}: {}, ключ {}"}
_VERIFIED = {"en": "verified", "ru": "проверка пройдена"}


@click.command()
@bundle_argument
@trust_option
@click.option("--station", metavar="NAME", help="Refuse the bundle of a station with any other name.")
@format_option()
@language_option
def command(path: Path, trust: Path, station: str | None, form: str, language: Language) -> None:
    """Check a bundle and its two signatures. Exits with 1 if it is refused."""
    trusted = keys.read_trust(trust)
    with refusals(path, "verified", form, language):
        bundle = rules.verify(read_bundle(path), trusted, station)
    if form == "json":
        signers = [signer._asdict() for signer in bundle.signers]
        echo_json({"file": str(path), "verified": True, **facts(bundle), "signers": signers})
    else:
        click.echo(summary(bundle, language))
        for role, id, name in bundle.signers:
            click.echo(_SIGNER[language].format(ROLE_NAMES[role][language], name, id))
        click.echo(f"{path}: {_VERIFIED[language]}")
