"""The data folder and its commands, with no server."""

import json
import os
import time
from datetime import UTC, datetime

import pytest
from click.testing import CliRunner
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec
from cryptography.hazmat.primitives.serialization import Encoding, load_pem_private_key

from plc_io.opcua_common import Login
from plc_io.opcua_gate import RefusalError, Role
from plc_io.opcua_identity import Identity, fingerprint
from routelock.cli import cli
from runtime.access import trust, users
from runtime.access.folder import AccessFolder
from runtime.access.gate import FolderGate
from runtime.errors import InputError

pytestmark = pytest.mark.covers("S4.7.6-access")
RIGHT = Login("duty", "long enough")


@pytest.fixture(scope="module")
def identity():
    return Identity.fresh()


@pytest.fixture(autouse=True)
def _cheap_hashes(monkeypatch):
    monkeypatch.setattr(users, "SCRYPT_PASSES", 1)


@pytest.fixture
def gate(tmp_path, identity):
    gate = FolderGate(tmp_path)
    gate.users.add(RIGHT.user, [Role.OPERATOR], RIGHT.password)
    gate.trust.add(identity.certificate)
    return gate


def certificate(key, until=2100):
    name = x509.Name.from_rfc4514_string("CN=panel")
    times = datetime(2000, 1, 1, tzinfo=UTC), datetime(until, 1, 1, tzinfo=UTC)
    builder = x509.CertificateBuilder(name, name, key.public_key(), x509.random_serial_number(), *times)
    return builder.sign(key, hashes.SHA256()).public_bytes(Encoding.DER)


def fail(gate, identity, times):
    for _ in range(times):
        with pytest.raises(RefusalError, match="wrong password"):
            gate.admits(Login(RIGHT.user, "guess"), identity.certificate)


def test_a_new_folder_has_no_user_and_a_lasting_private_key(tmp_path):
    first, second = FolderGate(tmp_path), FolderGate(tmp_path)
    assert (first.users.read(), first.trust.entries()) == ({}, [])
    assert first.identity() == second.identity()
    assert all(path.stat().st_mode & 0o077 == 0 for path in tmp_path.rglob("*"))


def test_users_are_kept_from_the_command_line(routelock, tmp_path, monkeypatch):
    def user(*words):
        return routelock("user", *words, "--data", tmp_path)

    prompted = ["user", "add", "дсп", "--role", "operator", "--data", str(tmp_path)]
    assert CliRunner().invoke(cli, prompted, input="typed twice\ntyped twice\n").exit_code == 0
    monkeypatch.setenv("ROUTELOCK_PASSWORD", "from outside")
    assert user("add", "both", "--role", "engineer", "--role", "maintainer").exit_code == 0
    assert user("list").stdout == "both  maintainer, engineer\nдсп   operator\n"
    kept = users.Users(tmp_path)
    assert kept.read()["дсп"].scrypt.matches("typed twice")
    assert "typed twice" not in kept.path.read_text("utf-8")
    for words in (("password", "дсп"), ("roles", "дсп", "--role", "viewer"), ("remove", "both")):
        assert user(*words).exit_code == 0
    assert kept.read()["дсп"].scrypt.matches("from outside")
    listed = json.loads(user("list", "--format", "json").stdout)
    assert listed == {"users": [{"name": "дсп", "roles": ["viewer"], "posts": [], "locked": False}]}


def test_bad_changes_are_explained_and_change_nothing(routelock, gate, tmp_path, monkeypatch):
    before = gate.users.path.read_bytes()
    for password, words, cause in [
        ("long enough", ("add", "duty", "--role", "viewer"), "already a user duty"),
        ("long enough", ("add", "a b", "--role", "viewer"), "no name for a user"),
        ("short", ("add", "new", "--role", "viewer"), "a password has 8 to"),
        ("", ("remove", "dutty"), "did you mean duty?"),
        ("", ("unlock", "other"), "there is no user other"),
    ]:
        monkeypatch.setenv("ROUTELOCK_PASSWORD", password)
        result = routelock("user", *words, "--data", tmp_path)
        assert result.exit_code == 2 and cause in result.stderr
    assert gate.users.path.read_bytes() == before
    assert "no such data folder" in routelock("user", "list", "--data", tmp_path / "none").stderr


@pytest.mark.parametrize("damage", [b"", b"\xff", b"[]", b'{"format": 2, "users": {}}'])
def test_a_damaged_file_admits_nobody_and_is_not_overwritten(gate, identity, tmp_path, damage):
    gate.users.path.write_bytes(damage)
    with pytest.raises(RefusalError, match=r"users\.json"):
        gate.admits(RIGHT, identity.certificate)
    assert gate.standing(RIGHT.user, identity.certificate) is None
    with pytest.raises(InputError, match=r"users\.json"):
        gate.users.add("new", [Role.VIEWER], "long enough")
    assert gate.users.path.read_bytes() == damage


def test_a_lock_out_needs_failures_in_a_row_outlasts_a_restart_and_ends(
    gate, identity, tmp_path, monkeypatch
):
    fail(gate, identity, users.MAX_FAILURES - 1)
    assert gate.admits(RIGHT, identity.certificate)
    fail(gate, identity, users.MAX_FAILURES)
    restarted = FolderGate(tmp_path)
    with pytest.raises(RefusalError, match="locked out"):
        restarted.admits(RIGHT, identity.certificate)
    later = time.time() + users.LOCK_S
    monkeypatch.setattr(time, "time", lambda: later)
    assert restarted.admits(RIGHT, identity.certificate)


def test_a_full_disk_lifts_no_lock_out(gate, identity, monkeypatch):
    def full(handle):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    fail(gate, identity, users.MAX_FAILURES)
    with pytest.raises(RefusalError, match="locked out"):
        gate.admits(RIGHT, identity.certificate)


def test_strangers_lock_nobody_out_and_only_the_latest_are_kept(gate, identity):
    key = ec.generate_private_key(ec.SECP256R1())
    strangers = [certificate(key) for _ in range(trust.MAX_REJECTED + 5)]
    for stranger in strangers:
        with pytest.raises(RefusalError, match="not trusted"):
            gate.admits(Login(RIGHT.user, "guess"), stranger)
    rejected = [entry.fingerprint for entry in gate.trust.entries() if entry.state == "rejected"]
    assert len(rejected) == trust.MAX_REJECTED and fingerprint(strangers[-1]) in rejected
    assert gate.admits(RIGHT, identity.certificate)


def test_a_trusted_certificate_that_has_expired_is_refused(gate, identity, tmp_path):
    old, folder = certificate(load_pem_private_key(identity.key, None), until=2001), AccessFolder(tmp_path)
    folder.write(folder.path / "trusted" / f"{fingerprint(old)}.der", old)
    with pytest.raises(RefusalError, match="expired on 2001-01-01"):
        gate.admits(RIGHT, old)


def test_certificates_are_kept_from_the_command_line(routelock, tmp_path):
    def run(*words):
        return routelock("trust", *words, "--data", tmp_path)

    name = routelock("trust", "client", tmp_path / "client").stdout.strip()
    assert name == Identity.kept_in(tmp_path / "client").fingerprint
    der = (tmp_path / "client" / "certificate.der").read_bytes()
    pem = x509.load_der_x509_certificate(der).public_bytes(Encoding.PEM).decode()
    for content in (der, pem.encode(), pem.replace("\n", "\r\n").encode("utf-16")):
        (file := tmp_path / "file").write_bytes(content)
        assert run("add", file).stdout.strip() == name
    assert run("list").stdout.startswith(f"trusted   {name}\n")
    for content, cause in [
        (b"text", "is not an X.509"),
        (certificate(ec.generate_private_key(ec.SECP256R1())), "must be RSA"),
    ]:
        file.write_bytes(content)
        assert cause in run("add", file).stderr
    assert "at least the first 16" in run("remove", name[:4]).stderr
    assert "no rejected certificate" in run("accept", name).stderr
    assert run("remove", name[:16].upper()).exit_code == 0
    assert json.loads(run("list", "--format", "json").stdout) == {"certificates": []}
    assert run("server", "-o", file).stdout.strip() == fingerprint(file.read_bytes())
    assert file.read_bytes() == FolderGate(tmp_path).identity().certificate
    (tmp_path / "client" / "certificate.der").write_bytes(file.read_bytes())
    assert "does not belong to" in routelock("trust", "client", tmp_path / "client").stderr
