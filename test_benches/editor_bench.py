"""How soon the editor shows an edit and its findings: `python -m test_benches.editor_bench STATION`.

Both times are taken in Chromium, from the key or the click to the first frame after the change. The web
tool runs in a process of its own, as it does in use.
"""

import os
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlencode

import click
from playwright.sync_api import Page, expect, sync_playwright

from interlocking.editing import lines
from interlocking.editing.draft import Draft
from interlocking.editing.sketch import Sketch
from runtime.errors import InputError
from runtime.files import read_text
from test_benches.editor_driver import Editor

EDIT_MS, FINDINGS_MS = 200, 1000
_STOPWATCH = """() => {
  const editor = document.getElementById("editor");
  const times = (window.times = {});
  const afterFrame = (key) => requestAnimationFrame(() => setTimeout(() => {
    times[key] ??= performance.now() - times.start;
  }));
  for (const type of ["keydown", "pointerup"]) {
    addEventListener(type, (event) => { times.start = event.timeStamp; }, true);
  }
  new MutationObserver(() => afterFrame(editor.dataset.checked === "true" ? "findings" : "edit"))
    .observe(editor, { attributeFilter: ["data-checked"] });
}"""


@contextmanager
def _web_tool() -> Iterator[tuple[str, str]]:
    """Its address, and the administrator's password."""
    with tempfile.TemporaryDirectory() as folder:
        command = [sys.executable, "-m", "routelock", "web", "--data", folder, "--port", "0"]
        environment = {key: value for key, value in os.environ.items() if key != "ROUTELOCK_DATABASE"}
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, env=environment) as server:
            try:
                assert server.stdout
                address, _, password = (server.stdout.readline().split()[-1] for _ in range(3))
                yield address.rstrip("/"), password
            finally:
                server.terminate()


def _open(page: Page, address: str, password: str, text: str) -> None:
    """The administrator becomes a designer, and uploads the station."""

    def post(path: str, fields: list[tuple[str, str]]) -> None:
        page.goto(f"{address}/login")
        token = page.locator("meta[name=csrf-token]").get_attribute("content") or ""
        headers = {"X-CSRFToken": token, "Content-Type": "application/x-www-form-urlencoded"}
        page.request.post(address + path, data=urlencode(fields), headers=headers)

    post("/login", [("name", "administrator"), ("password", password)])
    post("/users/roles", [("name", "administrator"), ("role", "administrator"), ("role", "designer")])
    page.goto(f"{address}/projects/new")
    upload = page.locator("input[type=file]")
    upload.set_input_files({"name": "station.yaml", "mimeType": "text/plain", "buffer": text.encode()})
    with page.expect_navigation():
        upload.evaluate("(input) => input.form.requestSubmit()")
    page.goto(f"{address}/projects/1/plan")


def _measure(editor: Editor, act: Callable[[], None]) -> tuple[float, float]:
    editor.page.evaluate("() => { delete times.edit; delete times.findings; }")
    act()
    editor.page.wait_for_function("() => times.edit && times.findings", polling=250)
    times = editor.page.evaluate("() => times")
    return times["edit"], times["findings"]


def _session(editor: Editor, text: str, rounds: int) -> dict[str, list[tuple[float, float]]]:
    """Each round changes another of the longest tracks, so that no answer comes from a cache."""
    page = editor.page
    rails = [rail for rail in Sketch(Draft.read(text)).rails if rail.line[0][1] == rail.line[1][1]]
    rails.sort(key=lambda rail: -lines.length(rail.line[:2]))
    page.evaluate(_STOPWATCH)
    times: dict[str, list[tuple[float, float]]] = {}

    def timed(name: str, act: Callable[[], None]) -> None:
        times.setdefault(name, []).append(_measure(editor, act))

    def one_round(section: str, x: float, y: float) -> None:
        editor.press("/")
        page.keyboard.type(section)
        editor.press("Enter", "j")
        timed("place a joint", lambda: editor.click((x, y), wait=False))
        timed("move it", lambda: page.keyboard.press("ArrowRight"))
        editor.press("F2")
        page.keyboard.type(f"joint at {x:g} {y:g}")
        timed("rename it", lambda: page.keyboard.press("Enter"))
        editor.press("Escape", "t")
        editor.click((x - 1, y))
        timed("draw a branch", lambda: editor.click((x - 2, y - 1), wait=False))
        timed("undo", lambda: page.keyboard.press("Control+z"))
        editor.press("v")

    for rail in rails[:rounds]:
        (x1, y), (x2, _), *_ = rail.line
        one_round(rail.section, round((x1 + x2) / 2), y)
    return times


@click.command()
@click.argument("station", type=click.Path(path_type=Path))
@click.option("--rounds", type=click.IntRange(1), default=4, show_default=True, help="Five edits each.")
def main(station: Path, rounds: int) -> None:
    """Exits with 1 if the slowest edit or the slowest findings miss the target."""
    try:
        text = read_text(station)
        Draft.read(text, str(station))
    except InputError as error:
        raise click.UsageError(str(error)) from None
    expect.set_options(timeout=60_000)
    with _web_tool() as (address, password), sync_playwright() as playwright:
        path = shutil.which("chromium") or shutil.which("chromium-browser")
        page = playwright.chromium.launch(executable_path=path).new_page()
        page.set_viewport_size({"width": 1366, "height": 768})
        _open(page, address, password, text)
        times = _session(Editor(page), text, rounds)
    click.echo(f"{'ms':<16}{'shown: median':>14}{'most':>7}{'findings: median':>19}{'most':>7}")
    everything = [pair for pairs in times.values() for pair in pairs]
    for name, pairs in {**times, "all": everything}.items():
        shown, found = zip(*pairs, strict=True)
        click.echo(
            f"{name:<16}{statistics.median(shown):14.0f}{max(shown):7.0f}"
            f"{statistics.median(found):19.0f}{max(found):7.0f}"
        )
    met = all(shown < EDIT_MS and found < FINDINGS_MS for shown, found in everything)
    click.echo(f"Targets of {EDIT_MS} ms and {FINDINGS_MS} ms: {'met' if met else 'missed'}")
    sys.exit(0 if met else 1)


if __name__ == "__main__":
    main()
