"""A pytest plug-in for testers' own cases. This module's `station` fixture is public."""

from collections.abc import Iterator
from typing import Any

import pytest

__all__ = ["Station"]


class Station:
    """A simulated station, freshly reset. Its clock moves only by `wait`."""

    def __init__(self, client: Any) -> None:
        self._client = client

    def command(self, text: str) -> tuple[bool, str]:
        """Whether the command is accepted, and the reason."""
        accepted, reason = self._client.call("Control/Command", text)
        return accepted, reason

    def field(self, text: str) -> None:
        accepted, reason = self._client.call("Field/Command", text)
        if not accepted:
            pytest.fail(f"{text}: {reason}")

    def wait(self, seconds: float) -> None:
        self.field(f"wait {seconds}")

    def __getitem__(self, node: str) -> object:
        """The value of a node such as `Signal/Н/Aspect`."""
        return self._client.read(node)


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption(
        "--routelock-endpoint", metavar="URL", help="the simulated station for the `station` fixture"
    )


@pytest.fixture(scope="session")
def _routelock_station(request: pytest.FixtureRequest) -> Iterator[Station]:
    # Imported here, because pytest loads this module in every run.
    from plc_io.opcua_client import StationClient
    from routelock.running import login_from_environment

    endpoint = request.config.getoption("--routelock-endpoint")
    if endpoint is None:
        pytest.fail("the `station` fixture needs --routelock-endpoint URL", pytrace=False)
    with StationClient(endpoint, login_from_environment()) as client:
        served = Station(client)
        served.field("pause")
        yield served
        served.field("resume")


@pytest.fixture
def station(_routelock_station: Station) -> Station:
    _routelock_station.field("reset")
    return _routelock_station
