import os
import secrets
from pathlib import Path

import click

from interlocking.design import open_design
from plc_io.opcua_common import LinkError, Login, is_loopback
from routelock.options import station_argument
from routelock.running import link_errors, until_stopped
from test_benches.serving import USER, StationServer
from test_benches.simulation import Simulation


@click.command()
@station_argument
@click.option("--endpoint", metavar="URL", default="opc.tcp://127.0.0.1:4840", show_default=True)
@click.option("--insecure", is_flag=True, help="No encryption and no login; only on loopback.")
@click.option(
    "--period", type=click.IntRange(10, 100), default=100, show_default=True, help="The scan's, in ms."
)
def command(station: Path, endpoint: str, insecure: bool, period: int) -> None:
    """Serve a station's logic and a simulated field over OPC UA.

    The password is taken from ROUTELOCK_PASSWORD, or else made and printed.
    """
    with link_errors(endpoint):
        if not is_loopback(endpoint) and insecure:
            raise LinkError("--insecure is allowed only on loopback")
        simulation = Simulation(open_design(station))
        simulation.cycle.period_ms = period
        given = os.environ.get("ROUTELOCK_PASSWORD")
        login = None if insecure else Login(USER, given or secrets.token_urlsafe(12))
        server = StationServer(simulation, endpoint, login)
        with until_stopped():
            secret = f" (user {login.user}, password {login.password})" if login and not given else ""
            click.echo(f"{simulation.design.station.name} is served at {endpoint}{secret}")
            server.run()
