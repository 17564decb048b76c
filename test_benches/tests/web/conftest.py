import os
import shutil
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=30_000)

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--no-pings"]


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@contextmanager
def _demo(*arguments):
    command = [sys.executable, "-m", "routelock", "demo", *map(str, arguments), "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as process:
        try:
            yield process, process.stdout.readline().split()[-1]
        finally:
            process.terminate()


@pytest.fixture
def demo():
    """Starts `routelock demo` in a process group of its own, and gives the process and its address."""
    with ExitStack() as stack:
        yield lambda *arguments: stack.enter_context(_demo(*arguments))


@pytest.fixture
def errors():
    """What the page has logged as an error. Any that a test leaves here fails it."""
    found = []
    yield found
    assert not found


@pytest.fixture
def page(browser, errors):
    page = browser.new_page(viewport={"width": 1366, "height": 768})
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    yield page
    page.close()


@pytest.fixture(scope="module")
def _berezovka(browser):
    with _demo() as (_, address):
        yield address


@pytest.fixture
def panel(page, _berezovka):
    """A page on Berezovka's panel, with the station started afresh."""
    page.goto(_berezovka)
    expect(page.locator("#stale")).to_be_hidden()
    lines = page.locator("#log li").count()
    page.get_by_role("button", name="Start afresh").click()
    expect(page.locator("#log li")).to_have_count(lines + 1)
    expect(page.locator('[data-locked="true"][data-kind], [data-occupied="true"][data-kind]')).to_have_count(
        0
    )
    return page
