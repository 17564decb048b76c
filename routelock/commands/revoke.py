from pathlib import Path

import click

from routelock.options import echo_json, format_option
from routelock.signing import trust_option
from runtime.errors import InputError
from runtime.signing import keys
from runtime.signing.rules import PublicKey


@click.command()
@click.argument("key")
@trust_option
@format_option()
def command(key: str, trust: Path, form: str) -> None:
    """Revoke a key in a trust folder, for good.

    KEY is a .pub file, or the id or name of a key in the folder.
    """
    found = keys.read_public(Path(key)) if key.lower().endswith(".pub") else _named(key, trust)
    mark = keys.revoke(found, trust)
    if form == "json":
        echo_json({"role": found.role, "id": found.id, "file": str(mark)})
    else:
        click.echo(f"{found.role}'s key {found.id} is revoked\n{mark}")


def _named(word: str, trust: Path) -> PublicKey:
    if (path := trust / f"{word}.pub").is_file():
        return keys.read_public(path)
    names = keys.read_trust(trust).names
    for key in names:
        if key.id == word.lower():
            return key
    known = ", ".join(f"{name} ({key.id})" for key, name in names.items()) or "none"
    raise InputError(f"no key has the id or name {word}; its keys: {known}", source=str(trust))
