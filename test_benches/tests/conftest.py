from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from routelock.cli import cli

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=50)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def outside_data():
    """Other people's files, which are read in place and never copied into the project."""
    folder = Path(__file__).parents[3] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the third-party data folder is not beside the checkout")
    return folder


@pytest.fixture
def routelock():
    """Runs the command line in this process; a traceback fails the test."""
    return lambda *args: CliRunner().invoke(cli, [str(arg) for arg in args], catch_exceptions=False)
