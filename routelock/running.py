"""What the commands that serve or use a link share."""

import os
import signal
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

from interlocking.design import Design
from plc_io.opcua_common import LinkError, Login
from runtime.configuration import Configuration
from runtime.errors import InputError
from test_benches.scenarios.over_opcua import OpcUaTarget
from test_benches.scenarios.target import Target, VirtualTarget
from test_benches.serving import USER
from test_benches.simulation import Simulation


@contextmanager
def link_errors(endpoint: str) -> Iterator[None]:
    try:
        yield
    except LinkError as error:
        raise InputError(str(error), source=endpoint) from None


@contextmanager
def until_stopped() -> Iterator[None]:
    """Ctrl-C and SIGTERM both end the block quietly, after its clean-up."""
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with suppress(KeyboardInterrupt):
        yield


@contextmanager
def open_target(design: Design, configuration: Configuration, endpoint: str | None) -> Iterator[Target]:
    if endpoint is None:
        yield VirtualTarget(Simulation(design, configuration))
        return
    with link_errors(endpoint), ExitStack() as stack:
        yield OpcUaTarget(stack, endpoint, login_from_environment(), configuration)


def login_from_environment() -> Login | None:
    """With ROUTELOCK_PASSWORD set, the link to an endpoint is encrypted and logs in."""
    password = os.environ.get("ROUTELOCK_PASSWORD")
    return Login(USER, password) if password else None
