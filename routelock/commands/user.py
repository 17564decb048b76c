import os
from pathlib import Path

import click

from plc_io.opcua_gate import Role
from routelock.access import data_option, existing
from routelock.options import echo_json, format_option
from runtime.access.users import Failures, Users
from runtime.configuration import STATION_DESK

_name = click.argument("name")
_roles = click.option(
    "--role",
    "roles",
    type=click.Choice([role.value for role in Role]),
    multiple=True,
    required=True,
    help="May be given several times.",
)
_posts = click.option(
    "--post",
    "posts",
    multiple=True,
    help="A post to command at: its name, `station` for the station operator's desk, or * for all. "
    "May be given several times. Without it, only the station operator's desk.",
)


def _password() -> str:
    given = os.environ.get("ROUTELOCK_PASSWORD")
    return given or str(click.prompt("Password", hide_input=True, confirmation_prompt=True, err=True))


@click.group()
def command() -> None:
    """Keep the users of a runtime. Changes hold at once, for open sessions too.

    A viewer reads, an operator commands, a maintainer ends the protective state and an engineer deploys.
    A delegate is a program that uses its other roles for people whom it names.
    """


@command.command()
@_name
@_roles
@_posts
@data_option
def add(name: str, roles: tuple[str, ...], posts: tuple[str, ...], data: Path) -> None:
    """Add a user. The password is taken from ROUTELOCK_PASSWORD, or else asked for."""
    Users(data).add(name, map(Role, roles), _password(), posts)
    click.echo(f"{name} is added", err=True)


@command.command()
@_name
@data_option
def remove(name: str, data: Path) -> None:
    """Remove a user, whose sessions end."""
    Users(existing(data)).remove(name)
    click.echo(f"{name} is removed", err=True)


@command.command("list")
@data_option
@format_option()
def list_(data: Path, form: str) -> None:
    """List the users, with their roles and whether they are locked out."""
    users, failures = Users(existing(data)).read(), Failures(data)
    if form == "json":
        rows = [
            {"name": name, "roles": u.roles, "posts": u.posts, "locked": failures.locked(u)}
            for name, u in users.items()
        ]
        echo_json({"users": rows})
        return
    for name, user in users.items():
        locked = "  (locked out)" if failures.locked(user) else ""
        posts = f"  at {', '.join(user.posts)}" if user.posts else ""
        click.echo(f"{name:{max(map(len, users))}}  {', '.join(user.roles)}{posts}{locked}")
    if not users:
        click.echo("there is no user yet", err=True)


@command.command()
@_name
@data_option
def unlock(name: str, data: Path) -> None:
    """End a user's lock-out, and forget the failed logins."""
    Users(existing(data)).unlock(name)
    click.echo(f"{name} may log in", err=True)


@command.command()
@_name
@data_option
def password(name: str, data: Path) -> None:
    """Give a user a new password, and end the sessions that used the old one."""
    Users(existing(data)).set_password(name, _password())
    click.echo(f"{name} has a new password", err=True)


@command.command("roles")
@_name
@_roles
@data_option
def set_roles(name: str, roles: tuple[str, ...], data: Path) -> None:
    """Replace a user's roles."""
    Users(existing(data)).set_roles(name, map(Role, roles))
    click.echo(f"{name} is now {', '.join(roles)}", err=True)


@command.command("posts")
@_name
@_posts
@data_option
def set_posts(name: str, posts: tuple[str, ...], data: Path) -> None:
    """Replace the posts at which a user commands."""
    Users(existing(data)).set_posts(name, posts)
    click.echo(f"{name} now commands at {', '.join(posts) or STATION_DESK}", err=True)
