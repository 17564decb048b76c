from pathlib import Path

import click

from plc_io.opcua_common import LinkError
from plc_io.opcua_identity import Identity
from routelock.access import data_option, existing
from routelock.options import PATH, echo_json, format_option
from runtime.access.folder import AccessFolder
from runtime.access.trust import MAX_CERTIFICATE_BYTES, TrustList
from runtime.errors import InputError
from runtime.files import read_bytes, write_file


def _show(fingerprint: str, form: str) -> None:
    if form == "json":
        echo_json({"fingerprint": fingerprint})
    else:
        click.echo(fingerprint)


@click.group()
def command() -> None:
    """Keep the OPC UA client certificates that a runtime trusts. Changes hold at once.

    A certificate is named by its SHA-256 fingerprint, or by at least the first 16 digits of that.
    """


@command.command("list")
@data_option
@format_option()
def list_(data: Path, form: str) -> None:
    """List the trusted certificates, and those that were lately rejected."""
    entries = TrustList(existing(data)).entries()
    if form == "json":
        rows = [
            each._asdict() | {"expires": each.expires.isoformat(), "since": each.since.isoformat()}
            for each in entries
        ]
        echo_json({"certificates": rows})
        return
    for state, fingerprint, subject, expires, since in entries:
        click.echo(f"{state:8}  {fingerprint}")
        click.echo(f"{'':8}  since {since:%Y-%m-%d %H:%M} UTC, expires {expires:%Y-%m-%d}, {subject}")
    if not entries:
        click.echo("there is no certificate yet", err=True)


@command.command()
@click.argument("file", type=PATH)
@data_option
@format_option()
def add(file: Path, data: Path, form: str) -> None:
    """Trust the certificate in a DER or PEM file."""
    _show(TrustList(data).add(read_bytes(file, MAX_CERTIFICATE_BYTES), str(file)), form)


@command.command()
@click.argument("fingerprint")
@data_option
@format_option()
def accept(fingerprint: str, data: Path, form: str) -> None:
    """Trust a certificate that was rejected. Take its fingerprint from the client's owner."""
    _show(TrustList(existing(data)).accept(fingerprint), form)


@command.command()
@click.argument("fingerprint")
@data_option
@format_option()
def remove(fingerprint: str, data: Path, form: str) -> None:
    """Stop trusting a certificate, and end its sessions."""
    _show(TrustList(existing(data)).remove(fingerprint), form)


@command.command()
@data_option
@click.option("-o", "--output", type=PATH, help="Also write the certificate to this file, in DER.")
@format_option()
def server(data: Path, output: Path | None, form: str) -> None:
    """Print the fingerprint of the runtime's own certificate, for clients to pin."""
    identity = AccessFolder(existing(data)).identity()
    if output is not None:
        write_file(output, identity.certificate)
    _show(identity.fingerprint, form)


@command.command()
@click.argument("folder", type=PATH)
@format_option()
def client(folder: Path, form: str) -> None:
    """Make a client's key and certificate in FOLDER, unless they are there, and print the fingerprint."""
    try:
        _show(Identity.kept_in(folder).fingerprint, form)
    except LinkError as error:
        raise InputError(str(error)) from None
