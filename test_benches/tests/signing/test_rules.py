"""Each refusal, through the store's `admit`."""

import io
import json
import random
import shutil
import struct
import subprocess
import sys
import warnings
import zipfile
from string import Formatter

import pytest

from interlocking.design import open_design
from interlocking.logic import configure
from runtime.signing import Refusal, archive, contents, keys, refusals, rules
from runtime.signing.contents import sha256

pytestmark = pytest.mark.covers("S4.7.6-integrity")

BOUND = ["configuration.json", "evidence.json", "station.st", "station.yaml", "tags.json"]


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as bundle:
        return {name: bundle.read(name) for name in bundle.namelist()}


def zipped(members, *more, method=zipfile.ZIP_STORED):
    buffer = io.BytesIO()
    with warnings.catch_warnings(action="ignore"), zipfile.ZipFile(buffer, "w", method) as bundle:
        for name, content in (*members.items(), *more):
            bundle.writestr(name, content)
    return buffer.getvalue()


def signed_blind(members, *signers):
    """Signs whatever the manifest holds, by the format that the manual gives."""
    for role, secret in signers:
        signature = secret.sign(f"routelock-signature 1 {role}\n".encode() + members["manifest.json"])
        line = f"routelock-signature 1 {secret.public_key().public_bytes_raw().hex()} {signature.hex()}\n"
        members = {**members, f"{role}.sig": line.encode()}
    return zipped(members)


def rebound(members, changes, station="Разъезд"):
    """Changed members, under a manifest that fits them."""
    return unzipped(contents.assemble({name: members[name] for name in BOUND} | changes, station, 1))


@pytest.fixture
def good(signatories, halt):
    return signatories.bundle(halt)


@pytest.fixture
def members(good):
    return unzipped(good)


@pytest.fixture
def admit(start):
    return start().admit


@pytest.fixture
def both(signatories):
    return signatories.designer, signatories.checker


def test_a_bundle_signed_by_both_gives_the_station_s_configuration(admit, good, members, both, halt):
    verified = admit(good)
    assert verified.configuration == configure(open_design(halt))
    assert (verified.serial, verified.digest) == (1, sha256(members["manifest.json"]))
    assert verified.signers == tuple((key.role, key.public_key.id, key.role) for key in both)
    assert sorted(members) == sorted([*BOUND, "manifest.json", "designer.sig", "checker.sig"])
    assert unzipped(signed_blind(members, *both)) == members
    assert admit(zipped(members, method=zipfile.ZIP_DEFLATED)).digest == verified.digest


@pytest.mark.covers("S5.2.4")
@pytest.mark.parametrize("name", BOUND)
def test_a_changed_member_voids_the_approval(admit, refused, members, name):
    changed = members[name] + b"\n"
    data = zipped(members | {name: changed})
    for check in (admit, rules.inspect):
        refused("changed_member", check, data, naming=(name, sha256(changed), sha256(members[name])))
    old_signatures = {name: members[name] for name in ("designer.sig", "checker.sig")}
    refused("bad_signature", admit, zipped(rebound(members, {name: changed}) | old_signatures))


@pytest.mark.covers("S5.2.4")
def test_a_signature_serves_only_its_own_manifest_and_role(admit, refused, members, signatories, halt, both):
    later = unzipped(signatories.bundle(halt, 2))
    for name in ("manifest.json", "designer.sig", "checker.sig"):
        refused("bad_signature", admit, zipped(members | {name: later[name]}))
    mixed = rules.inspect(zipped(members | {"designer.sig": later["designer.sig"]}))
    refused("bad_signature", rules.sign, mixed, signatories.checker)
    assert admit(rules.sign(mixed, signatories.designer)).serial == 1
    for key, role in zip(both, ("checker", "designer"), strict=True):
        (signatories.trust / f"also {role}.pub").write_bytes(
            keys.public_file(key._replace(role=role).public_key)
        )
    swapped = {"designer.sig": members["checker.sig"], "checker.sig": members["designer.sig"]}
    refused("bad_signature", admit, zipped(members | swapped))
    refused("bad_member", admit, zipped(members | {"checker.sig": members["checker.sig"] + b" "}))


def test_nothing_is_parsed_before_the_signatures_hold(admit, refused, members, both):
    garbled = members | {"manifest.json": b"[" * 100_000}
    refused("bad_signature", admit, zipped(garbled))
    refused("bad_member", admit, signed_blind(garbled, *both), naming=["manifest.json"])


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        (b'"format": 1', b'"format": 2', "unknown_format"),
        (b'"serial": 1', b'"serial": 0', "bad_member"),
        (b'"serial": 1', b'"serial": "1"', "bad_member"),
        (b'"serial": 1', b'"serial": 1, "serial": 9', "bad_member"),
    ],
)
def test_a_signed_manifest_must_still_be_well_formed(admit, refused, members, both, old, new, code):
    manifest = members["manifest.json"].replace(old, new)
    refused(code, admit, signed_blind(members | {"manifest.json": manifest}, *both))


@pytest.mark.covers("S5.2.4")
def test_signatures_do_not_make_up_for_evidence(admit, refused, members, both):
    logic = members["station.st"].replace(b" AND ", b" OR ", 1)
    data = signed_blind(rebound(members, {"station.st": logic}), *both)
    refused("stale_evidence", admit, data, naming=(sha256(logic), sha256(members["station.st"])))
    evidence = members["evidence.json"]
    for changed in (
        evidence.replace(b'"proved"', b'"undecided"', 1),
        evidence.replace(b'"passed": true', b'"passed": false', 1),
        json.dumps(json.loads(evidence) | {"cases": []}).encode(),
        json.dumps(json.loads(evidence) | {"properties": []}).encode(),
    ):
        refused("unproved", admit, signed_blind(rebound(members, {"evidence.json": changed}), *both))


def test_two_different_keys_are_needed_one_in_each_role(admit, refused, signatories, halt, members, both):
    designer, checker = both
    second = signatories.new_key("designer", "second")
    for signers in ([], [designer], [checker], [designer, designer], [designer, second]):
        refused("missing_signature", admit, signatories.bundle(halt, signers=signers))
    posing = signatories.bundle(halt, signers=[designer, second._replace(role="checker")])
    refused("wrong_role", admit, posing, naming=[second.public_key.id])
    refused("same_key", admit, zipped(members | {"checker.sig": members["designer.sig"]}))


def test_a_key_trusted_in_both_roles_counts_once(admit, refused, signatories, halt, members):
    designer = signatories.designer
    twin = designer._replace(role="checker")
    (signatories.trust / "twin.pub").write_bytes(keys.public_file(twin.public_key))
    refused("same_key", admit, signed_blind(members, designer, twin), naming=[twin.public_key.id])
    refused("same_key", signatories.bundle, halt, 1, [designer, twin])
    second = signatories.new_key("designer", "second")
    signers = admit(signatories.bundle(halt, signers=[second, twin])).signers
    assert [signer.name for signer in signers] == ["second", "twin"]


def test_an_unknown_key_is_refused(admit, refused, signatories, halt):
    stranger = keys.generate("checker")
    data = signatories.bundle(halt, signers=[signatories.designer, stranger])
    refused("unknown_key", admit, data, naming=(stranger.public_key.id, signatories.checker.public_key.id))


@pytest.mark.parametrize("role", ["designer", "checker"])
def test_a_revoked_key_stays_revoked_under_any_name_or_role(admit, refused, signatories, good, role):
    key, trust = getattr(signatories, role), signatories.trust
    admit(good)
    keys.revoke(key.public_key._replace(role="checker"), trust)
    shutil.move(trust / f"{role}.pub", trust / "fresh.pub")
    refused("revoked_key", admit, good, naming=[key.public_key.id])
    assert admit(rules.sign(rules.inspect(good), signatories.new_key(role, "successor"))).serial == 1


def test_a_damaged_revocation_does_not_restore_the_key(admit, refused, signatories, good):
    key = signatories.checker.public_key
    mark = keys.revoke(key, signatories.trust)
    for content in (b"", mark.read_bytes().replace(key.public.hex().encode(), b"ab" * 32)):
        mark.write_bytes(content)
        refused("trust_unusable", admit, good, naming=[mark.name])
    shutil.rmtree(signatories.trust)
    refused("trust_unusable", admit, good)


def test_another_station_s_bundle_is_refused(start, refused, good, members, both):
    admit = start("Берёзовка").admit
    relabelled = signed_blind(rebound(members, {}, "Берёзовка"), *both)
    for data in (good, relabelled):
        refused("wrong_station", admit, data, naming=("Разъезд", "Берёзовка"))


def test_members_are_neither_missing_nor_extra_nor_repeated(admit, refused, members):
    for name in (*BOUND, "manifest.json"):
        without = {other: content for other, content in members.items() if other != name}
        refused("missing_member", admit, zipped(without), naming=[name])
    refused("extra_member", admit, zipped(members, ("notes.txt", b"")), naming=["notes.txt"])
    refused("repeated_member", admit, zipped(members, ("station.st", b"")), naming=["station.st"])


@pytest.mark.parametrize(
    "name", ["../a", "/a", "a/", "a\\b", "Station.st", "stаtion.st", "a\x1b[2J", "a" * 41]
)
def test_an_oddly_named_member_is_refused(admit, refused, members, name):
    assert str(refused("odd_member", admit, zipped(members, (name, b"")))).isprintable()


def test_an_oversized_archive_is_refused(admit, refused, members):
    limit, deflated = archive.MAX_BYTES, zipfile.ZIP_DEFLATED
    refused("too_large", admit, bytes(limit + 1), naming=(limit + 1, limit))
    refused("too_many_members", admit, zipped(members, *((f"m{n}", b"") for n in range(9))), naming=(17, 16))
    refused("unpacked_too_large", admit, zipped(members | {"station.st": bytes(limit)}, method=deflated))
    bomb = zipped(members | {"station.st": bytes(10**6)}, method=deflated)
    refused("ratio_too_high", admit, bomb, naming=["station.st"])


def test_a_member_longer_than_it_declares_is_refused(admit, refused, members):
    logic = members.pop("station.st")
    data = bytearray(zipped(members, ("station.st", logic + b" " * 10**6), method=zipfile.ZIP_DEFLATED))
    entry = data.rindex(b"PK\1\2")
    struct.pack_into("<I", data, entry + 16, zipfile.crc32(logic))
    struct.pack_into("<I", data, entry + 24, len(logic))
    assert unzipped(data)["station.st"] == logic
    refused("bad_archive", admit, bytes(data), naming=["station.st"])


def test_only_a_whole_plain_zip_is_read(admit, refused, good, members):
    hidden = io.BytesIO()
    with zipfile.ZipFile(hidden, "w") as bundle:
        for name, content in (*members.items(), ("hidden", b"text")):
            bundle.writestr(name, content)
        bundle.filelist.pop()
    cut = [good[:size] for size in (0, 3, 22, len(good) // 2, len(good) - 1)]
    packed = zipped(members, method=zipfile.ZIP_BZIP2)
    for data in (*cut, members["station.yaml"], b"#!" + good, good + b"\n", hidden.getvalue(), packed):
        refused("bad_archive", admit, data)


def test_a_flipped_bit_is_refused_or_changes_no_member(admit, good, members):
    with zipfile.ZipFile(io.BytesIO(good)) as bundle:
        places = [entry.header_offset + n for entry in bundle.infolist() for n in range(50)]
        places += range(bundle.start_dir, len(good))
    chance, outcomes = random.Random(1), set()
    for place in places:
        data = bytearray(good)
        data[place] ^= 1 << chance.randrange(8)
        try:
            outcomes.add(dict(archive.Archive(admit(bytes(data)).data)) == members)
        except Refusal:
            outcomes.add("refused")
    assert outcomes == {True, "refused"}


def test_both_languages_give_the_same_values():
    for english, russian in refusals.TEXTS.values():
        values = [{name for _, name, _, _ in Formatter().parse(text) if name} for text in (english, russian)]
        assert values[0] == values[1] != set()


def test_checking_a_bundle_loads_no_compiler_prover_or_railway():
    code = "import sys, runtime.signing, routelock.commands.verify; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout
    assert not {"flask", "pysat", "interlocking", "test_benches", "runtime.iec"} & set(loaded.split())
