from pathlib import Path
from typing import Any

import click

from routelock.connecting import connected, connection_options, report
from routelock.signing import bundle_argument, refusals
from runtime.configuration import Language
from runtime.deployment import deploy
from runtime.signing.disk import read_bundle

_DONE = {"en": "deployed", "ru": "пакет введён в работу"}


@click.command()
@bundle_argument
@connection_options
def command(path: Path, form: str, language: Language, **connection: Any) -> None:
    """Upload a signed bundle to a runtime, as an engineer. Exits with 1 if it is refused.

    The password is taken from ROUTELOCK_PASSWORD, or else asked for.
    """
    with refusals(path, "accepted", form, language):
        bundle = read_bundle(path)
    with connected(**connection) as client:
        reply = deploy(client, bundle, language)
    report(reply, _DONE[language], form, language)
