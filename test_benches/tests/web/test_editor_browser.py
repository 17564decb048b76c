"""The editor in Chromium, by mouse and keyboard."""

import pytest
from playwright.sync_api import expect

from engineering_web.editor.starts import TEMPLATES
from interlocking.design import Design
from interlocking.editing.draft import Draft
from interlocking.station import file
from interlocking.station.model import Station
from interlocking.station.parts import Name, Part, PointName, Position, SectionName, SignalName
from test_benches.editor_driver import Editor

EMPTY = "format: 1\nname: Новая\n"
LOOP = TEMPLATES["passing_loop"].text
HOSTILE = """<img src=x onerror=alert(1)> "a" 'b' & {c}"""


@pytest.fixture
def start(store, visit):
    def start(text, user="designer"):
        return Editor(visit(user, f"/projects/{store.create_project(text, 'designer').id}/plan"))

    return start


@pytest.fixture
def saved(store):
    return lambda project=1: file.parse(store.head(project).text).station


def expected_failures(errors, status):
    """Chromium logs every answer that is not a success."""
    assert any(str(status) in error for error in errors)
    errors[:] = [error for error in errors if str(status) not in error]


def test_a_passing_loop_is_drawn_mended_and_reloaded(start, store):
    editor = start(EMPTY)
    editor.draw_passing_loop()
    expect(editor.findings).to_have_count(1)
    expect(editor.findings).to_contain_text("no train signal guards the way in")
    expect(editor.page.locator("#marks .warning")).to_have_count(1)
    editor.page.reload()
    editor.checked()
    expect(editor.findings).to_have_count(1)
    editor.mend_passing_loop()
    expect(editor.page.locator("#verdict")).to_have_text("No findings")
    design = Design.of(file.parse(store.head(1).text))
    assert set(design.layout.lengths) == {"Н1У", "1СП", "1П", "3П", "2СП", "Ч1У"}
    assert set(design.station.signals) == {"Н", "Ч", "Н1", "Н3", "Ч1", "Ч3"}
    assert len(design.table.routes) == 8
    editor.press("Control+z", "Control+z")
    expect(editor.thing("signal", "Ч")).to_have_count(0)
    expect(editor.thing("signal", "Н3")).to_have_count(0)
    editor.press("Control+y")
    expect(editor.thing("signal", "Н3")).to_have_count(1)


def test_selecting_moving_copying_mirroring_and_deleting(start, saved):
    editor = start(LOOP)
    editor.drag((8, -3.5), (32, 1.5))
    editor.press("ArrowRight")
    assert saved().nodes["1"].at == (10, 0)
    editor.drag((20, 0), (19, 0))
    assert saved().nodes["1"].at == (9, 0)
    editor.press("Shift+M")
    assert saved().nodes["1"].at == (9, -2)
    editor.press("Control+z")
    editor.press("Control+a", "Control+c", "Control+v")
    editor.click((20, 5))
    assert len(saved().signals) == 12
    editor.press("Delete")
    assert saved() == file.parse(LOOP).station
    editor.page.locator("#template").select_option("crossover")
    editor.click((20, 6))
    assert sum(getattr(node, "paired_with", None) is not None for node in saved().nodes.values()) == 2
    editor.press("b")
    editor.click((8, 7))
    assert saved().nodes["У1"].at == (8, 7)


def test_search_help_and_zoom(start):
    editor = start(LOOP)
    editor.press("/")
    editor.page.keyboard.type("h3")
    editor.press("Enter")
    expect(editor.thing("signal", "Н3")).to_have_class("selected")
    width = editor.thing("signal", "Н3").bounding_box()["width"]
    editor.press("+")
    assert editor.thing("signal", "Н3").bounding_box()["width"] > width * 1.2
    editor.press("?")
    expect(editor.page.get_by_role("dialog").get_by_text("Ctrl+Z", exact=True)).to_be_visible()


def test_names_with_html_and_quotes_stay_text(start, saved, errors):
    editor = start(LOOP)
    editor.fill("Name", HOSTILE)
    editor.click((35, 0))
    editor.fill("Name", HOSTILE)
    editor.click((17, 0))
    editor.fill("Name", HOSTILE)
    editor.fill("Length", "much")
    expect(editor.page.locator("#toast")).to_contain_text("Length, m")
    expected_failures(errors, 422)
    editor.fill("Length", "850,5")
    editor.click_signal("Ч")
    editor.press("Delete")
    editor.page.reload()
    editor.checked()
    expect(editor.page.locator("#project-name")).to_have_text(HOSTILE)
    expect(editor.thing("section", HOSTILE)).to_have_text(HOSTILE)
    expect(editor.findings).to_contain_text(HOSTILE)
    expect(editor.page.locator("main img")).to_have_count(0)
    assert saved().name == HOSTILE
    assert [track.length for track in saved().tracks if track.section == HOSTILE] == [850.5]


@pytest.mark.parametrize("choice", ["Add my edit to theirs", "Keep mine as a new project"])
def test_two_editors_lose_nothing(start, visit, browser, store, saved, password_hash, errors, choice):
    store.add_user("second designer", ["designer"], password_hash)
    mine = start(LOOP)
    mine.press("j")
    mine.click((2, 0))
    with browser.new_page(viewport={"width": 1366, "height": 768}) as other:
        theirs = Editor(visit("second designer", "/projects/1/plan", other))
        theirs.fill("Name", "Их имя")
    mine.click((38, 0), wait=False)
    expect(mine.page.locator("#conflict")).to_contain_text("second designer saved revision 3")
    assert store.head(1).number == 3
    expected_failures(errors, 409)
    mine.page.get_by_role("button", name=choice).click()
    forked = choice.startswith("Keep")
    mine.page.wait_for_url(f"**/projects/{1 + forked}/plan")
    mine.checked()
    assert saved().name == "Их имя"
    assert {(2, 0), (38, 0)} <= {node.at for node in saved(1 + forked).nodes.values()}
    mine.press("Control+z", "Control+z")
    assert saved().name == "Их имя"


def test_edits_wait_while_the_server_is_away(start, saved, errors):
    editor = start(LOOP)
    editor.press("j")
    editor.page.context.set_offline(True)
    editor.click((2, 0), (38, 0), wait=False)
    expect(editor.page.locator("#saving")).to_have_text("Not saved")
    editor.page.context.set_offline(False)
    editor.checked()
    expected_failures(errors, "DISCONNECTED")
    assert {(2, 0), (38, 0)} <= {node.at for node in saved().nodes.values()}


def test_others_only_look(start, store):
    editor = start(LOOP, "checker")
    editor.click((9, 0))
    expect(editor.properties.get_by_label("Frog")).to_be_disabled()
    editor.press("Delete", "ArrowLeft", "t")
    editor.drag((9, 0), (12, 3))
    expect(editor.page.get_by_role("button", name="Delete")).to_have_count(0)
    assert store.head(1).number == 1


class Variant(Part):
    fixed: dict[PointName, Position] = {}
    lit_signals: tuple[SignalName, ...] = ()


class Zone(Part):
    sections: tuple[SectionName, ...] = ()
    variants: dict[Name, Variant] = {}


class Skid(Part):
    section: SectionName


class Extended(Station):
    zones: dict[Name, Zone] = {}
    hand_skids: dict[Name, Skid] = {}


def test_new_kinds_of_object_need_no_new_page(app, start, store):
    def data():
        return Draft.read(store.head(1).text, model=Extended).data

    def pick(within):
        within.get_by_role("button", name="Pick on the plan").first.click()

    app.config["STATION_MODEL"] = Extended
    editor = start(LOOP)
    side = editor.properties
    side.locator("[data-key=zones] input").fill("West")
    editor.press("Enter")
    pick(side.get_by_role("group", name="Sections"))
    editor.drag((13, -3.5), (27, 1.5))
    editor.click((7, 0), (17, -2))
    editor.press("Escape")
    editor.fill("Name of a new one", "night")
    pick(side.get_by_role("group", name="Lit signals"))
    editor.click_signal("Ч1")
    editor.press("Escape")
    pick(side.locator("details details details"))
    editor.click((9, 0))
    side.get_by_label("1", exact=True).select_option("reverse")
    editor.saved()
    night = {"lit_signals": ["Ч1"], "fixed": {"1": "reverse"}}
    assert data()["zones"] == {"West": {"sections": ["1П", "1СП"], "variants": {"night": night}}}
    expect(editor.page.locator("#labels .related")).to_have_text(["1СП", "1П"])

    side.get_by_role("button", name="‹ Station").click()
    expect(side.locator("[data-key=hand_skids] h3")).to_have_text("Hand skids")
    side.locator("[data-key=hand_skids] input").fill("T1")
    editor.press("Enter")
    expect(side).to_contain_text("It is saved once")
    pick(side)
    editor.click((17, 0))
    editor.fill("Name", "T2")
    expect(side.get_by_label("Section")).to_have_value("1П")
    editor.click((17, 0))
    editor.fill("Name", "IП")
    assert data()["hand_skids"] == {"T2": {"section": "IП"}}
    editor.press("Escape", "Delete")
    assert "hand_skids" not in data()
    assert data()["zones"]["West"]["sections"] == ["1СП"]
    expect(editor.page.locator("#toast")).to_contain_text("Hand skids › T2")
