"""How soon the editor shows an edit and its findings: `python -m test_benches.editor_bench STATION`.

Both times are taken in Chromium, from the key or the click to the first frame after the change. The web
tool runs in a process of its own, as it does in use.
"""

import secrets
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

import click
from playwright.sync_api import expect, sync_playwright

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
    password = secrets.token_urlsafe()
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        command = [sys.executable, "-m", "engineering_web.editor.trial", folder, str(station)]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as server:
            try:
                assert server.stdin and server.stdout
                print(password, file=server.stdin, flush=True)
                address = server.stdout.readline().strip()
                path = shutil.which("chromium") or shutil.which("chromium-browser")
                browser = playwright.chromium.launch(executable_path=path)
                page = browser.new_page(viewport={"width": 1366, "height": 768})
                page.goto(address)
                page.locator("[name=name]").fill("designer")
                page.locator("[name=password]").fill(password)
                page.keyboard.press("Enter")
                times = _session(Editor(page), text, rounds)
            finally:
                server.terminate()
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
