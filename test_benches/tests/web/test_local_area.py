"""An area from its outline to its return, in Chromium."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from test_benches.editor_driver import Editor

YARD = Path(__file__).parents[1] / "features" / "local.yaml"


def thing(page, kind, name):
    return page.locator(f'.plan [data-kind="{kind}"][data-name="{name}"]')


def press(page, kind, name, button):
    page.locator(f'#others [data-object="{kind}/{name}"]').get_by_role(
        "button", name=button, exact=True
    ).click()


def enter(page, line, text):
    page.locator(f"[name={line}]").fill(text)
    page.keyboard.press("Enter")
    expect(page.locator("#log li").first).to_contain_text(text)


def shows(page, **aspects):
    for name, aspect in aspects.items():
        expect(thing(page, "Signal", name)).to_have_attribute("data-aspect", aspect)


@pytest.mark.covers("S4.3.9", "S4.3.10", "S4.3.11-points", "S4.3.11-signals", "S4.4.10")
def test_an_area_is_outlined_handed_over_shunted_in_and_taken_back(store, visit, browser, page):
    project = store.create_project(YARD.read_text("utf-8").partition("areas:")[0], "designer").id
    editor = Editor(visit("designer", f"/projects/{project}/plan"))
    editor.properties.locator('[data-key="areas"]').get_by_label("Name of a new one").fill("Yard")
    editor.press("Enter")
    editor.properties.get_by_role("button", name="Pick on the plan").first.click()
    for section in ("В", "3СП", "5СП", "7СП", "2П", "3П"):
        editor.thing("section", section).first.click()
        editor.saved()
    editor.properties.get_by_role("button", name="Done").click()
    expect(editor.findings).to_contain_text("area Yard has no variant")
    editor.fill("Name of a new one", "whole")
    editor.checked()
    expect(editor.findings).to_have_count(0)
    derived = editor.properties.locator(".derived")
    expect(derived).to_contain_text("Signals: М1, Ч2, Ч3")
    expect(derived).to_contain_text("Flank points: +3, +1, +7")
    expect(page.locator('#world .related[data-kind="node"][data-name="1"]')).to_have_count(1)

    page.get_by_role("link", name="Table", exact=True).click()
    page.get_by_role("button", name="Simulate").click()
    area = page.locator('#others [data-object="Area/Yard"]')
    expect(area).to_contain_text("central control")
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        post = visit("operator", "/", context.new_page())
        post.goto(f"{page.url}?post=Yard")

        def hand_over():
            press(post, "Area", "Yard", "Ask for: whole")
            expect(area).to_contain_text("asks for")
            press(page, "Area", "Yard", "Hand over: whole")
            expect(thing(page, "Section", "5СП")).to_have_attribute("data-local", "true")

        press(page, "Area", "Yard", "Hand over: whole")
        expect(page.locator("#log li").first).to_contain_text("has not consented")
        hand_over()
        shows(post, М1="white", Ч2="white", Ч3="red")
        enter(page, "command", "point 5 reverse")
        expect(page.locator("#log li").first).to_contain_text("point 5 is under local control")
        press(post, "Point", "5", "Reverse")
        shows(post, М1="white", Ч2="red", Ч3="white")
        enter(page, "field", "train 1 М1 shunt")
        enter(page, "field", "wait 120")
        expect(thing(post, "Section", "3П")).to_have_attribute("data-occupied", "true")

        press(page, "Area", "Yard", "Take back")
        press(post, "Area", "Yard", "Give back")
        shows(page, М1="blue", Ч3="red")
        expect(area).to_contain_text("being returned")
        enter(page, "field", "wait 61")
        expect(area).to_contain_text("central control")

        hand_over()
        shows(page, М1="white")
        press(page, "Area", "Yard", "Emergency return…")
        page.locator("#sure").check()
        page.get_by_role("button", name="Confirm", exact=True).click()
        shows(post, М1="blue", Ч3="red")
        press(post, "Point", "5", "Normal")
        expect(post.locator("#log li").first).to_contain_text("does not obey this post")
        enter(page, "field", "wait 60")
        expect(area).to_contain_text("central control")
        enter(page, "command", "shunt Ч3 В")
        shows(page, Ч3="white")
