"""The files that are generated for a station."""

from typing import NamedTuple

from interlocking.field_io import scl
from interlocking.table.render import csv_text
from runtime.configuration import Configuration


class Wire(NamedTuple):
    """A row of the I/O list."""

    tag: str
    direction: str
    type: str
    variable: str
    station: str
    address: str


def wires(configuration: Configuration) -> list[Wire]:
    return [
        Wire(tag.id, tag.direction, tag.type, tag.variable, name, str(unit.wires[tag.id]))
        for tag in configuration.tags
        for name, unit in configuration.io.stations.items()
        if tag.id in unit.wires
    ]


def generated(configuration: Configuration) -> dict[str, str]:
    """The logic, the I/O list and the program of each S7 I/O station, by file name."""
    return {
        "station.st": configuration.source,
        "io.csv": csv_text([Wire._fields, *wires(configuration)]),
        # The byte-order mark tells a Windows tool that the names in the comments are UTF-8.
        **{f"io-{name}.scl": "\ufeff" + text for name, text in scl.sources(configuration).items()},
    }
