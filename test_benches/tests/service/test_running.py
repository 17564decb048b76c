"""One real runtime behind OPC UA, with a field behind S7. Each test finds it in service, with no route."""

import asyncio
import io
import itertools
import json
import shutil
import subprocess
import zipfile
from contextlib import closing
from datetime import UTC, datetime, timedelta
from pathlib import Path
from types import SimpleNamespace

import pytest
from asyncua import Client, ua
from asyncua.crypto.security_policies import SecurityPolicyBasic256Sha256

from interlocking.design import open_design
from interlocking.logic import configure
from plc_io.opcua_client import StationClient
from plc_io.opcua_common import MAX_UPLOAD_BYTES, NAMESPACE, UPLOAD, LinkError
from runtime import deployment
from runtime.files import write_file
from runtime.journal import Reader
from runtime.signing import archive, keys, rules
from test_benches.io_stations.process import FieldProcess
from test_benches.relay import Relay
from test_benches.runtime_process import RuntimeProcess, eventually
from test_benches.signatories import Signatories

SECTIONS = ("НУ", "1СП", "1П", "2П")


@pytest.fixture(scope="module")
def site(tmp_path_factory, halt):
    folder = tmp_path_factory.mktemp("site")
    signatories, serials = Signatories(folder / "trust"), itertools.count(3)
    with FieldProcess(halt, "s7") as field, Relay(field.endpoints["main"]) as relay:
        runtime = RuntimeProcess(folder, signatories.trust, "Разъезд", field)
        runtime.io = {"main": relay.endpoint}
        with runtime:
            waiting = runtime.command("route Н 1П").code, alarms(runtime), runtime.web.read("Runtime/Serial")
            assert waiting == ("no_bundle", {"Runtime/NoBundle"}, 0)
            assert runtime.deploy(signatories.bundle(halt, 2)).accepted
            yield SimpleNamespace(
                runtime=runtime,
                field=field,
                relay=relay,
                keys=signatories,
                serial=lambda: next(serials),
                operator=runtime.client("operator"),
            )


@pytest.fixture
def runtime(site):
    runtime = site.runtime
    eventually(lambda: runtime.web.read("Runtime/LinksHealthy"))
    if locked := [name for name in SECTIONS if runtime.web.read(f"Section/{name}/Locked")]:
        assert runtime.command(f"release {' '.join(locked)}").accepted and runtime.command("confirm").accepted
        runtime.order("skip 181")
    return runtime


def alarms(runtime):
    return {alarm["id"] for alarm in json.loads(runtime.web.read("Runtime/Alarms"))}


def entries(runtime, *kinds, last=1):
    with closing(Reader(runtime.data)) as reader:
        return list(reader.read(kinds=kinds, newest_first=True, limit=last))[::-1]


def clear_signal(site):
    assert site.runtime.command("route Н 1П").accepted
    eventually(lambda: "Signal/Н/Yellow" in site.field.view()["outputs"])


def members(bundle):
    with zipfile.ZipFile(io.BytesIO(bundle)) as zipped:
        return {name: zipped.read(name) for name in zipped.namelist()}


def session(runtime, work, user="viewer"):
    """As another maker's client would connect."""

    async def connect():
        client = Client(runtime.endpoint, timeout=30)
        client.application_uri = runtime.identity.uri
        if user:
            client.set_user(user)
            client.set_password(runtime.password)
        files = (str(runtime.client_folder / name) for name in ("certificate.der", "key.pem"))
        await client.set_security(SecurityPolicyBasic256Sha256, *files)
        async with client:
            return await work(client, await client.get_namespace_index(NAMESPACE))

    return asyncio.run(connect())


@pytest.mark.covers("S4.7.6-integrity")
def test_each_bad_bundle_is_refused_and_recorded(site, runtime, halt):
    signatories, designer = site.keys, site.keys.designer
    good = members(signatories.bundle(halt, 1000))
    both = rules.PrivateKey("checker", designer.secret)
    write_file(signatories.trust / "both.pub", keys.public_file(both.public_key))
    signatories.revoke(dismissed := signatories.new_key("checker", "dismissed"))
    configuration = configure(open_design(halt))
    twice = good | {"checker.sig": members(signatories.bundle(halt, 1000, [both]))["checker.sig"]}
    bad = [
        *(
            ("changed_member", archive.pack(good | {name: good[name] + b" "}))
            for name in ("station.yaml", "station.st", "tags.json", "configuration.json", "evidence.json")
        ),
        ("bad_signature", archive.pack(good | {"manifest.json": good["manifest.json"] + b" "})),
        ("missing_signature", signatories.bundle(halt, 1000, [designer])),
        ("same_key", archive.pack(twice)),
        ("unknown_key", signatories.bundle(halt, 1000, [designer, keys.generate("checker")])),
        ("revoked_key", signatories.bundle(halt, 1000, [designer, dismissed])),
        ("wrong_station", signatories.unexamined(configuration.model_copy(update={"name": "Пост"}), 1000)),
        ("old_serial", signatories.bundle(halt, 1)),
        ("old_serial", signatories.bundle(halt, 2)),
        ("unpacked_too_large", inflating(archive.MAX_BYTES + 1)),
        ("bad_archive", b""),
    ]
    digest = runtime.web.read("Runtime/Digest")
    for code, bundle in bad:
        reply = deployment.deploy(runtime.web, bundle, "ru")
        assert (reply.accepted, reply.code) == (False, code) and not reply.reason.isascii()
        (entry,) = entries(runtime, "command")
        assert (entry.person, entry.text, entry.value, entry.code) == ("web", "deploy", False, code)
    assert runtime.deploy(bytes(MAX_UPLOAD_BYTES + 1)).code == "too_large"
    with pytest.raises(LinkError, match="BadOutOfRange"):
        runtime.web.call(UPLOAD, deployment.DEPLOY, MAX_UPLOAD_BYTES + 1, 0, b"PK")
    assert runtime.web.read("Runtime/Digest") == digest


def inflating(size):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED, compresslevel=1) as zipped:
        zipped.writestr("station.st", bytes(size))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("statement", "cause"),
    [("nonsense := 1;", "nonsense"), ("ok := 1 / command.target = 1;", "trap")],
    ids=["does not compile", "traps"],
)
def test_the_old_bundle_stays_if_the_new_one_fails(site, runtime, halt, statement, cause):
    sound, serial = configure(open_design(halt)), runtime.web.read("Runtime/Serial")
    faulty = sound.model_copy(
        update={"source": sound.source.replace("END_PROGRAM", f"{statement}\nEND_PROGRAM")}
    )
    reply = runtime.deploy(site.keys.unexamined(faulty, 1000))
    assert reply.code == "unusable" and cause in reply.reason
    assert [path.name for path in (runtime.data / "store").glob("*.zip")] == [f"bundle-{serial}.zip"]
    clear_signal(site)


@pytest.mark.covers("S4.7.6-access")
def test_a_wrong_role_and_an_anonymous_client_are_refused_and_recorded(site, runtime, halt):
    for call in (
        lambda: deployment.deploy(site.operator, site.keys.bundle(halt, 1000)),
        lambda: deployment.recover(site.operator),
        lambda: site.operator.call("Control/Command", "release_all", person="chief"),
    ):
        with pytest.raises(LinkError, match="BadUserAccessDenied"):
            call()
    with pytest.raises(LinkError, match="needs a login"):
        StationClient(runtime.endpoint)
    with pytest.raises(ua.UaError):
        session(runtime, None, user=None)

    def told():
        texts = " ".join(entry.text for entry in entries(runtime, "login", last=6))
        return all(
            words in texts for words in ("role engineer", "role maintainer", "role delegate", "no user")
        )

    eventually(told)


@pytest.mark.covers("S4.5.2-shift", "S4.5.2-two-step")
def test_a_delegate_acts_for_people_who_are_told_apart(site, runtime):
    clear_signal(site)
    assert runtime.command("release 1СП", "дежурная 1").accepted
    assert [runtime.command("confirm", person).code for person in ("дежурная 2", None)] == [
        "other_person"
    ] * 2
    assert runtime.command("confirm", "дежурная 1").accepted
    last = entries(runtime, "request", "command", last=2)
    assert [(e.kind, e.person) for e in last] == [
        ("request", "web/дежурная 1"),
        ("command", "web/дежурная 1"),
    ]
    for name in ("", " padded", "two\nlines", "x" * 129):
        with pytest.raises(LinkError, match="BadInvalidArgument"):
            runtime.command("confirm", name)

    assert deployment.hand_over(site.operator).accepted
    assert deployment.hand_over(runtime.web, "1СП is being released", person="night").accepted
    assert runtime.web.read("Runtime/OnDuty") == "web/night"
    (entry,) = entries(runtime, "handover")
    assert (entry.person, entry.text) == ("web/night", "takes over from operator: 1СП is being released")


@pytest.mark.covers("S4.5.3.2-fresh", "S4.5.3.7")
def test_a_change_in_the_field_is_shown_recorded_and_replayed(site, runtime):
    id, began = "Section/2П/Occupied", datetime.now(UTC)
    site.field.command("occupy 2П")
    eventually(lambda: runtime.web.read(id) and entries(runtime, "change")[0].id == id)
    between = datetime.now(UTC) + timedelta(milliseconds=1)
    site.field.command("clear 2П")
    eventually(lambda: entries(runtime, "change")[0].value is False)
    runtime.order("skip 20")

    past = deployment.stretch(site.operator, between, datetime.now(UTC))
    assert past["complete"] and (past["state"][id], past["state"]["Signal/Н/Aspect"]) == (True, "red")
    assert [(e["id"], e["value"]) for e in past["entries"] if e["kind"] == "change"] == [(id, False)]
    for times in (("yesterday", "today"), ("2026-03-02", "2026-03-01")):
        with pytest.raises(LinkError, match="BadInvalidArgument"):
            site.operator.call(deployment.JOURNAL, *times)

    def history(client, index):
        return client.get_node(ua.NodeId(id, index)).read_raw_history(began, datetime.now(UTC))

    assert [data.Value.Value for data in session(runtime, history)] == [True, False]


@pytest.mark.covers("S4.5.3.2-stale", "S4.5.3.3", "S4.5.3.5")
def test_a_lost_link_is_shown_as_such_and_closes_the_signal_for_good(site, runtime):
    clear_signal(site)
    site.relay.cut()
    eventually(lambda: alarms(runtime) == {"Runtime/Link/main", "Runtime/Stale"})
    site.relay.mend()
    with pytest.raises(LinkError, match="BadNoCommunication"):
        runtime.web.read("Section/1П/Occupied")
    assert runtime.web.read("Section/1П/Locked") is True
    assert not json.loads(runtime.web.read("Runtime/Links"))["main"]["healthy"]
    eventually(lambda: not alarms(runtime))
    runtime.order("skip 30")
    eventually(lambda: "Signal/Н/Red" in site.field.view()["outputs"])
    assert runtime.web.read("Signal/Н/Aspect") == "red"


@pytest.mark.covers("S4.7.2", "S4.7.4")
def test_only_a_maintainer_ends_the_protective_state(site, runtime, routelock, monkeypatch):
    monkeypatch.setenv("ROUTELOCK_PASSWORD", runtime.password)
    assert deployment.recover(runtime.web).code == "not_protective"
    runtime.order("flip A 1")
    eventually(lambda: alarms(runtime) == {"Runtime/Protective", "Runtime/Stale"})
    eventually(lambda: not site.field.view()["outputs"])
    assert runtime.web.read("Runtime/ProtectiveCause").startswith("difference")
    assert runtime.command("route Н 1П").code == "protective"
    with pytest.raises(LinkError, match="BadNoCommunication"):
        runtime.web.read("Section/1П/Locked")

    place = ("--endpoint", runtime.endpoint, "--identity", runtime.client_folder, "--pin", runtime.pin)
    assert routelock("recover", *place, "--user", "maintainer").exit_code == 0
    assert entries(runtime, "recovery")[0].person == "maintainer"
    assert eventually(lambda: runtime.web.read("Section/1П/Locked"))


def test_a_change_over_waits_for_routes_and_keeps_blocks_and_links(
    site, runtime, halt, routelock, monkeypatch
):
    monkeypatch.setenv("ROUTELOCK_PASSWORD", runtime.password)
    serial, path = site.serial(), runtime.data.with_name("next.zip")
    path.write_bytes(site.keys.bundle(halt, serial))
    deploy = ("deploy", path, "--endpoint", runtime.endpoint, "--identity", runtime.client_folder)
    clear_signal(site)
    refused = routelock(*deploy, "--user", "engineer", "--format", "json")
    assert (refused.exit_code, json.loads(refused.stdout)["code"]) == (1, "route_set")

    for text in ("block signal Ч2", "release 1СП 1П", "confirm"):
        assert runtime.command(text).accepted
    runtime.order("skip 181")
    connections = site.relay.connections
    assert routelock(*deploy, "--user", "engineer").exit_code == 0
    eventually(lambda: runtime.web.read_all("Runtime/Serial", "Runtime/LinksHealthy") == [serial, True])
    shown = runtime.web.read_all("Signal/Ч2/Blocked", "Section/2П/Locked", "Section/2П/Occupied")
    assert shown == [True, True, False]
    assert [s["name"] for s in json.loads(runtime.web.read("Runtime/Signers"))] == ["designer", "checker"]
    assert site.relay.connections == connections
    (state,) = entries(runtime, "state")
    assert state.text.startswith(f"serial {serial},") and state.value["Signal/Ч2/Blocked"] is True


def test_a_second_runtime_is_kept_out_of_the_data_folder(runtime, routelock):
    result = routelock(*runtime.arguments, "--endpoint", runtime.endpoint)
    assert result.exit_code == 2 and "another runtime" in result.stderr


def test_the_nodeset_has_the_nodes_that_are_served(runtime, routelock, halt, tmp_path):
    async def below(client, index):
        owners = (client.get_node(ua.NodeId(id, index)) for id in ("Runtime", "For/Runtime", "For/Control"))
        return [child.nodeid.Identifier for owner in owners for child in await owner.get_children()]

    served = session(runtime, below)
    assert routelock("nodeset", halt, "-o", tmp_path / "nodes.xml").exit_code == 0
    text = (tmp_path / "nodes.xml").read_text()
    assert "Runtime/Deploy" in served and [id for id in served if f's={id}"' not in text] == []


def test_node_opcua_sets_a_route(site, runtime, tmp_path):
    probe = ["node", "-e", "require.resolve('node-opcua')"]
    if not shutil.which("node") or subprocess.run(probe, capture_output=True, cwd=tmp_path).returncode:
        pytest.skip("node does not find node-opcua; name its node_modules in NODE_PATH")

    def seen():
        return next(json.loads(line[5:]) for line in node.stdout if line.startswith("SEEN "))

    assert site.field.command("fault lamp Ч2 red").accepted
    script = Path(__file__).parents[1] / "opcua" / "node_client.js"
    command = ["node", script, runtime.endpoint, tmp_path, "operator", runtime.password]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as node:
        try:
            assert "BadCertificateUntrusted" in seen()["refusal"]
            (rejected,) = (entry for entry in runtime.gate.trust.entries() if entry.state == "rejected")
            runtime.gate.trust.accept(rejected.fingerprint)
            print(file=node.stdin, flush=True)
            assert seen() == {
                "mode": "SignAndEncrypt",
                "reply": [True, "", "none"],
                "aspect": "yellow",
                "alarm": ["Signal/Ч2/LampFault", True],
            }
        finally:
            node.kill()
            site.field.command("repair lamp Ч2 red")
    assert [(e.person, e.text) for e in entries(runtime, "command")] == [("operator", "route Н 1П")]
