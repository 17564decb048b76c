"""Working the plan editor in a browser by mouse and keyboard alone, for tests and the benchmark."""

from playwright.sync_api import Locator, Page, expect

from interlocking.station.parts import Place

_TO_SCREEN = """([x, y]) => {
  const at = new DOMPoint(x, y).matrixTransform(document.getElementById("world").getScreenCTM());
  return [at.x, at.y];
}"""
_BESIDE = 0.6


class Editor:
    """`page` shows the editor. Places are in steps of the grid; an empty sheet shows x from 0 to 40."""

    def __init__(self, page: Page) -> None:
        self.page = page
        self.properties = page.locator("#properties")
        self.findings = page.locator("#findings .finding")
        self.checked()

    def saved(self) -> None:
        expect(self.page.locator("#editor")).to_have_attribute("data-status", "saved")

    def checked(self) -> None:
        """Waits until every edit is saved and its findings are shown."""
        expect(self.page.locator('#editor[data-status="saved"][data-checked="true"]')).to_be_visible()

    def thing(self, kind: str, name: str) -> Locator:
        """A node, a signal, or a section's name on the plan."""
        quoted = name.replace("\\", "\\\\").replace('"', '\\"')
        return self.page.locator(f'#world [data-kind="{kind}"][data-name="{quoted}"]')

    def click_signal(self, name: str) -> None:
        self.thing("signal", name).locator("circle").first.click()
        self.saved()

    def point_at(self, at: Place, steps: int = 1) -> None:
        x, y = self.page.evaluate(_TO_SCREEN, list(at))
        self.page.mouse.move(x, y, steps=steps)

    def press(self, *keys: str) -> None:
        for key in keys:
            self.page.keyboard.press(key)
        self.saved()

    def click(self, *places: Place, wait: bool = True) -> None:
        for at in places:
            self.point_at(at)
            self.page.mouse.down()
            self.page.mouse.up()
            if wait:
                self.saved()

    def drag(self, start: Place, end: Place) -> None:
        self.point_at(start)
        self.page.mouse.down()
        self.point_at(end, steps=3)
        self.page.mouse.up()
        self.saved()

    def fill(self, label: str, text: str) -> None:
        """Types into the first field with that label, and presses Enter."""
        self.properties.get_by_label(label).first.click()
        self.page.keyboard.press("Control+a")
        self.page.keyboard.type(text)
        self.press("Enter")

    def place_signal(self, at: Place, *, rightwards: bool) -> None:
        self.press("s")
        self.click((at[0], at[1] + (_BESIDE if rightwards else -_BESIDE)))

    def draw_passing_loop(self) -> None:
        """On an empty sheet: tracks 1П and 3П, and one finding, since the home signal Ч is missing."""
        self.press("t")
        self.drag((0, 0), (40, 0))
        self.click((9, 0), (20, -2), (31, 0))
        self.press("j")
        self.click((5, 0), (35, 0))
        self.place_signal((5, 0), rightwards=True)
        for level in (0, -2):
            self.place_signal((14, level), rightwards=False)
            self.place_signal((26, level), rightwards=True)
        self.press("v")
        self.checked()

    def mend_passing_loop(self) -> None:
        self.findings.first.click()
        self.place_signal((35, 0), rightwards=False)
        self.press("v")
        self.checked()
