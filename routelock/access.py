"""What the commands that keep a runtime's users and certificates share."""

from pathlib import Path

import click

from routelock.options import PATH
from runtime.errors import InputError

data_option = click.option(
    "--data", type=PATH, required=True, metavar="DIR", help="The runtime's data folder."
)


def existing(data: Path) -> Path:
    """A misspelt folder must not pass for one in which there is nobody."""
    if not data.is_dir():
        raise InputError("there is no such data folder", source=str(data))
    return data
