import os
import re
import signal
from pathlib import Path

import pytest
from playwright.sync_api import expect

import projects


def thing(page, kind, name):
    return page.locator(f'[data-kind="{kind}"][data-name="{name}"]')


def click(page, kind, name, **options):
    thing(page, kind, name).locator(".name").click(**options)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def enter(page, line, text):
    page.locator(f"[name={line}]").fill(text)
    page.keyboard.press("Enter")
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
    press(panel, "Подтвердить")
    expect(section).to_have_attribute("data-releasing", "true")
    expect(panel.locator("#confirmation")).to_be_hidden()
    panel.get_by_role("link", name="Таблица взаимозависимостей").click()
    expect(panel.locator("table")).to_contain_text("Враждебные маршруты")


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
    panel.mouse.move(300, 120)
    panel.mouse.down()
    panel.mouse.move(400, 120, steps=3)
    panel.mouse.up()
    assert name.bounding_box()["x"] == pytest.approx(before + 100, abs=1)
    press(panel, "Fit")
    assert name.bounding_box() == whole


def test_a_command_that_does_not_arrive_is_not_passed_over_in_silence(panel, errors):
    panel.context.clear_cookies()
    click(panel, "Signal", "Н")
    press(panel, "Block")
    expect(panel.locator("#unsent")).to_be_visible()
    expect(thing(panel, "Signal", "Н")).to_have_attribute("data-blocked", "false")
    assert all("400" in error for error in errors)
    errors.clear()


def test_pages_are_guarded(panel):
    assert "default-src 'self'" in panel.request.get(panel.url).headers["content-security-policy"]
    assert panel.request.post(panel.url + "panel/command", form={"command": "cancel Н"}).status == 400
    assert panel.request.get(panel.url, headers={"Host": "other.invalid"}).status == 400


def test_names_stay_text(demo, page, tmp_path):
    name = "<b>\"x\" / 'y'</b>"
    quoted = "'" + name.replace("'", "''") + "'"
    text = projects.BEREZOVKA.read_text(encoding="utf-8").replace("into: НП", "into: НП, indicator: true")
    station = tmp_path / "odd.yaml"
    station.write_text(re.sub(r"Берёзовка|1П|(?<= )Н(?=:)", quoted, text), encoding="utf-8")
    page.goto(demo(station)[1])
    expect(page.locator("#stale")).to_be_hidden()
    expect(page.locator("h1")).to_have_text(name)
    page.locator(".signal .name", has_text=name).dispatch_event("click")
    expect(page.locator("#menu strong")).to_have_text(name)
    page.locator(".section .name", has_text=name).click()
    expect(page.locator('.signal[data-aspect="yellow"] .name')).to_have_text(name)
    expect(page.locator(".signal .signs")).to_have_text(f"[{name}]")
    assert page.locator("b:not(.legend b)").count() == 0


def test_stale_data_is_taken_off_the_plan_until_the_runtime_is_back(demo, page, errors):
    process, address = demo()
    page.goto(address)
    expect_lamps(page, "Н", "lit", "Red")
    (simulator,) = map(int, Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split())
    os.kill(simulator, signal.SIGSTOP)
    try:
        expect(page.locator("#stale")).to_be_visible()
        assert page.locator(".plan :is(.lit, [data-occupied], [data-position])").count() == 0
        enter(page, "command", "route Н 1П")
        expect(page.locator("#log li").first).to_contain_text("refused: there is no link")
    finally:
        os.kill(simulator, signal.SIGCONT)
    expect_lamps(page, "Н", "lit", "Red")

    assert not errors
    process.terminate()
    expect(page.locator("#stale")).to_be_visible()
    expect_lamps(page, "Н", "lit")
    page.close()
    errors.clear()


@pytest.mark.parametrize("name", ["asker", "eidsvoll"])
def test_demo_runs_a_railml_file(demo, page, outside_data, tmp_path, name):
    page.goto(demo(outside_data / "railml2" / f"{name}.railml", "--data", tmp_path)[1])
    expect(page.locator("#stale")).to_be_hidden()
    page.locator(".signal:has([data-lamp=Yellow]) .name").first.click()
    page.locator(".routes.train .main").first.click()
    expect(page.locator('.signal[data-proceed="true"]')).to_have_count(1)
    assert (tmp_path / "imported" / f"{name}.yaml").is_file()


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
