"""What the commands that serve or use a link share."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from plc_io.opcua_common import LinkError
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
