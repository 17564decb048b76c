"""What the commands that call a runtime in service share."""

import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TypeVar

import click

from plc_io.opcua_client import StationClient
from plc_io.opcua_common import Login, host_of, is_loopback
from plc_io.opcua_identity import Identity
from routelock.options import PATH, echo_json, format_option, language_option
from routelock.running import link_errors
from runtime.configuration import Language
from runtime.errors import InputError
from runtime.mailbox import Reply

ENDPOINT = "opc.tcp://127.0.0.1:4840"
_PASSWORD = "ROUTELOCK_PASSWORD"
_Command = TypeVar("_Command", bound=Callable[..., Any])


def connection_options(command: _Command) -> _Command:
    for option in (
        language_option,
        format_option(),
        click.option("--pin", metavar="FINGERPRINT", help="The server's certificate; needed off loopback."),
        click.option(
            "--identity",
            metavar="DIR",
            type=PATH,
            help="This client's key and certificate, made at first use; by default in the user's settings.",
        ),
        click.option("--user", metavar="NAME", required=True),
        click.option("--endpoint", metavar="URL", default=ENDPOINT, show_default=True),
    ):
        command = option(command)
    return command


@contextmanager
def connected(endpoint: str, user: str, identity: Path | None, pin: str | None) -> Iterator[StationClient]:
    with link_errors(endpoint):
        if pin is None and not is_loopback(endpoint):
            raise InputError(
                f"give --pin, which `routelock trust server` prints at {host_of(endpoint)}, "
                "so that the password goes to no other server"
            )
        ours = Identity.kept_in(identity or Path(click.get_app_dir("routelock")) / "client")
        with StationClient(endpoint, Login(user, _password()), identity=ours, pin=pin) as client:
            yield client


def report(reply: Reply, done: str, form: str, language: Language) -> None:
    """A refusal is the command's result, with exit status 1."""
    if form == "json":
        echo_json(reply._asdict())
    elif reply.accepted:
        click.echo(f"{done}: {reply.reason}" if reply.reason else done)
    else:
        click.echo(f"{'отказ' if language == 'ru' else 'refused'}: {reply.reason} [{reply.code}]")
    if not reply.accepted:
        raise SystemExit(1)


def _password() -> str:
    try:
        return os.environ.get(_PASSWORD) or str(click.prompt("Password", hide_input=True, err=True))
    except click.Abort:
        raise InputError(f"no password was given; type it, or set {_PASSWORD}") from None
