"""Degraded working from the panel's menus, in Chromium."""

import pytest
from playwright.sync_api import expect

import projects


@pytest.mark.covers("S4.4.1", "S4.4.11", "S4.5.1.8")
def test_an_exclusion_an_auxiliary_route_and_a_call_on(visit, store, page):
    page.set_default_timeout(8000)

    def choose(kind, name, button):
        page.keyboard.press("Escape")
        page.locator(f'.plan [data-kind="{kind}"][data-name="{name}"] .name').click()
        page.get_by_text(button, exact=True).click()

    def confirm(effect):
        expect(page.locator("#effect")).to_contain_text(effect)
        page.locator("#sure").check()
        page.locator("#confirm").click()

    project = store.create_project(projects.BEREZOVKA.read_text("utf-8"), "designer")
    visit("designer", f"/projects/{project.id}/table")
    page.get_by_role("button", name="Simulate").click()
    mode = page.locator('#others [data-kind="Mode"]')
    expect(mode).to_contain_text("main", timeout=30_000)
    choose("Section", "1П", "Occupy falsely")
    page.get_by_text("Exclude false occupancy…").click()
    confirm("will not check this object")
    expect(mode).to_contain_text("auxiliary")
    choose("Signal", "Н", "Auxiliary route, with the signal at stop")
    page.locator('[data-command="auxiliary route Н 1П"]').click()
    expect(page.locator('.plan [data-name="9СП"]')).to_have_attribute("data-locked", "true")
    choose("Signal", "Н", "Calling-on signal…")
    confirm("calls a train on")
    expect(page.locator('[data-name="Н"] .lit.flashing[data-lamp="CallOn"]')).to_have_count(1)
    page.on("dialog", lambda dialog: dialog.accept())
    page.route("**/panel/state?*", lambda route: None)
    page.get_by_role("button", name="Stop simulation").click()
    page.wait_for_url("**/simulations")
