"""From an empty sheet to a train that runs through a deployed station.

All that people do in the tool is done by mouse and keyboard. Beside the browser, the test only starts the
runtime and its field from the downloaded files, and makes the delay of the first release pass at once.
"""

import zipfile

from playwright.sync_api import expect

from test_benches.editor_driver import Editor
from test_benches.io_stations.process import FieldProcess
from test_benches.runtime_process import RELEASE_S, RuntimeProcess

STATION = "Разъезд «12 км»"


class Person:
    def __init__(self, page, password):
        self.page, self._password = page, password

    def type(self, label, text):
        self.page.get_by_label(label, exact=True).click()
        self.page.keyboard.press("Control+a")
        self.page.keyboard.type(text)

    def press(self, name):
        self.page.get_by_role("button", name=name, exact=True).first.click()

    def follow(self, *names):
        for name in names:
            self.page.get_by_role("link", name=name, exact=True).first.click()

    def download(self, name, folder):
        with self.page.expect_download() as download:
            self.follow(name)
        download.value.save_as(path := folder / download.value.suggested_filename)
        return path

    def log_in(self, name):
        self.type("User name", name)
        self.type("Password", self._password)
        self.press("Log in")

    def give_way_to(self, name):
        self.press("Log out")
        self.log_in(name)

    def sign(self, role):
        for label in ("Passphrase of your key", "Passphrase again"):
            self.type(label, f"known to the {role} alone")
        self.press(f"Sign as {role}")
        expect(self.page.locator("#stage")).to_have_text(f"Signed by the {role}")


def test_a_passing_loop_is_drawn_proved_signed_deployed_and_run_through(page, server, password, tmp_path):
    person = Person(page, password)
    page.on("dialog", lambda dialog: dialog.accept())

    def thing(kind, name):
        return page.locator(f'.plan [data-kind="{kind}"][data-name="{name}"]')

    page.goto(server)
    person.log_in("designer")
    person.follow("New project")
    person.type("Name of the station", STATION)
    person.press("Create")
    editor = Editor(page)
    editor.draw_passing_loop()
    expect(editor.findings).to_contain_text("no train signal guards the way in")
    editor.mend_passing_loop()
    editor.click((2, 0))
    editor.fill("Length", "400")
    editor.checked()
    expect(editor.findings).to_have_count(0)

    person.follow("Checks")
    person.press("Prove and test")
    expect(page.locator("#checked")).to_be_visible(timeout=180_000)
    person.follow("Go on to signing")
    revision = page.get_by_role("heading", name="Revision").inner_text()
    person.sign("designer")
    person.give_way_to("checker")
    person.follow("Signed by the designer")
    person.sign("checker")

    person.give_way_to("administrator")
    person.follow(STATION, "History")
    station = person.download("Station file", tmp_path)
    person.follow("Keys")
    zipfile.ZipFile(person.download("Download all, as a trust folder", tmp_path)).extractall(
        tmp_path / "trust"
    )
    person.follow("Runtimes", "Add a runtime")
    with (
        FieldProcess(station) as field,
        RuntimeProcess(tmp_path, tmp_path / "trust", STATION, field) as runtime,
    ):
        runtime.gate.trust.add(person.download("Download", tmp_path).read_bytes())
        person.type("Name", "Пост ЭЦ")
        person.type("Endpoint", runtime.endpoint)
        person.type("Fingerprint of its certificate", runtime.pin)
        person.type("Password", runtime.password)
        person.press("Save")
        expect(page.locator("#health-1")).to_contain_text("waits for a bundle")
        person.follow("Panel", "Simulated field")
        person.type("Instructor's endpoint", field.endpoint)
        person.type("Password", field.login.password)
        person.press("Save")
        person.follow("Runtimes")

        person.give_way_to("maintainer")
        person.follow("Signed by the checker")
        page.get_by_role("button", name="Deploy to Пост ЭЦ").click(timeout=120_000)
        expect(page.locator("#stage")).to_have_text("Deployed")
        person.follow("Runtimes")
        expect(page.locator("#revision-1")).to_have_text(revision)

        person.give_way_to("operator")
        person.follow("Panel: Пост ЭЦ")
        expect(thing("Section", "1СП")).to_have_attribute("data-occupied", "false")
        page.locator("#started button").click()
        page.locator("#sure").click()
        person.press("Confirm")
        expect(page.locator("#releasing")).to_be_visible()
        runtime.order(f"skip {RELEASE_S + 1}")
        expect(thing("Section", "1СП")).to_have_attribute("data-locked", "false")
        thing("Signal", "Н").locator(".name").click()
        thing("Section", "Ч1У").locator(".name").click()
        expect(thing("Signal", "Н")).to_have_attribute("data-aspect", "green")

        person.type("Instructor", "train 1 Н length 200 speed 250")
        page.keyboard.press("Enter")
        for section in ("Н1У", "1СП", "1П", "2СП", "Ч1У"):
            expect(thing("Section", section)).to_have_attribute("data-occupied", "true", timeout=60_000)
        for signal in ("Н", "Н1"):
            expect(thing("Signal", signal)).to_have_attribute("data-aspect", "red")
        expect(page.locator('.plan [data-kind][data-locked="true"]')).to_have_count(0)
        assert field.view()["accidents"] == []
        page.goto("about:blank")
