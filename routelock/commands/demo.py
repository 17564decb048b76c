import logging
import os
import socket
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory

import click
import waitress

import projects
from engineering_web.app import create_app
from engineering_web.post import Post
from interlocking.design import open_design
from interlocking.railml import read_railml
from interlocking.station import file
from routelock.options import PATH
from routelock.running import link_errors, until_stopped
from runtime.errors import InputError
from runtime.files import read_bytes, write_file
from test_benches.serving import SimulatorProcess


@click.command()
@click.argument("station", type=PATH, default=projects.BEREZOVKA)
@click.option(
    "--port", type=click.IntRange(0, 65535), default=8080, show_default=True, help="0 takes a free one."
)
@click.option("--data", "folder", type=PATH, help="Keep the session key and an imported station here.")
def command(station: Path, port: int, folder: Path | None) -> None:
    """Run a station, or a railML file, with a simulated field behind S7 and the operator's panel."""
    with until_stopped(), link_errors("simulator"), ExitStack() as stack:
        folder = folder or Path(stack.enter_context(TemporaryDirectory()))
        if station.suffix.lower() in (".railml", ".xml"):
            imported = read_railml(read_bytes(station), str(station))
            click.echo(f"Imported with {len(imported.notes)} notes; `routelock import` lists them.", err=True)
            station = folder / "imported" / f"{station.stem}.yaml"
            write_file(station, file.dump(imported.station))
        design = open_design(station)
        try:
            listener = stack.enter_context(socket.create_server(("127.0.0.1", port)))
        except OSError as error:
            raise InputError(
                f"port {port} cannot be used ({os.strerror(error.errno or 0)}); give another with --port"
            ) from None
        simulator = stack.enter_context(SimulatorProcess(station, field="s7"))
        post = Post(design, simulator.endpoint, simulator.login)
        stack.callback(post.close)
        app = create_app(post, folder)
        port = listener.getsockname()[1]
        # Browsers share cookies between ports, and two demos must not end each other's sessions.
        app.config["SESSION_COOKIE_NAME"] = f"routelock-{port}"
        assert simulator.login is not None
        click.echo(f"Panel:  http://127.0.0.1:{port}/")
        click.echo(
            f"OPC UA: {simulator.endpoint} (user {simulator.login.user}, password {simulator.login.password})"
        )
        # It would warn of every request that waits a moment for a thread.
        logging.getLogger("waitress.queue").setLevel(logging.ERROR)
        waitress.serve(app, sockets=[listener], threads=8, max_request_body_size=100_000)
