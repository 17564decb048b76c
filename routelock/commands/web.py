from contextlib import ExitStack
from pathlib import Path

import click

from engineering_web import serving
from engineering_web.accounts import passwords
from engineering_web.app import close, create_app
from engineering_web.auth import Role
from engineering_web.storage import Store
from routelock.options import PATH
from routelock.running import until_stopped
from runtime.errors import InputError, did_you_mean

_FIRST_USER = "administrator"


@click.command()
@click.option(
    "--data", "folder", type=PATH, default="routelock-web", show_default=True, help="The tool's own folder."
)
@click.option(
    "--database",
    metavar="URL",
    envvar="ROUTELOCK_DATABASE",
    help="PostgreSQL, in place of SQLite in the folder.",
)
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8080, show_default=True, help="0 takes a free one."
)
@click.option("--public-url", metavar="URL", help="Where browsers reach the HTTPS proxy in front of it.")
@click.option("--new-password", "forgetful", metavar="USER", help="Only print a new password for that user.")
def command(
    folder: Path, database: str | None, host: str, port: int, public_url: str | None, forgetful: str | None
) -> None:
    """Serve the web tool. Its first start prints an administrator's login."""
    with until_stopped(), ExitStack() as stack:
        if forgetful is not None:
            if not folder.is_dir():
                raise InputError("is not the web tool's folder; give that with --data", source=str(folder))
            stack.callback(close, app := create_app(folder, database))
            _new_password(app.extensions["store"], forgetful)
            return
        listener = stack.enter_context(serving.listen(host, port))
        stack.callback(close, app := create_app(folder, database, **serving.settings(listener, public_url)))
        store: Store = app.extensions["store"]
        lines = [f"Web tool: {public_url or serving.address(listener)}"]
        if not store.users():
            store.add_user(
                _FIRST_USER, [Role.ADMINISTRATOR], passwords.hashed(password := passwords.generate())
            )
            lines += ["This login is shown only once:", f"  {_FIRST_USER}  {password}"]
        click.echo("\n".join(lines))
        if not serving.is_loopback(listener) and not app.config["SESSION_COOKIE_SECURE"]:
            click.echo(
                "Passwords cross the network in the clear: use an HTTPS proxy, and --public-url.", err=True
            )
        serving.serve(app, listener)


def _new_password(store: Store, name: str) -> None:
    if name not in (names := [user.name for user in store.users()]):
        raise InputError(f"there is no user {name}{did_you_mean(name, names)}")
    click.echo(passwords.reset(store, name))
    store.audit("routelock web", "reset a password", name)
