"""What the commands that serve or use a link share."""

import os
import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from plc_io.opcua_common import LinkError, Login
from runtime.errors import InputError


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


def login_from_environment() -> Login | None:
    """With ROUTELOCK_PASSWORD set, the link to an endpoint is encrypted and logs in."""
    from test_benches.serving import USER  # which a runtime in service must not load

    password = os.environ.get("ROUTELOCK_PASSWORD")
    return Login(USER, password) if password else None
