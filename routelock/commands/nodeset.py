from pathlib import Path

import click

from interlocking.design import open_design
from interlocking.logic import configure
from plc_io.opcua_space import nodeset
from routelock.options import PATH, station_argument
from runtime.controller import Controller
from runtime.files import write_file
from runtime.service.nodes import space_of


@click.command()
@station_argument
@click.option("-o", "--output", type=PATH, required=True, metavar="FILE.xml")
def command(station: Path, output: Path) -> None:
    """Write a station's OPC UA variables and methods as a NodeSet2 file."""
    write_file(output, nodeset(space_of(Controller(configure(open_design(station))))))
    click.echo(output)
