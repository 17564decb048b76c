"""The way from a draft to two signatures, and what is refused on it."""

import io
import zipfile

import pytest
from lxml import html

from engineering_web.approval.flow import Approval, Stage
from plc_io.opcua_common import Login
from runtime.signing import Refusal, keys, rules
from runtime.signing.archive import Archive, pack
from test_benches.building import examine

PASSPHRASE = "парольная фраза"


@pytest.fixture(scope="module")
def examined(halt):
    return examine(halt.read_bytes(), "halt")


@pytest.fixture(autouse=True)
def cheap_keys(monkeypatch):
    scrypt = keys.Scrypt
    monkeypatch.setattr(keys, "Scrypt", lambda salt, **cost: scrypt(salt, **cost | {"n": 16}))


class Office:
    """One project, whose revision 1 is checked."""

    def __init__(self, client, store, text, examined):
        self.client, self.store, self.examined = client, store, examined
        store.create_project(text, "designer")
        self.check(1)

    def check(self, number):
        self.store.put_result(1, number, "bundle", self.examined.bundle(number))
        for kind in ("proof", "acceptance"):
            self.store.put_result(1, number, kind, b'{"passed": true}')

    def edit(self):
        head = self.store.head(1)
        self.store.save(1, head.text + "# edited\n", head.number, "designer")

    def approval(self, number=1):
        return Approval.of(self.store, 1, number)

    def post(self, user, path, **data):
        response = self.client(user).post(path, data=data, follow_redirects=True)
        return " ".join(html.fromstring(response.text).xpath("//*[@role='alert' or @role='status']/text()"))

    def sign(self, user, role=None, revision=1, **changes):
        role = role or user
        data = {"role": role, "digest": self.approval(revision).digest, "passphrase": PASSPHRASE}
        if not any((k.owner, k.role, k.revoked) == (user, role, False) for k in self.store.signing_keys()):
            data["again"] = PASSPHRASE
        return self.post(user, "/projects/1/approval/sign", revision=revision, **data | changes)

    def own_key(self, user, role=None):
        key = keys.generate(role or user)
        self.post(user, "/keys/upload", key=(io.BytesIO(keys.public_file(key.public_key)), "my.pub"))
        return key

    def upload(self, data):
        return self.post(
            "checker", "/projects/1/approval/upload", revision=1, bundle=(io.BytesIO(data), "b.zip")
        )

    def download(self, path="/projects/1/bundle"):
        return self.client("viewer").get(path).data

    def trust(self, folder):
        zipfile.ZipFile(io.BytesIO(self.download("/keys/trust.zip"))).extractall(folder)
        return keys.read_trust(folder)


@pytest.fixture
def office(client, store, halt, examined):
    return Office(client, store, halt.read_text("utf-8"), examined)


def signed(data, *signers):
    for key in signers:
        data = rules.sign(rules.inspect(data), key)
    return data


def test_two_people_sign_and_a_runtime_would_take_the_bundle(office, store, tmp_path):
    assert office.approval().stage == Stage.CHECKED
    assert "You have signed" in office.sign("designer")
    assert office.approval().stage == Stage.DESIGNER_SIGNED
    assert "You have signed" in office.sign("checker")
    assert office.approval().stage == Stage.APPROVED
    verified = rules.verify(office.download(), office.trust(tmp_path), "Разъезд")
    assert [signer.name.partition("-")[0] for signer in verified.signers] == ["designer", "checker"]
    assert [entry.user for entry in store.audit_log(9, containing=verified.digest)] == ["checker", "designer"]


@pytest.mark.parametrize("kind", ["proof", "acceptance"])
def test_only_a_checked_revision_is_signed(office, store, kind):
    store.put_result(1, 1, kind, b'{"passed": false}')
    office.edit()
    assert office.approval(1).stage == office.approval(2).stage == Stage.DRAFT
    assert "has not passed" in office.sign("designer", revision=2)


def test_the_designer_signs_first_and_the_checker_is_someone_else(office, store):
    store.set_roles("designer", ["designer", "checker"])
    assert "signs first" in office.sign("checker")
    assert "needs one of these roles" in office.sign("checker", "designer")
    office.sign("designer")
    assert "already signed" in office.sign("designer")
    assert "another person" in office.sign("designer", "checker")
    assert "another person" in office.upload(signed(office.download(), office.own_key("designer", "checker")))
    assert office.approval().stage == Stage.DESIGNER_SIGNED


def test_a_key_needs_its_passphrase_which_cannot_be_guessed_at_length(office, store):
    assert "differ" in office.sign("designer", again="another phrase")
    assert "at least 8" in office.sign("designer", passphrase="short", again="short")
    office.post("designer", "/keys", role="designer", passphrase=PASSPHRASE, again=PASSPHRASE)
    assert "already have a key" in office.sign("designer", again=PASSPHRASE)
    for _ in range(5):
        assert "passphrase is wrong" in office.sign("designer", passphrase="a wrong guess")
    assert "Too many" in office.sign("designer")
    assert office.approval().stage == Stage.CHECKED


@pytest.mark.covers("S5.2.4")
def test_any_edit_voids_the_signatures(office, store):
    runtime = store.put_runtime("post", "opc.tcp://127.0.0.1:0", Login("web", "password"), None, 1)

    def deploy(revision):
        return office.post("maintainer", "/projects/1/approval/deploy", revision=revision, runtime=runtime.id)

    office.sign("designer")
    assert "both have signed" in deploy(1)
    office.sign("checker")
    office.edit()
    office.check(2)
    assert office.approval(1).stage == office.approval(2).stage == Stage.CHECKED
    assert "edited since" in deploy(1) and "edited since" in office.sign("checker")
    assert "both have signed" in deploy(2)
    assert "do not hold for this one" in office.download("/projects/1/approval").decode()
    assert "designer.sig" not in Archive(office.download("/projects/1/bundle?revision=1"))


def test_a_signature_is_for_the_bundle_that_was_shown(office, store, examined):
    shown = office.approval().digest
    office.sign("designer")
    store.put_result(1, 1, "bundle", examined.bundle(7))
    assert office.approval().stage == Stage.CHECKED
    assert "built again" in office.sign("designer", digest=shown)


def test_a_revoked_key_counts_neither_here_nor_at_a_runtime(office, store, tmp_path):
    office.sign("designer"), office.sign("checker")
    bundle, key = office.download(), store.signing_keys()[1]
    office.trust(tmp_path)
    assert "needs one of these roles" in office.post("designer", "/keys/revoke", id=key.id)
    office.post("administrator", "/keys/revoke", id=key.id)
    assert office.approval().stage == Stage.DESIGNER_SIGNED
    assert "is revoked" in office.upload(bundle)
    with pytest.raises(Refusal, match="is revoked"):
        rules.verify(bundle, office.trust(tmp_path))
    office.sign("checker")
    assert rules.verify(office.download(), office.trust(tmp_path)).serial == 1


def test_a_signature_from_the_command_line_is_taken(office, routelock, tmp_path, monkeypatch):
    monkeypatch.setenv("ROUTELOCK_PASSPHRASE", PASSPHRASE)
    routelock("keygen", "--role", "checker", "-o", tmp_path / "mine")
    for user, name, told in [
        ("checker", "mine.key", "not a .pub file"),
        ("designer", "mine.pub", "needs one of these roles"),
        ("checker", "mine.pub", "is yours"),
    ]:
        assert told in office.post(
            user, "/keys/upload", key=(io.BytesIO((tmp_path / name).read_bytes()), name)
        )
    office.sign("designer")
    assert "no private key here" in office.sign("checker")
    (bundle := tmp_path / "bundle.zip").write_bytes(office.download())
    assert routelock("sign", bundle, "--key", tmp_path / "mine.key").exit_code == 0
    assert "checker is taken" in office.upload(bundle.read_bytes())
    assert office.download() == bundle.read_bytes()


def test_an_upload_gives_all_its_signatures_or_none(office, store, examined):
    designer, checker = office.own_key("designer"), office.own_key("checker")
    plain, other = office.download(), signed(examined.bundle(2), designer, checker)
    whole = signed(plain, designer, checker)
    for data, cause in [
        (b"no zip", "not a whole"),
        (plain, "no new signature"),
        (other, "another bundle"),
        (signed(plain, checker), "signs first"),
        (signed(plain, designer, keys.generate("checker")), "not registered"),
        (signed(plain, checker._replace(role="designer")), "not registered"),
        *(
            (pack({**Archive(whole), name: Archive(other)[name]}), "not made for")
            for name in rules.SIGNATURES.values()
        ),
        (pack({**Archive(whole), "checker.sig": b"?"}), "not a signature"),
        (pack({**Archive(whole), "station.st": b""}), "was changed"),
    ]:
        assert cause in office.upload(data)
        assert office.approval().stage == Stage.CHECKED
    store.set_roles("designer", ["viewer"])
    assert "may no longer sign" in office.upload(whole)
    store.set_roles("designer", ["designer"])
    office.upload(whole)
    assert office.approval().stage == Stage.APPROVED
