"""The panel of a simulated draft, in Chromium."""

import os
import re
import signal
import time
from contextlib import contextmanager

import pytest
from playwright.sync_api import expect

import projects
from engineering_web.panel import start_simulation
from interlocking.railml import read_railml
from interlocking.station import file

BEREZOVKA = projects.BEREZOVKA.read_text(encoding="utf-8")
# Counts the tones that the page really starts.
COUNT_TONES = """window.tones = 0;
const start = OscillatorNode.prototype.start;
OscillatorNode.prototype.start = function (at) { window.tones++; start.call(this, at); };"""


@pytest.fixture(scope="module")
def app(make_app):
    with make_app() as app:
        yield app


@pytest.fixture(scope="module")
def berezovka(app):
    """Its panel's path, and its process."""
    return start_simulation(app, app.extensions["store"].create_project(BEREZOVKA, "designer").id, 1)


def live(page):
    expect(page.locator("#board")).to_be_visible()
    expect(page.locator("#stale")).to_be_hidden()
    return page


@pytest.fixture
def panel(visit, page, berezovka):
    """The operator's page on Berezovka's panel, with the station started afresh."""
    page.add_init_script(COUNT_TONES)
    live(visit("operator", berezovka[0]))
    enter(page, "field", "reset")
    expect(page.locator('.plan :is([data-locked="true"], [data-occupied="true"])')).to_have_count(0)
    return page


@pytest.fixture
def colleague(visit, browser, berezovka):
    """`colleague("viewer")` is that user's page on the same panel, in another browser."""
    context = browser.new_context(viewport={"width": 1366, "height": 768})
    yield lambda name: live(visit(name, berezovka[0], context.new_page()))
    context.close()


@pytest.fixture
def simulated(visit, store, page):
    """`with simulated(text)`: the designer's page, after a click on the project's button to simulate."""

    @contextmanager
    def simulated(text):
        visit("designer", f"/projects/{store.create_project(text, 'designer').id}/table")
        page.get_by_role("button", name="Simulate").click()
        yield live(page)
        page.on("dialog", lambda dialog: dialog.accept())
        page.route("**/panel/state?*", lambda route: None)
        press(page, "Stop simulation")
        page.wait_for_url("**/simulations")

    return simulated


def thing(page, kind, name):
    return page.locator(f'[data-kind="{kind}"][data-name="{name}"]')


def click(page, kind, name, **options):
    thing(page, kind, name).locator(".name").click(**options)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def enter(page, line, text):
    page.locator(f"[name={line}]").fill(text)
    lines = page.locator("#log li").count()
    page.keyboard.press("Enter")
    expect(page.locator("#log li")).to_have_count(lines + 1)
    expect(page.locator("#log li").first).to_contain_text(text)


def expect_lamps(page, name, state, *lamps):
    head = thing(page, "Signal", name)
    for lamp in lamps:
        expect(head.locator(f'.{state}[data-lamp="{lamp}"]')).to_have_count(1)
    expect(head.locator(f".{state}")).to_have_count(len(lamps))


def test_start_then_end_sets_a_route_and_a_refusal_says_why(panel):
    expect_lamps(panel, "Н", "lit", "Red")
    click(panel, "Signal", "Н")
    ends = {end.get_attribute("data-name") for end in panel.locator(".section.end").all()}
    assert ends == {"1П", "2П", "3П", "4П", "Ч1У", "Ч2У"}
    click(panel, "Section", "3П")
    expect_lamps(panel, "Н", "lit", "Yellow", "LowerYellow")
    expect_lamps(panel, "Н", "flashing")
    expect(thing(panel, "Point", "9").locator(".gap.reverse")).to_have_css("display", "none")
    expect(thing(panel, "Section", "9СП").locator(".rail.aside")).to_have_attribute(
        "data-ends", re.compile('"9", "normal"')
    )
    enter(panel, "command", "route Н3 Ч1У")
    expect_lamps(panel, "Н", "flashing", "Yellow")

    click(panel, "Point", "9")
    expect(panel.locator("#menu .chip:visible")).to_have_text(["lies reverse", "locked"])
    press(panel, "Normal")
    expect(panel.locator("#log li").first).to_contain_text("refused: point 9 is locked")
    panel.reload()
    expect(panel.locator("#log li").first).to_contain_text("refused: point 9 is locked")


def test_a_variant_is_shown_before_it_is_set(panel):
    click(panel, "Signal", "Н")
    variant = panel.locator(".routes.train .variant", has_text="1П")
    variant.hover()
    previewed = panel.locator(".section:has(.preview)")
    expect(previewed).to_have_count(7)
    way = {section.get_attribute("data-name") for section in previewed.all()}
    assert way == {"НП", "1СП", "3СП", "5СП", "7СП", "9СП", "1П"}
    variant.click()
    expect(thing(panel, "Signal", "Н")).to_have_attribute("data-aspect", "two_yellow")
    assert {
        s.get_attribute("data-name") for s in panel.locator('.plan .section[data-locked="true"]').all()
    } == way


def test_a_right_click_on_an_end_sets_no_route(panel):
    click(panel, "Signal", "Н")
    click(panel, "Section", "1П", button="right")
    press(panel, "Block")
    expect(thing(panel, "Section", "1П")).to_have_attribute("data-blocked", "true")
    expect(thing(panel, "Signal", "Н")).to_have_attribute("data-stage", "idle")


def test_an_instructors_train_runs_through(panel):
    click(panel, "Signal", "Н")
    click(panel, "Section", "Ч1У")
    home = thing(panel, "Signal", "Н")
    expect(home).to_have_attribute("data-aspect", "green")
    click(panel, "Signal", "Н")
    press(panel, "Place a train")
    expect(thing(panel, "Section", "Н1У")).to_have_attribute("data-occupied", "true")
    expect(panel.locator(".trains text")).to_have_text("1")
    enter(panel, "field", "wait 60")
    expect(thing(panel, "Section", "1П")).to_have_attribute("data-occupied", "true")
    expect(home).to_have_attribute("data-aspect", "red")
    enter(panel, "field", "wait 300")
    expect(panel.locator(".trains text")).to_have_count(0)
    expect(panel.locator('.plan :is([data-locked="true"], [data-occupied="true"])')).to_have_count(0)
    expect(panel.locator("#accidents li")).to_have_count(0)


def test_faults_show_and_are_mended(panel):
    click(panel, "Point", "9")
    press(panel, "Lose detection")
    expect(thing(panel, "Point", "9").locator(".signs")).to_contain_text("?")
    press(panel, "Repair")
    expect(thing(panel, "Point", "9")).to_have_attribute("data-position", "normal")
    click(panel, "Signal", "Ч")
    press(panel, "red")
    expect(thing(panel, "Signal", "Ч").locator(".signs")).to_have_text("!")
    expect_lamps(panel, "Ч", "lit")
    press(panel, "Cut the supply")
    expect(panel.locator("#supply")).to_be_visible()


def test_an_accident_is_shown(panel):
    enter(panel, "field", "fault shunt 1П")
    enter(panel, "field", "train 1 Н1")
    enter(panel, "command", "route Н 1П")
    enter(panel, "field", "train 2 Н")
    enter(panel, "field", "wait 200")
    expect(panel.locator("#accidents li")).to_contain_text("1П")


@pytest.mark.covers("S4.5.2-two-step")
def test_emergency_release_takes_a_second_click_in_russian_too(panel):
    panel.get_by_role("link", name="Русский").click()
    live(panel)
    click(panel, "Signal", "М1")
    click(panel, "Signal", "Н1")
    expect_lamps(panel, "М1", "lit", "White")
    enter(panel, "command", "point 9 reverse")
    expect(panel.locator("#log li").first).to_contain_text("отказ: стрелка 9 замкнута")
    click(panel, "Section", "1П")
    panel.get_by_role("button", name="Искусственное размыкание…").dblclick()
    section = thing(panel, "Section", "1П")
    expect(section).to_have_attribute("data-marked", "true")
    expect(section).to_have_attribute("data-releasing", "false")
    expect(panel.locator("#effect")).to_contain_text("Через 180 с")
    expect(panel.locator("#marked")).to_have_text("1П")
    panel.locator("#sure").check()
    press(panel, "Подтвердить")
    expect(section).to_have_attribute("data-releasing", "true")
    expect(panel.locator("#confirmation")).to_be_hidden()
    panel.get_by_role("link", name="Таблица взаимозависимостей").click()
    expect(panel.locator("table")).to_contain_text("поездной от Н на 1П")
    assert panel.url.endswith("/table?revision=1")


def test_zoom_pan_find_and_fit(panel):
    name = thing(panel, "Signal", "Ч").locator(".name")
    whole = name.bounding_box()
    panel.get_by_role("button", name="Zoom in").click()
    expect(name).not_to_be_in_viewport()
    panel.locator("#find").fill("ч")
    panel.keyboard.press("Enter")
    expect(name).to_be_in_viewport()
    expect(panel.locator("#menu h2")).to_have_text("Signal Ч")
    before = name.bounding_box()["x"]
    panel.mouse.move(300, 150)
    panel.mouse.down()
    panel.mouse.move(400, 150, steps=3)
    panel.mouse.up()
    assert name.bounding_box()["x"] == pytest.approx(before + 100, abs=1)
    press(panel, "Fit")
    assert name.bounding_box() == whole


def test_a_command_that_does_not_arrive_is_not_passed_over_in_silence(panel, errors):
    panel.route("**/panel/command", lambda route: route.abort())
    click(panel, "Signal", "Н")
    press(panel, "Block")
    expect(panel.locator("#unsent")).to_be_visible()
    expect(thing(panel, "Signal", "Н")).to_have_attribute("data-blocked", "false")
    assert all("Failed to load" in error for error in errors)
    errors.clear()


def test_pages_are_guarded(panel):
    assert "default-src 'self'" in panel.request.get(panel.url).headers["content-security-policy"]
    assert panel.request.post(panel.url + "/command", form={"command": "cancel Н"}).status == 400
    assert panel.request.get(panel.url, headers={"Host": "other.invalid"}).status == 400


def test_names_stay_text_and_what_the_plan_does_not_draw_is_listed(simulated):
    name = "<i>\"x\" / 'y'</i>"
    quoted = "'" + name.replace("'", "''") + "'"
    text = (
        BEREZOVKA.replace("into: НП", "into: НП, indicator: true") + "snow_clearers:\n  1П: {points: [1]}\n"
    )
    with simulated(re.sub(r"Берёзовка|1П|(?<= )Н(?=:)", quoted, text)) as page:
        expect(page.locator("h1")).to_have_text(name)
        page.locator(".signal .name", has_text=name).dispatch_event("click")
        expect(page.locator("#menu strong")).to_have_text(name)
        page.locator(".section .name", has_text=name).click()
        expect(page.locator('.signal[data-aspect="yellow"] .name')).to_have_text(name)
        expect(page.locator(".signal .signs")).to_have_text(f"[{name}]")
        clearer = page.locator("#others li", has_text=name)
        expect(clearer.locator(".chip")).to_have_text(["switched off"])
        press(page, "Switch on")
        expect(clearer.locator(".chip")).to_have_text(["switched on", "running"])
        assert page.locator("i").count() == 0


@pytest.mark.parametrize("name", ["asker", "eidsvoll"])
def test_a_station_from_railml_is_worked(simulated, outside_data, name):
    path = outside_data / "railml2" / f"{name}.railml"
    with simulated(file.dump(read_railml(path.read_bytes(), str(path)).station)) as page:
        page.locator(".signal:has([data-lamp=Yellow]) .name").first.click()
        page.locator(".routes.train .main").first.click()
        expect(page.locator('.signal[data-proceed="true"]')).to_have_count(1)


@pytest.mark.covers("S4.5.3.2-stale")
def test_stale_data_is_taken_off_the_plan_until_the_simulator_is_back(panel, berezovka):
    expect_lamps(panel, "Н", "lit", "Red")
    os.kill(berezovka[1].process.pid, signal.SIGSTOP)
    try:
        expect(panel.locator("#stale")).to_be_visible()
        assert panel.locator(".plan :is(.lit, [data-occupied], [data-position])").count() == 0
        enter(panel, "command", "route Н 1П")
        expect(panel.locator("#log li").first).to_contain_text("refused: there is no link")
    finally:
        os.kill(berezovka[1].process.pid, signal.SIGCONT)
    expect_lamps(panel, "Н", "lit", "Red")


@pytest.mark.covers("S4.5.3.2-stale")
def test_a_web_server_that_hangs_or_a_login_that_ends_is_a_warning_within_5_s(panel, errors):
    held = []
    panel.route("**/panel/state?*", lambda route: held.append(route))
    expect(panel.locator("#stale")).to_contain_text("No answer from the web server", timeout=5000)
    expect_lamps(panel, "Н", "lit")
    panel.wait_for_function("() => window.tones > 0")
    panel.unroute("**/panel/state?*")
    expect_lamps(panel, "Н", "lit", "Red")
    panel.context.clear_cookies()
    expect(panel.locator("#stale")).to_contain_text("logged out")
    panel.close()
    errors.clear()


@pytest.mark.covers("S4.5.2-two-step")
def test_no_held_key_or_double_click_confirms_and_the_time_runs_down(panel):
    enter(panel, "command", "route Н 1П")
    section = thing(panel, "Section", "1П")
    expect(section).to_have_attribute("data-locked", "true")
    lines = panel.locator("#log li").count()
    panel.locator("[name=command]").fill("release 1П")
    for _ in range(30):
        panel.keyboard.down("Enter")
        panel.wait_for_timeout(50)
    expect(panel.locator("#confirmation")).to_be_visible()
    panel.keyboard.down("Enter")
    panel.keyboard.up("Enter")
    panel.locator("#confirm").dblclick(force=True)
    first = int(panel.locator("#seconds").inner_text())
    expect(panel.locator("#seconds")).not_to_have_text(str(first))
    assert int(panel.locator("#seconds").inner_text()) < first <= 30
    expect(panel.locator("#log li")).to_have_count(lines + 1)
    expect(section).to_have_attribute("data-releasing", "false")
    press(panel, "Let it lapse")
    expect(panel.locator("#confirmation")).to_be_hidden()


@pytest.mark.covers("S4.5.2-two-step", "S4.5.2-shift")
def test_one_person_cannot_confirm_for_another(panel, colleague):
    other = colleague("designer")
    enter(panel, "command", "route Н 1П")
    expect(thing(panel, "Section", "1П")).to_have_attribute("data-locked", "true")
    enter(panel, "command", "release 1П")
    expect(other.locator("#log li").first).to_contain_text("operator release 1П")
    expect(other.locator("#confirmation")).to_be_hidden()
    enter(other, "command", "confirm")
    expect(other.locator("#log li").first).to_contain_text("only the person who gave the command")
    expect(panel.locator("#confirmation")).to_be_visible()
    enter(other, "command", "release 9СП")
    expect(panel.locator("#confirmation")).to_be_hidden()
    expect(other.locator("#marked")).to_have_text("9СП")


def test_an_alarm_sounds_until_it_is_acknowledged_and_a_viewer_only_watches(panel, colleague):
    viewer = colleague("viewer")
    enter(panel, "field", "fault lamp Ч red")
    alarm = "#alarms li:has-text('signal Ч has failed'):not(.ended)"
    expect(viewer.locator(alarm)).to_have_class(re.compile("loud"))
    click(viewer, "Signal", "Ч")
    expect(viewer.locator("#menu")).to_contain_text("lamp failed")
    assert viewer.locator("[data-command], [data-field], [name=command], .end").count() == 0
    press(viewer, "Silence")
    expect(viewer.locator(alarm)).to_have_class(re.compile("quiet"))
    heard = panel.evaluate("window.tones")
    panel.wait_for_function("(heard) => window.tones > heard", arg=heard)
    press(panel, "Acknowledge")
    expect(viewer.locator(alarm)).to_contain_text("✓ operator")
    heard = panel.evaluate("window.tones")
    panel.wait_for_timeout(2000)
    assert panel.evaluate("window.tones") == heard
    press(panel, "Repair")
    expect(panel.locator("#alarms li")).to_have_count(0)


@pytest.mark.covers("S4.5.2-shift")
def test_a_handover_and_the_commands_are_replayed(panel, colleague):
    other = colleague("designer")
    press(other, "Take over the shift…")
    other.get_by_label("Remarks").fill("all <i>quiet</i>")
    press(other, "Take over")
    expect(panel.locator("#duty")).to_have_text("designer")
    enter(other, "command", "route Н 4П")
    expect(thing(panel, "Signal", "Н")).to_have_attribute("data-proceed", "true")
    time.sleep(0.5)
    enter(panel, "command", "close Н")
    time.sleep(0.5)

    panel.get_by_role("link", name="Replay").click()
    expect(panel.locator("#not-live")).to_contain_text("NOT LIVE")
    assert panel.locator("[data-command], [data-field]").count() == 0
    lines, home = panel.locator("#events li"), thing(panel, "Signal", "Н")
    expect(lines.filter(has_text="designer shift handover")).to_contain_text("all <i>quiet</i>")
    expect(lines.last).to_contain_text("operator close Н accepted")
    lines.filter(has_text="designer route Н 4П").click()
    expect(home).to_have_attribute("data-proceed", "false")
    press(panel, "▶ Play")
    expect(home).to_have_attribute("data-proceed", "true")
    expect(panel.locator("#play")).to_contain_text("Play")
    expect(home).to_have_attribute("data-proceed", "false")
    expect(thing(panel, "Section", "4П")).to_have_attribute("data-locked", "true")
    press(panel, "Previous change")
    panel.locator("#slider").press("Home")
    expect(thing(panel, "Section", "4П")).to_have_attribute("data-locked", "false")
    press(panel, "▶ Play")
    press(panel, "❚❚ Pause")
    paused = panel.locator("#slider").input_value()
    panel.wait_for_timeout(300)
    assert panel.locator("#slider").input_value() == paused


def test_it_prints_in_dark_ink_without_the_controls(panel):
    enter(panel, "command", "shunt М1 1П")
    panel.emulate_media(media="print")
    expect(thing(panel, "Section", "1П").locator(".rail")).to_have_css("stroke", "rgb(0, 0, 0)")
    expect(panel.locator("button:visible, input:visible")).to_have_count(0)


def test_a_menu_that_arrives_after_another_object_is_chosen_is_dropped(panel):
    held = []
    panel.route("**/panel/object?*", lambda route: held.append(route))
    with panel.expect_request("**/panel/object?kind=Signal*"):
        click(panel, "Signal", "Н")
    click(panel, "Point", "9")
    with panel.expect_request("**/panel/object?kind=Point*"):
        held[0].continue_()
    expect(panel.locator("#menu")).to_be_empty()
    held[1].continue_()
    expect(panel.locator("#menu .chip:visible")).to_have_text(["lies normal"])
