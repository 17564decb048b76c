import signal
import time

import pytest


@pytest.fixture
def eventually():
    def wait(condition):
        for _ in range(1200):
            if condition():
                return True
            time.sleep(0.05)
        return False

    return wait


@pytest.fixture(autouse=True)
def _own_environment(monkeypatch):
    """`simulate`, run in this process, takes over SIGTERM."""
    monkeypatch.delenv("ROUTELOCK_PASSWORD", raising=False)
    handler = signal.getsignal(signal.SIGTERM)
    yield
    signal.signal(signal.SIGTERM, handler)
