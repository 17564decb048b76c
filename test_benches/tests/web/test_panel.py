import re
from pathlib import Path

import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po
from playwright.sync_api import expect

import engineering_web
import projects


def thing(page, kind, name):
    return page.locator(f'[data-kind="{kind}"][data-name="{name}"]')


def click(page, kind, name):
    thing(page, kind, name).locator("text").click()


def test_an_operator_sets_a_route_and_an_instructor_runs_a_train(demo):
    _, page = demo()
    home = thing(page, "Signal", "Н")
    expect(home).to_have_attribute("data-aspect", "red")
    click(page, "Signal", "Н")
    expect(thing(page, "Section", "3П")).to_have_class(re.compile("end"))
    click(page, "Section", "3П")
    expect(home).to_have_attribute("data-aspect", "two_yellow")
    expect(thing(page, "Point", "9")).to_have_attribute("data-position", "reverse")

    click(page, "Point", "9")
    page.get_by_role("button", name="Normal").click()
    expect(page.locator("#log li").first).to_contain_text("refused: point 9 is locked")

    page.locator("[name=field]").fill("train 7 Н")
    page.keyboard.press("Enter")
    expect(thing(page, "Section", "Н1У")).to_have_attribute("data-occupied", "true")
    expect(page.locator(".trains text")).to_have_text("7")
    page.locator("[name=field]").fill("wait 40")
    page.keyboard.press("Enter")
    expect(home).to_have_attribute("data-aspect", "red")


@pytest.mark.covers("S4.5.2-two-step")
def test_emergency_release_takes_a_second_click_in_russian_too(demo):
    _, page = demo()
    page.get_by_role("link", name="Русский").click()
    click(page, "Signal", "М1")
    click(page, "Signal", "Н1")
    expect(thing(page, "Signal", "М1")).to_have_attribute("data-aspect", "white")
    click(page, "Section", "1П")
    page.get_by_role("button", name="Искусственное размыкание…").click()
    section = thing(page, "Section", "1П")
    expect(section).to_have_attribute("data-marked", "true")
    expect(section).to_have_attribute("data-releasing", "false")
    page.get_by_role("button", name="Подтвердить").click()
    expect(section).to_have_attribute("data-releasing", "true")
    page.get_by_role("link", name="Таблица взаимозависимостей").click()
    expect(page.locator("table")).to_contain_text("Враждебные маршруты")


def test_names_stay_text_and_stale_data_is_taken_off_the_plan(demo, tmp_path):
    name = "<b>\"x\" & 'y'</b>"
    quoted = "'" + name.replace("'", "''") + "'"
    station = tmp_path / "odd.yaml"
    text = projects.BEREZOVKA.read_text(encoding="utf-8")
    station.write_text(text.replace("Берёзовка", quoted).replace("1П", quoted), encoding="utf-8")
    process, page = demo(station)
    expect(page.locator("h1")).to_have_text(name)
    click(page, "Signal", "Н")
    page.locator("svg text", has_text=name).click()
    expect(thing(page, "Signal", "Н")).to_have_attribute("data-aspect", "yellow")
    assert page.locator("b").count() == 0
    assert page.request.post(page.url + "panel/command", form={"command": "cancel Н"}).status == 400

    process.terminate()
    expect(page.locator("#stale")).to_be_visible()
    assert page.locator("[data-aspect]").count() == 0
    assert process.wait(30) == 0


@pytest.mark.parametrize(("name", "signals"), [("asker", 17), ("eidsvoll", 14)])
def test_demo_runs_a_railml_file(demo, outside_data, name, signals):
    _, page = demo(outside_data / "railml2" / f"{name}.railml")
    expect(page.locator('[data-aspect="red"]')).to_have_count(signals)


def test_every_text_has_its_russian_and_no_more():
    folder = Path(engineering_web.__file__).parent
    used = {
        found[2]
        for found in extract_from_dir(folder, [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")])
    }
    with (folder / "translations" / "ru.po").open("rb") as file:
        assert {message.id for message in read_po(file) if message.id and message.string} == used
