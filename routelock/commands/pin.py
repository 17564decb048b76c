from pathlib import Path

import click

from interlocking.field_io.pinning import pin
from routelock.options import echo_json, format_option, station_argument
from runtime.files import decode, read_bytes, write_file

_MARKED = ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be", "utf-8")


@click.command()
@station_argument
@format_option()
def command(station: Path, form: str) -> None:
    """Write the automatic I/O addresses into a station file, so that no edit moves them."""
    data = read_bytes(station)
    text, count = pin(decode(data, str(station)), str(station))
    if count:
        # The file keeps its encoding, its byte-order mark and its line ends.
        marked = next((name for name in _MARKED if data.startswith("\ufeff".encode(name))), None)
        if "\r\n".encode(marked or "utf-8") in data:
            text = text.replace("\n", "\r\n")
        write_file(station, ("\ufeff" + text).encode(marked) if marked else text)
    if form == "json":
        echo_json({"pinned": count})
    else:
        click.echo(f"{station}: addresses pinned: {count}")
