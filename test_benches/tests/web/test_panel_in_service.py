"""The panel of a real runtime process, with a simulated field process behind it."""

import os
import re
import signal
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from engineering_web.runtimes.links import identity
from runtime.journal import Reader
from test_benches.io_stations.process import FieldProcess
from test_benches.runtime_process import RELEASE_S, RuntimeProcess, eventually

PANEL = "/runtimes/1/panel"


@pytest.fixture
def field(halt):
    with FieldProcess(halt) as field:
        yield field


@pytest.fixture
def runtime(app, store, signatories, halt, field, tmp_path):
    """It runs revision 1 of project 1, whose revision 2 is a later draft."""
    text = halt.read_text("utf-8")
    store.create_project(text, "designer")
    store.put_result(1, 1, "bundle", signatories.bundle(halt, 1, []))
    store.save(1, text.replace("Разъезд", "Черновик"), 1, "designer")
    with RuntimeProcess(tmp_path, signatories.trust, "Разъезд", field) as runtime:
        runtime.gate.trust.add(identity(app).certificate)
        store.put_runtime("post", runtime.endpoint, runtime.login("web"), runtime.pin, 1)
        assert runtime.deploy(signatories.bundle(halt, 1)).accepted
        yield runtime


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def live(page):
    expect(page.locator(".plan .section[data-occupied]").first).to_be_attached()
    expect(page.locator("#stale")).to_be_hidden()
    return page


def sender(client):
    run = eventually(lambda: (state := client.get(f"{PANEL}/state").json).get("values") and state["run"])
    return lambda path, **form: client.post(f"{PANEL}/{path}", data={"run": run, **form})


@pytest.mark.covers("S4.5.2-shift", "S4.5.2-two-step")
def test_a_shift_from_the_start_to_the_protective_state_and_its_replay(
    runtime, field, client, store, password_hash, visit, page, browser
):
    store.add_user("relief", ["operator"], password_hash)
    note = {"endpoint": field.endpoint, "password": field.login.password}
    assert sender(client("operator"))("command", field="fault supply").status_code == 404
    assert client("operator").post(f"{PANEL}/field", data=note).status_code == 403
    assert client("administrator").post(f"{PANEL}/field", data={"endpoint": "4850"}).status_code == 422
    assert client("administrator").post(f"{PANEL}/field", data=note).status_code == 303
    for user, path, form in [
        ("viewer", "command", {"command": "release_all"}),
        ("designer", "command", {"command": "release_all"}),
        ("designer", "command", {"field": "fault supply"}),
        ("designer", "acknowledge", {}),
        ("maintainer", "command", {"command": "release_all"}),
        ("maintainer", "handover", {}),
        ("operator", "recover", {}),
    ]:
        assert sender(client(user))(path, **form).status_code == 403, (user, path)

    live(visit("operator", PANEL))
    expect(page.locator("#revision")).to_have_text("Revision 1")
    expect(page.locator("#duty")).to_have_text("nobody")
    expect(page.locator("#started")).to_be_visible()
    expect(page.locator('.plan [data-route="train"]')).to_have_count(0)
    page.locator("#started button").click()
    expect(page.locator("#confirmation")).to_be_visible()
    relief = sender(client("relief"))
    assert "only the person" in relief("command", command="confirm").json["verdict"]
    page.locator("#sure").check()
    press(page, "Confirm")
    expect(page.locator("#releasing")).to_be_visible()
    runtime.order(f"skip {RELEASE_S + 1}")
    expect(page.locator('.plan .section[data-locked="true"]')).to_have_count(0)
    expect(page.get_by_role("button", name="Release the whole station…")).to_be_hidden()
    assert "no section is still locked" in relief("command", command="release_all").json["verdict"]
    assert relief("handover", note="all well").json["accepted"]
    expect(page.locator("#duty")).to_have_text("relief")

    press(page, "Cut the supply")
    expect(page.locator("#supply")).to_be_visible()
    press(page, "Repair")
    expect(page.locator("#supply")).to_be_hidden()
    field.process.send_signal(signal.SIGSTOP)
    try:
        expect(page.locator("#partly-stale")).to_contain_text("1СП")
        expect(page.locator(".plan .point .signs")).to_have_text("??")
        expect(page.locator("#stale")).to_be_hidden()
    finally:
        field.process.send_signal(signal.SIGCONT)
    expect(page.locator("#partly-stale")).to_be_hidden()

    runtime.order("flip A 1")
    expect(page.locator("#protective")).to_contain_text("difference")
    expect(page.locator("#alarms .loud").first).to_contain_text("protective state")
    assert page.locator("#protective button").count() == 0
    with browser.new_context() as context:
        other = visit("maintainer", PANEL, context.new_page())
        press(other, "End the protective state…")
        other.get_by_label("The cause has been found and removed").check()
        press(other, "End it")
        expect(page.locator("#protective")).to_be_hidden()
    expect(page.locator("#started")).to_be_visible()

    reader = Reader(runtime.data)
    recorded = [(entry.person, entry.text, entry.value) for entry in reader.read(kinds=["command"])]
    reader.close()
    assert {("web/relief", "confirm", False), ("web/operator", "confirm", True)} < set(recorded)
    page.get_by_role("link", name="Replay").click()
    lines = page.locator("#events li")
    expect(lines.filter(has_text="relief shift handover")).to_contain_text("all well")
    expect(lines.filter(has_text="maintainer end of the protective state")).to_have_count(1)
    lines.filter(has_text="relief confirm refused").click()
    expect(page.locator('.plan [data-marked="true"]').first).to_be_attached()
    lines.filter(has_text="relief shift handover").click()
    expect(page.locator('.plan .section:not([data-locked="false"])')).to_have_count(0)


def test_it_follows_a_deployment_and_draws_no_revision_that_it_lacks(
    runtime, store, signatories, halt, client, visit, page
):
    live(visit("operator", PANEL))
    before = sender(client("operator"))
    # Revision 2 has a bundle, but not the one that is now deployed with that number.
    store.put_result(1, 2, "bundle", signatories.bundle(halt, 1, []))
    assert runtime.deploy(signatories.bundle(halt, 2)).accepted
    expect(page.locator("#problem")).to_contain_text(re.compile("serial 2 .* has no such revision"))
    assert page.locator(".plan").count() == 0
    assert "another revision" in before("command", command="release_all").json["verdict"]
    assert "does not hold" in client("viewer").get(f"{PANEL}/replay").text
    store.put_result(1, 2, "bundle", signatories.bundle(halt, 2, []))
    expect(live(page).locator("#revision")).to_have_text("Revision 2")
    page.get_by_role("link", name="Replay").click()
    page.get_by_role("link", name="Earlier, another revision ran").click()
    expect(page.locator("#revision")).to_have_text("Revision 1")


@pytest.mark.covers("S4.5.3.2-stale")
def test_losing_the_runtime_or_the_web_server_is_a_warning_within_5_s(app, runtime, password, page, errors):
    def warns(text):
        expect(page.locator("#stale")).to_contain_text(text, timeout=5000)
        assert page.locator(".plan :is(.lit, [data-occupied], [data-locked])").count() == 0
        expect(page.locator("#alarms .loud").first).to_contain_text(text)

    command = [sys.executable, "-m", "routelock", "web", "--data", app.config["DATA_FOLDER"], "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as web:
        try:
            page.goto(re.search(r"http://[\d.:]+", web.stdout.readline())[0] + PANEL)
            page.locator("[name=name]").fill("viewer")
            page.locator("[name=password]").fill(password)
            page.keyboard.press("Enter")
            live(page)
            # First the scan alone, whose server then says so; then the server too, which says nothing.
            for send in (os.kill, os.killpg):
                send(runtime.process.pid, signal.SIGSTOP)
                try:
                    warns("No data from the runtime")
                finally:
                    send(runtime.process.pid, signal.SIGCONT)
                expect(page.locator("#stale")).to_be_hidden()
            web.send_signal(signal.SIGSTOP)
            warns("No answer from the web server")
            web.send_signal(signal.SIGCONT)
            expect(page.locator("#stale")).to_be_hidden()
            runtime.process.kill()
            warns("No data from the runtime")
            runtime.restart()
            expect(page.locator("#stale")).to_be_hidden()
            assert not errors
            web.kill()
            warns("No answer from the web server")
        finally:
            web.kill()
    page.close()
    errors.clear()
