from pathlib import Path

import click

from routelock.options import PATH, echo_json, format_option
from routelock.signing import passphrase
from runtime.signing import keys
from runtime.signing.rules import SIGNATURES, Role


@click.command()
@click.option("--role", type=click.Choice(list(SIGNATURES)), required=True, help="What the key signs as.")
@click.option("-o", "--output", "name", metavar="NAME", type=PATH, required=True, help="Its files' name.")
@format_option()
def command(role: Role, name: Path, form: str) -> None:
    """Make a signing key: NAME.key and NAME.pub.

    The passphrase comes from ROUTELOCK_PASSPHRASE, or is asked for.
    """
    keys.free_paths(name)
    key = keys.generate(role)
    private, public = keys.save(key, name, passphrase(new=True))
    if form == "json":
        echo_json({"role": role, "id": key.public_key.id, "private": str(private), "public": str(public)})
    else:
        click.echo(f"{role}'s key {key.public_key.id}\n{private}\n{public}")
