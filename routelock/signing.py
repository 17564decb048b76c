"""What the commands for keys and bundles share."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from routelock.options import PATH, echo_json
from runtime.configuration import Language
from runtime.errors import InputError
from runtime.signing.refusals import Refusal, printable
from runtime.signing.rules import Bundle

_PASSPHRASE = "ROUTELOCK_PASSPHRASE"
_SUMMARY = {
    "en": "station {station}, serial {serial}\ndigest {digest}\n"
    "properties proved: {proved} of {properties}; acceptance cases passed: {passed} of {cases}",
    "ru": "станция {station}, номер пакета {serial}\nхеш {digest}\n"
    "доказано свойств: {proved} из {properties}; пройдено испытаний: {passed} из {cases}",
}

bundle_argument = click.argument("path", metavar="BUNDLE", type=PATH)
trust_option = click.option("--trust", metavar="DIR", type=PATH, required=True, help="Folder of .pub files.")


def passphrase(*, new: bool) -> str:
    if _PASSPHRASE in os.environ:
        return os.environ[_PASSPHRASE]
    try:
        return str(click.prompt("Passphrase", hide_input=True, confirmation_prompt=new, err=True))
    except click.Abort:
        raise InputError(f"no passphrase was given; type it, or set {_PASSPHRASE}") from None


def facts(bundle: Bundle) -> dict[str, object]:
    return {
        "station": bundle.station,
        "serial": bundle.serial,
        "digest": bundle.digest,
        "members": bundle.hashes,
        "evidence": bundle.evidence.counts,
    }


def summary(bundle: Bundle, language: Language) -> str:
    head = _SUMMARY[language].format(
        station=printable(bundle.station),
        serial=bundle.serial,
        digest=bundle.digest,
        **bundle.evidence.counts,
    )
    return "\n".join([head, *(f"{digest}  {name}" for name, digest in bundle.hashes.items())])


@contextmanager
def refusals(path: Path, verdict: str, form: str, language: Language) -> Iterator[None]:
    """A refusal is the command's result, with exit status 1. In JSON, the key `verdict` is then false."""
    try:
        yield
    except Refusal as refusal:
        reason = refusal.text[language]
        if form == "json":
            echo_json({"file": str(path), verdict: False, "code": refusal.code, "reason": reason})
        else:
            click.echo(f"{path}: {'отказ' if language == 'ru' else 'refused'}: {reason} [{refusal.code}]")
        raise SystemExit(1) from None
