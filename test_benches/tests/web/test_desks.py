"""The panel at the posts of the control hierarchy, in Chromium."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from engineering_web import demonstration
from engineering_web.panel import start_simulation
from engineering_web.storage import Store
from interlocking.design import open_design

STATION = Path(__file__).parents[1] / "features" / "posts.yaml"


def simulate(app, text):
    return start_simulation(app, app.extensions["store"].create_project(text, "designer").id, 1)[0]


def press(place, name):
    place.get_by_role("button", name=name, exact=True).click()


def zone(place, name):
    return place.locator(f'[data-object="Zone/{name}"]')


@pytest.mark.covers("S4.1.1", "S4.5.1.7")
def test_the_dispatcher_commands_two_stations_until_one_takes_control_back(
    app, store, client, visit, browser, password_hash
):
    text = STATION.read_text("utf-8")
    first, _ = simulate(app, text), simulate(app, text.replace("Разъезд", "Соседняя"))
    store.add_user("dispatcher", ["operator"], password_hash)
    client("administrator").post(
        "/users/roles", data={"name": "dispatcher", "role": "operator", "posts": "ДНЦ"}
    )

    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        desk = visit("operator", first, context.new_page())
        view = visit("dispatcher", "/dispatcher")
        here, there = (view.frame_locator("iframe").nth(number) for number in (0, 1))
        for name in ("main", "Парк"):
            press(zone(desk, name), "To the dispatcher")
            expect(zone(here, name)).to_contain_text("offered to the dispatcher")
            press(zone(here, name), "Take control")
            expect(zone(desk, name)).to_contain_text("with the dispatcher")
        expect(desk.locator('.foreign[data-name="Н"]')).to_have_count(1)
        there.locator("[name=command]").fill("close Н")
        press(there, "Send")
        expect(there.locator("#log")).to_contain_text("zone main is commanded from another post")

        def queue(end):
            here.locator('[data-name="Н"] .name').click()
            here.locator(f'[data-name="{end}"] .name').click()

        here.get_by_label("Put in the queue").check()
        queue("2П")
        expect(desk.locator('[data-name="Н"]')).to_have_attribute("data-proceed", "true")
        queue("1П")
        press(here, "Withdraw")
        expect(here.locator("#queue li")).to_have_count(0)
        queue("1П")
        expect(desk.locator("#queue li")).to_have_text("at ДНЦ queue route Н 1П")
        here.locator("[name=command]").fill("at station close Н")
        press(here, "Send")
        expect(here.locator("#log")).to_contain_text("this user may not give commands at that post")

        press(zone(desk, "main"), "Emergency take-over…")
        desk.locator("#sure").check()
        press(desk, "Confirm")
        expect(zone(here, "main")).to_contain_text("with the station operator")
        expect(here.locator("#queue li")).to_have_count(0)


def test_the_demo_has_a_login_for_each_kind_of_post(tmp_path):
    store = Store(f"sqlite:///{tmp_path / 'demo.sqlite'}", bytes(32))
    demonstration.add_users(store, open_design(STATION))
    posts = {user.name: user.posts for user in store.users() if user.posts}
    store.close()
    assert posts == {"dispatcher": ["ДНЦ"], "parent-station": ["Опорная"], "zone-operator": ["Парк"]}
