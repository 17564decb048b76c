import os
import secrets
import signal
import threading
from contextlib import closing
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
@click.option("--attached", is_flag=True, hidden=True, help="Stop when standard input ends.")
def command(station: Path, endpoint: str, insecure: bool, period: int, attached: bool) -> None:
    """Serve a station's logic and a simulated field over OPC UA.

    The password is taken from ROUTELOCK_PASSWORD, or else made and printed.
    """
    with until_stopped(), link_errors(endpoint):
        if attached:
            threading.Thread(target=_stop_with_input, daemon=True).start()
        if not is_loopback(endpoint) and insecure:
            raise LinkError("--insecure is allowed only on loopback")
        simulation = Simulation(open_design(station))
        simulation.cycle.period_ms = period
        given = os.environ.get("ROUTELOCK_PASSWORD")
        login = None if insecure else Login(USER, given or secrets.token_urlsafe(12))
        with closing(StationServer(simulation, endpoint, login)) as server:
            secret = f" (user {login.user}, password {login.password})" if login and not given else ""
            click.echo(f"{simulation.design.station.name} is served at {endpoint}{secret}")
            server.run()


def _stop_with_input() -> None:
    os.read(0, 1)
    signal.raise_signal(signal.SIGTERM)
