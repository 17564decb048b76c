"""The list of runtimes, and deployments that do not succeed."""

import pytest
from playwright.sync_api import expect

from engineering_web.approval.flow import Approval, Stage
from engineering_web.runtimes import links
from plc_io.opcua_common import Login
from runtime.errors import InputError
from runtime.signing import keys, rules
from runtime.signing.archive import Archive
from test_benches.runtime_process import RuntimeProcess, eventually

ENTRY = {"name": "post", "endpoint": "opc.tcp://127.0.0.1:4840", "pin": "", "user": "web", "project_id": 1}


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"name": "other"}, "no other has"),
        ({"endpoint": "127.0.0.1:4840"}, "is written like"),
        ({"pin": "12:34"}, "64 digits"),
        ({"endpoint": "opc.tcp://post.invalid:4840"}, "64 digits"),
        ({"endpoint": "opc.tcp://127.0.0.1:4841"}, "and the password"),
    ],
)
def test_a_faulty_entry_is_explained_and_not_saved(client, store, project, change, cause):
    administrator = client("administrator")
    for name in ("post", "other"):
        administrator.post("/runtimes/new", data=ENTRY | {"name": name, "password": "a secret"})
    assert administrator.post("/runtimes/1/settings", data=ENTRY | {"password": ""}).status_code == 303
    refused = administrator.post("/runtimes/1/settings", data=ENTRY | {"password": ""} | change)
    assert (refused.status_code, cause in refused.text, "a secret" in refused.text) == (422, True, False)
    kept = store.runtime(1)
    assert (kept.name, kept.endpoint, store.login(kept)) == (
        "post",
        ENTRY["endpoint"],
        Login("web", "a secret"),
    )


def test_the_list_and_the_approval_tell_what_a_runtime_really_does(
    app, client, store, signatories, halt, tmp_path
):
    store.create_project(halt.read_text("utf-8"), "designer")
    strangers = [keys.generate(role) for role in rules.SIGNATURES]
    bundle = signatories.bundle(halt, 1, strangers)
    store.put_result(1, 1, "bundle", signatories.bundle(halt, 1, []))
    for kind, key in zip(("proof", "acceptance"), strangers, strict=True):
        store.put_result(1, 1, kind, b'{"passed": true}')
        store.add_key(key.public_key.id, key.role, key.role, "", None)
        line, digest = Archive(bundle)[f"{key.role}.sig"], rules.inspect(bundle).digest
        store.put_signature(1, 1, key.role, key_id=key.public_key.id, digest=digest, line=line)
    maintainer = client("maintainer")

    def shows(text):
        eventually(lambda: text in maintainer.get("/runtimes").text, 60)

    def deploy():
        data = {"revision": 1, "runtime": 1}
        return maintainer.post("/projects/1/approval/deploy", data=data, follow_redirects=True).text

    with RuntimeProcess(tmp_path, signatories.trust, "Разъезд") as runtime:
        store.put_runtime("post", runtime.endpoint, runtime.login("web"), runtime.pin, 1)
        shows(">no link<")
        runtime.gate.trust.add(maintainer.get("/runtimes/certificate.der").data)
        shows("waits for a bundle")
        assert "is not trusted" in deploy()
        with app.test_request_context(), pytest.raises(InputError, match="nothing was sent"):
            pinned = store.runtime(1)
            pinned.pin = "0" * 64
            links.deploy(pinned, signatories.bundle(halt), "en", "maintainer")
        assert runtime.deploy(signatories.bundle(halt, 5)).accepted
        shows("bundle 5, not built here")
        shows("runs, with alarms")
    shows(">no link<")
    assert "bundle 5" not in maintainer.get("/runtimes").text
    assert "nothing was sent" in deploy()
    assert Approval.of(store, 1, 1).stage == Stage.APPROVED
    assert len(store.audit_log(9, containing="failed to deploy")) == 2


def test_the_list_is_hidden_while_the_tool_is_silent(visit, store, project, errors):
    store.put_runtime("post", "opc.tcp://127.0.0.1:0", Login("web", "a secret"), None, project)
    page = visit("viewer", "/runtimes")
    expect(page.locator("#health-1")).to_contain_text("no link")
    page.context.set_offline(True)
    expect(page.locator("#unheard")).to_be_visible()
    expect(page.locator("#health-1")).to_be_hidden()
    page.context.set_offline(False)
    expect(page.locator("#health-1")).to_be_visible()
    errors.clear()
