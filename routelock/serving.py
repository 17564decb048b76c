"""What the commands that serve a simulation share."""

import os
import secrets
import signal
import threading
from collections.abc import Callable
from typing import Any, TypeVar

import click

from plc_io.opcua_common import LinkError, Login, is_loopback
from routelock.running import login_from_environment
from test_benches.serving import USER

_Command = TypeVar("_Command", bound=Callable[..., Any])


def server_options(endpoint: str) -> Callable[[_Command], _Command]:
    where = click.option("--endpoint", metavar="URL", default=endpoint, show_default=True)
    insecure = click.option("--insecure", is_flag=True, help="No encryption and no login; only on loopback.")
    attached = click.option("--attached", is_flag=True, hidden=True, help="Stop when standard input ends.")
    return lambda command: where(insecure(attached(command)))


def attach(wanted: bool) -> None:
    def stop_with_input() -> None:
        os.read(0, 1)
        signal.raise_signal(signal.SIGTERM)

    if wanted:
        threading.Thread(target=stop_with_input, daemon=True).start()


def login_to_serve(endpoint: str, insecure: bool) -> Login | None:
    if not is_loopback(endpoint) and insecure:
        raise LinkError("--insecure is allowed only on loopback")
    return None if insecure else login_from_environment() or Login(USER, secrets.token_urlsafe(12))


def announcement(what: str, endpoint: str, login: Login | None) -> str:
    """It tells the password only if that was made here."""
    made = login and not login_from_environment()
    secret = f" (user {login.user}, password {login.password})" if login and made else ""
    return f"{what} is served at {endpoint}{secret}"
