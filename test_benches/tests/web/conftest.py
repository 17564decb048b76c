import os
import shutil
import subprocess
import sys
from contextlib import ExitStack

import pytest
from playwright.sync_api import expect, sync_playwright

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=path, args=["--disable-background-networking", "--disable-quic"]
        )


@pytest.fixture
def demo(browser):
    """Starts `routelock demo`, and gives its process and a page on the panel. Script errors fail the test."""
    errors = []
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "routelock", "demo", *map(str, arguments), "--port", "0"]
            process = stack.enter_context(subprocess.Popen(command, stdout=subprocess.PIPE, text=True))
            stack.callback(process.terminate)
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            stack.callback(page.close)
            page.on("pageerror", lambda error: errors.append(error))
            page.on(
                "console", lambda message: "Content Security" in message.text and errors.append(message.text)
            )
            page.goto(process.stdout.readline().split()[-1])
            expect(page.locator("#stale")).to_be_hidden()
            return process, page

        yield start
    assert not errors
