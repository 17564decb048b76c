from typing import Any

import click

from routelock.connecting import connected, connection_options, report
from runtime.configuration import Language
from runtime.deployment import recover

_DONE = {
    "en": "recovered; the sections stay locked until staff release them",
    "ru": "работа восстановлена; секции замкнуты до искусственной разделки",
}


@click.command()
@connection_options
def command(form: str, language: Language, **connection: Any) -> None:
    """End a runtime's protective state, as a maintainer. Exits with 1 if that is refused.

    The password is taken from ROUTELOCK_PASSWORD, or else asked for.
    """
    with connected(**connection) as client:
        reply = recover(client, language)
    report(reply, _DONE[language], form, language)
