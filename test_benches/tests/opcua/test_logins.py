"""What a runtime in service allows and refuses, over real sockets."""

import asyncio
import socket
import struct
from contextlib import ExitStack, suppress
from urllib.parse import urlsplit

import pytest
from asyncua import ua
from asyncua.client.ua_client import UaClient

from plc_io.opcua_access import MAX_CONNECTIONS
from plc_io.opcua_client import StationClient
from plc_io.opcua_common import HEARTBEAT, LinkError, LoginError
from plc_io.opcua_gate import MAX_REPORTS, Door, Role, Visitor
from plc_io.opcua_identity import Identity
from runtime.access.users import MAX_FAILURES

pytestmark = pytest.mark.covers("S4.7.6-access")


@pytest.mark.parametrize("role", [role for role in Role if role != Role.DELEGATE])
def test_each_role_reads_and_may_do_only_its_own(plant, eventually, role):
    needs = {
        Role.OPERATOR: [("Control/Command", "block signal Н"), ("Control/BlockSignal", "Ч")],
        Role.ENGINEER: [("Runtime/Deploy", b"zip"), ("Runtime/Upload", "Runtime/Deploy", 1, 0, b"z")],
        Role.MAINTAINER: [("Runtime/Recover", "mended")] if role != Role.MAINTAINER else [],
    }
    with plant.client(role.value) as client:
        for needed, calls in needs.items():
            for call in calls:
                if needed == role:
                    client.call(*call)
                else:
                    with pytest.raises(LinkError, match="BadUserAccessDenied"):
                        client.call(*call)
        assert client.read_all("Signal/Н/Blocked", "Signal/Ч/Blocked") == [role == Role.OPERATOR] * 2
    assert eventually(lambda: plant.seen("denied", role))
    login = plant.seen("login", role)[0]
    assert login.certificate == plant.identity.fingerprint and login.peer.startswith("127.0.0.1:")


def test_an_anonymous_client_is_refused_even_with_a_trusted_certificate(plant, eventually):
    async def enter():
        async with plant.session(None):
            pass

    with pytest.raises(LoginError, match="needs a login"):
        StationClient(plant.endpoint)
    with pytest.raises(ua.uaerrors.BadIdentityTokenRejected):
        asyncio.run(enter())
    assert eventually(lambda: plant.seen("refused", ""))


def test_a_certificate_is_set_aside_then_trusted_then_withdrawn(routelock, plant, eventually):
    new = Identity.fresh()
    with pytest.raises(LoginError, match=f"does not trust the certificate {new.fingerprint}"):
        plant.client("operator", identity=new)
    assert f"rejected  {new.fingerprint}" in routelock("trust", "list", "--data", plant.data).stdout
    assert routelock("trust", "accept", new.fingerprint, "--data", plant.data).exit_code == 0
    with plant.client("operator", identity=new) as client:
        assert client.call("Control/BlockSignal", "Н")[0]
        routelock("trust", "remove", new.fingerprint, "--data", plant.data)
        with pytest.raises(LinkError):
            client.call("Control/UnblockSignal", "Н")
    assert eventually(lambda: plant.seen("untrusted", "operator"))


def test_declaring_a_trusted_certificate_does_not_make_up_for_the_channel_s(plant, monkeypatch):
    create = UaClient.create_session

    def declare(self, parameters):
        parameters.ClientCertificate = plant.identity.certificate
        return create(self, parameters)

    monkeypatch.setattr(UaClient, "create_session", declare)
    with pytest.raises(LoginError, match="does not trust"):
        plant.client("operator", identity=Identity.fresh())


def test_a_pinned_client_logs_in_to_no_other_server(plant):
    with plant.client("viewer", pin=plant.gate.identity().fingerprint.upper()) as client:
        assert client.read("Runtime/Station") == "Берёзовка"
    with pytest.raises(LoginError, match=f"certificate is {plant.gate.identity().fingerprint}, not"):
        plant.client("viewer", pin=plant.identity.fingerprint)


def test_a_lock_out_bars_new_logins_until_it_is_lifted(routelock, plant, eventually):
    plant.add("duty", Role.OPERATOR)
    with plant.client("duty") as on_duty:
        for password in [*["guess"] * MAX_FAILURES, plant.password]:
            with pytest.raises(LoginError, match="refuses the login"):
                plant.client("duty", password=password)
        assert on_duty.call("Control/BlockSignal", "Н")[0]
    assert eventually(lambda: len(plant.seen("locked_out", "duty")) == 1)
    assert "(locked out)" in routelock("user", "list", "--data", plant.data).stdout
    routelock("user", "unlock", "duty", "--data", plant.data)
    plant.client("duty").close()


def test_changes_to_a_user_reach_open_sessions(plant, eventually):
    plant.add("relief", Role.VIEWER)
    with plant.client("relief") as client:
        plant.gate.users.set_roles("relief", [Role.OPERATOR, Role.ENGINEER])
        assert client.call("Control/BlockSignal", "Н")[0] and client.upload("Runtime/Deploy", b"zip")
        plant.gate.users.set_roles("relief", [Role.VIEWER])
        with pytest.raises(LinkError, match="BadUserAccessDenied"):
            client.call("Control/UnblockSignal", "Н")
        plant.gate.users.set_password("relief", "another one")
        with pytest.raises(LinkError):
            client.read(HEARTBEAT)
    with plant.client("relief", password="another one") as client:
        assert eventually(lambda: client.fresh)
        plant.events.clear()
        plant.gate.users.remove("relief")
        assert eventually(lambda: not client.fresh and plant.seen("revoked", "relief"))
    with pytest.raises(LoginError, match="refuses the login"):
        plant.client("relief", password="another one")


def test_a_viewer_cannot_end_an_operator_s_subscription(plant):
    async def attempt():
        async with plant.session("operator") as operator, plant.session("viewer") as viewer:
            number = (await operator.create_subscription(50, object())).subscription_id
            with pytest.raises(ua.uaerrors.BadSubscriptionIdInvalid):
                await viewer.uaclient.delete_subscriptions([number])
            assert (await operator.uaclient.delete_subscriptions([number]))[0].is_good()

    asyncio.run(attempt())


def test_an_operator_logs_in_and_commands_while_many_bad_logins_wait(plant):
    async def refused():
        with pytest.raises(ua.uaerrors.BadUserAccessDenied):
            async with plant.session("nobody"):
                pass

    async def crowd():
        logins = [asyncio.create_task(refused()) for _ in range(10)]
        await asyncio.wait(logins, return_when=asyncio.FIRST_COMPLETED)
        async with plant.session("operator") as operator:
            assert (await operator.node("Control").call_method("2:BlockSignal", "Н"))[0]
            assert sum(not login.done() for login in logins) > 1
        await asyncio.gather(*logins)

    asyncio.run(crowd())


def test_idle_connections_keep_nobody_out_and_an_oversized_chunk_is_not_gathered(plant):
    address = ("127.0.0.1", urlsplit(plant.endpoint).port)
    with ExitStack() as stack:
        for _ in range(MAX_CONNECTIONS):
            last = stack.enter_context(socket.create_connection(address, 20))
        plant.client("viewer").close()
        with suppress(ConnectionError):
            last.sendall(b"HELF" + struct.pack("<I", 2**30) + bytes(200_000))
            assert last.recv(1) == b""


def test_a_flood_of_refusals_is_counted_but_logins_and_lock_outs_are_always_told():
    async def flood():
        door = Door(None, (events := []).append)
        for kind in [*["refused"] * (MAX_REPORTS + 7), "locked_out", "login"]:
            door.report(kind, Visitor("a\x1b" + "b" * 1000, "127.0.0.1:1", b""))
        door.sum_up()
        return events

    events = asyncio.run(flood())
    assert [event.kind for event in events] == [
        *["refused"] * MAX_REPORTS,
        "locked_out",
        "login",
        "unreported",
    ]
    assert (events[0].user, events[-1].detail) == ("a?" + "b" * 62, "7 more refusals")
