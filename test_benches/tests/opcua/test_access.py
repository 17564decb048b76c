import asyncio

import pytest
from asyncua import Client, ua

import projects
from plc_io.opcua_client import StationClient
from plc_io.opcua_common import Login, LoginError
from test_benches.serving import SimulatorProcess


@pytest.fixture(scope="module")
def station():
    with SimulatorProcess(projects.BEREZOVKA) as simulator:
        yield simulator


def test_only_the_right_user_and_password_are_admitted(station):
    user, password = station.login
    with StationClient(station.endpoint, station.login) as client:
        assert client.read("Runtime/Station") == "Берёзовка"
    for login in (None, Login(user, "wrong"), Login(user, "пароль"), Login("admin", password)):
        with pytest.raises(LoginError):
            StationClient(station.endpoint, login)


def test_the_right_password_is_refused_on_a_plain_channel(station, monkeypatch):
    monkeypatch.setattr(Client, "find_endpoint", staticmethod(lambda endpoints, *_: endpoints[0]))

    async def log_in():
        client = Client(station.endpoint, timeout=30)
        client.set_user(station.login.user)
        client.set_password(station.login.password)
        async with client:
            pass

    with pytest.raises(ua.uaerrors.BadUserAccessDenied):
        asyncio.run(log_in())


def test_session_tokens_are_long_random_strings(station, monkeypatch):
    monkeypatch.setattr(Client, "find_endpoint", staticmethod(lambda endpoints, *_: endpoints[0]))

    async def token():
        client = Client(station.endpoint, timeout=30)
        await client.connect_sessionless()
        session = await client.create_session()
        await client.disconnect()
        return session.AuthenticationToken.Identifier

    first, second = asyncio.run(token()), asyncio.run(token())
    assert len(first) == 32 and first != second


@pytest.mark.covers("S4.5.2-two-step")
def test_a_scenario_tells_people_apart_behind_a_login(routelock, station, tmp_path, monkeypatch):
    (path := tmp_path / "s.scenario").write_text(
        "case two people\nroute Н 1П\nrelease НП\nrefuse as other confirm\nconfirm\n", "utf-8"
    )
    run = ("test", projects.BEREZOVKA, path, "--endpoint", station.endpoint)
    assert "needs a login; check ROUTELOCK_PASSWORD" in routelock(*run).stderr
    monkeypatch.setenv("ROUTELOCK_PASSWORD", station.login.password)
    assert routelock(*run).stdout.splitlines()[-1] == "1 of 1 cases passed"
