import pytest

import projects
from interlocking.design import Design
from interlocking.logic import configure
from interlocking.station import file

TWO_STATIONS = """
io:
  stations:
    west:
      endpoint: s7://127.0.0.1:1102
      sections: [НП, 1СП]
      points: [1]
      signals: [Н]
    east: {endpoint: opc.tcp://127.0.0.1:4841}  # serves the rest
"""


@pytest.fixture(scope="session")
def two_stations():
    """The text of Berezovka with two I/O stations, and with a route indicator, which is a word."""
    text = projects.BEREZOVKA.read_text("utf-8").replace("into: НП", "into: НП, indicator: true")
    return text + TWO_STATIONS


@pytest.fixture(scope="session")
def configured():
    return lambda text: configure(Design.of(file.parse(text)))


@pytest.fixture(scope="session")
def configuration(configured, two_stations):
    return configured(two_stations)
