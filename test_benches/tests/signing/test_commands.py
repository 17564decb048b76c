import json
import os
import shutil
import subprocess
import sys
import unicodedata
import zipfile

import pytest
from click.testing import CliRunner

from routelock.cli import cli
from runtime.signing import archive, keys
from test_benches import building
from test_benches.proving import Verdict

PASSPHRASE = "зелёный огонь"


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ROUTELOCK_PASSPHRASE", PASSPHRASE)


@pytest.fixture
def bundle(signatories, halt, tmp_path):
    """Signed by the checker alone; `designer.key` is beside it."""
    keys.save(signatories.designer, tmp_path / "designer", PASSPHRASE)
    (path := tmp_path / "halt.zip").write_bytes(signatories.bundle(halt, signers=[signatories.checker]))
    return path


def answer(result, status=0):
    assert result.exit_code == status, result.output
    return json.loads(result.stdout)


@pytest.mark.covers("S4.7.6-integrity", "S5.2.4")
def test_from_keys_to_a_verified_bundle_and_its_revocation(routelock, halt, tmp_path):
    def verify(*options):
        return routelock("verify", "halt.zip", "--trust", "keys", "--format", "json", *options)

    built = answer(routelock("build", halt, "-o", "halt.zip", "--serial", 7, "--format", "json"))
    ids = []
    for role in ("designer", "checker"):
        ids.append(
            answer(routelock("keygen", "--role", role, "-o", f"keys/{role}.1", "--format", "json"))["id"]
        )
        assert (tmp_path / f"keys/{role}.1.key").stat().st_mode & 0o777 == 0o600
        assert answer(verify(), 1)["code"] == "missing_signature"
        signing = routelock("sign", "halt.zip", "--key", f"keys/{role}.1.key")
        assert all(part in signing.stdout for part in ("Разъезд, serial 7", built["digest"], ids[-1]))
    verified = answer(verify("--station", "Разъезд"))
    assert (verified["serial"], verified["digest"]) == (7, built["digest"])
    assert [signer["id"] for signer in verified["signers"]] == ids
    assert (
        "проверяющий: checker.1" in routelock("verify", "halt.zip", "--trust", "keys", "--lang", "ru").stdout
    )
    assert answer(verify("--station", "Берёзовка"), 1)["code"] == "wrong_station"
    for word in ("keys/checker.1.pub", "checker.1", ids[1]):
        assert answer(routelock("revoke", word, "--trust", "keys", "--format", "json"))["id"] == ids[1]
    assert routelock("revoke", "nobody", "--trust", "keys").exit_code == 2
    assert routelock("revoke", "keys/checker.1.pub", "--trust", "misspelt").exit_code == 2
    assert "отозван" in answer(verify("--lang", "ru"), 1)["reason"]


def test_a_build_is_the_same_in_another_process_place_and_encoding(signatories, halt, tmp_path):
    (tmp_path / "copy.yml").write_text(halt.read_text("utf-8"), "utf-16", newline="\r\n")
    elsewhere = os.environ | {"PYTHONHASHSEED": "7", "TZ": "Asia/Vladivostok", "LC_ALL": "C"}
    command = [sys.executable, "-m", "routelock", "build", "copy.yml", "-o", "copy.zip"]
    subprocess.run(command, env=elsewhere, umask=0o077, check=True, capture_output=True)
    assert (tmp_path / "copy.zip").read_bytes() == signatories.bundle(halt, signers=[])
    with zipfile.ZipFile("copy.zip") as built:
        assert {(e.date_time[0], e.compress_type) for e in built.infolist()} == {(1980, zipfile.ZIP_STORED)}
        assert built.read("station.yaml").decode() == halt.read_text("utf-8")


@pytest.mark.covers("S5.2.4")
@pytest.mark.parametrize("fault", ["logic", "proof", "tests", "rate"])
def test_a_station_that_fails_is_not_built(routelock, halt, tmp_path, monkeypatch, fault):
    shutil.copy(halt, station := tmp_path / "halt.yaml")
    configure, programme = building.configure, building.programme

    def blind_to_trains(design):
        sound = configure(design)
        source = sound.source.replace("p.may_run := s.clear AND", "p.may_run :=")
        assert source != sound.source
        return sound.model_copy(update={"source": source})

    if fault == "logic":
        monkeypatch.setattr(building, "configure", blind_to_trains)
    elif fault == "proof":
        monkeypatch.setattr(building, "prove", lambda *_: [Verdict("can_clear", "Н", "undecided")])
    elif fault == "tests":
        more = {"more.scenario": "case Wrong\nexpect signal Н proceed true\n"}
        monkeypatch.setattr(building, "programme", lambda railway: programme(railway) | more)
    else:
        with station.open("a") as file:
            file.write(
                "settings: {failure_rates: {controller: 1e-6, section: 1e-9, point: 1e-9, signal: 1e-9}}"
            )
    problems = answer(routelock("build", station, "-o", "halt.zip", "--format", "json"), 1)["problems"]
    first = {"logic": "refuted", "proof": "undecided", "tests": "failed: Wrong", "rate": "the dangerous"}
    assert problems[0].startswith(first[fault])
    assert not (tmp_path / "halt.zip").exists()


def test_build_spares_the_station_file_and_refuses_a_bad_serial(routelock, halt):
    shutil.copy(halt, "halt.yaml")
    assert routelock("build", "halt.yaml", "-o", "./halt.yaml").exit_code == 2
    assert routelock("build", "halt.yaml", "-o", "halt.zip", "--serial", 0).exit_code == 2


def test_keygen_never_overwrites_and_never_leaves_a_key_open(routelock, tmp_path, monkeypatch):
    for taken in (tmp_path / "a.key", tmp_path / "b.pub"):
        taken.write_text("kept")
        result = routelock("keygen", "--role", "checker", "-o", taken.stem)
        assert (result.exit_code, taken.read_text()) == (2, "kept")
    monkeypatch.setenv("ROUTELOCK_PASSPHRASE", "")
    assert routelock("keygen", "--role", "checker", "-o", "c").exit_code == 2
    assert sorted(path.name for path in tmp_path.iterdir()) == ["a.key", "b.pub"]


def test_a_passphrase_is_asked_for_twice_and_encrypts_the_key(tmp_path, monkeypatch):
    monkeypatch.delenv("ROUTELOCK_PASSPHRASE")
    typed = "one\ntwo\n" + f"{PASSPHRASE}\n" * 2
    result = CliRunner().invoke(cli, ["keygen", "--role", "checker", "-o", "a"], input=typed)
    assert result.exit_code == 0 and PASSPHRASE not in result.output
    key = keys.read_private(tmp_path / "a.key").unlock(unicodedata.normalize("NFD", PASSPHRASE))
    assert key.public_key == keys.read_public(tmp_path / "a.pub")
    assert key.secret.private_bytes_raw().hex() not in (tmp_path / "a.key").read_text()


def test_a_wrong_passphrase_or_an_edited_key_signs_nothing(routelock, bundle, tmp_path, monkeypatch):
    def cause(key):
        result = routelock("sign", bundle, "--key", key)
        assert (result.exit_code, bundle.read_bytes()) == (2, before)
        return result.stderr

    before, text = bundle.read_bytes(), (tmp_path / "designer.key").read_text()
    assert "it is a routelock public key" in cause("designer.pub")
    for edited, expected in (
        (text.replace("designer", "checker"), "its file was changed"),
        (text.replace('"format": 1', '"format": 2'), "it has format 2"),
        (text[:90], "at line 5"),
        ("", "edited.key: not a routelock private key: it is empty"),
    ):
        (tmp_path / "edited.key").write_text(edited)
        assert expected in cause("edited.key")
    monkeypatch.setenv("ROUTELOCK_PASSPHRASE", "красный огонь")
    assert "passphrase" in cause("designer.key")


def test_keys_that_passed_through_windows_or_macos_still_work(routelock, bundle, tmp_path):
    for path in (tmp_path / "designer.key", tmp_path / "trust" / "checker.pub"):
        path.write_text(path.read_text(), "utf-16", newline="\r\n")
    (tmp_path / "trust" / "._checker.pub").write_bytes(b"\0\5\26\7")
    assert answer(routelock("sign", bundle, "--key", "designer.key", "--format", "json"))["signed"]
    assert routelock("verify", bundle, "--trust", "trust").exit_code == 0


@pytest.mark.covers("S5.2.4")
def test_sign_and_verify_refuse_what_is_not_a_whole_bundle(routelock, bundle):
    def codes():
        before = bundle.read_bytes()
        signing = answer(routelock("sign", bundle, "--key", "designer.key", "--format", "json"), 1)
        verifying = answer(routelock("verify", bundle, "--trust", "trust", "--format", "json"), 1)
        assert bundle.read_bytes() == before
        return signing["code"], verifying["code"]

    bundle.write_bytes(archive.pack({**archive.Archive(bundle.read_bytes()), "station.st": b""}))
    assert codes() == ("changed_member", "missing_signature")
    for size, code in ((1000, "bad_archive"), (archive.MAX_BYTES + 1, "too_large")):
        os.truncate(bundle, size)
        assert codes() == (code, code)
    bundle.unlink()
    assert routelock("verify", bundle, "--trust", "trust").exit_code == 2
