from pathlib import Path

import click

from routelock.options import PATH, echo_json, format_option, language_option
from routelock.signing import bundle_argument, facts, passphrase, refusals, summary
from runtime.configuration import Language
from runtime.errors import InputError
from runtime.files import write_file
from runtime.signing import keys, rules
from runtime.signing.disk import read_bundle
from runtime.signing.refusals import ROLE_NAMES

_SIGNED = {"en": "signed: {}, key {}", "ru": "подписано: {}, ключ {}"}
_REPLACES = {
    "en": "this takes the place of the signature by key {}",
    "ru": "эта подпись заменит подпись ключа {}",
}


@click.command()
@bundle_argument
@click.option("--key", "key_file", metavar="FILE", type=PATH, required=True, help="The private key.")
@format_option()
@language_option
def command(path: Path, key_file: Path, form: str, language: Language) -> None:
    """Show what a bundle holds, and sign it in the key's role.

    The passphrase comes from ROUTELOCK_PASSPHRASE, or is asked for.
    """
    locked = keys.read_private(key_file)
    with refusals(path, "signed", form, language):
        bundle = rules.inspect(read_bundle(path))
        click.echo(summary(bundle, language), err=form == "json")
        earlier = rules.claimed_key(bundle, locked.role)
        if earlier is not None and earlier != locked.key:
            click.echo(_REPLACES[language].format(earlier.id), err=True)
        signed = rules.sign(bundle, locked.unlock(passphrase(new=False)))
        if read_bundle(path) != bundle.data:
            raise InputError("was changed since it was shown; sign it again", source=str(path))
    write_file(path, signed)
    if form == "json":
        echo_json({"file": str(path), "signed": True, **facts(bundle), "role": locked.role, "id": locked.id})
    else:
        click.echo(_SIGNED[language].format(ROLE_NAMES[locked.role][language], locked.id))
