import os
import re
import shutil
import signal
import subprocess
import sys
import threading
from contextlib import ExitStack, contextmanager

import pytest
from flask.testing import FlaskClient
from playwright.sync_api import expect, sync_playwright
from werkzeug.serving import make_server

import projects
from engineering_web.app import close, create_app
from engineering_web.auth import Role
from runtime.access.users import Scrypt

expect.set_options(timeout=30_000)

PASSWORD = "a password for tests"
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--no-pings"]


@pytest.fixture(scope="module")
def browser():
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on the PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=QUIET)


@pytest.fixture
def started():
    """`started("demo")` runs that command on a free port, in a process group of its own.

    It gives the process, and what that has printed, up to the line that begins with `until`.
    """
    with ExitStack() as stack:

        def start(*arguments, until):
            command = [sys.executable, "-m", "routelock", *map(str, arguments), "--port", "0"]
            # A shell's background job ignores Ctrl-C, and would pass that on.
            before = signal.signal(signal.SIGINT, signal.default_int_handler)
            process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True)
            signal.signal(signal.SIGINT, before)
            stack.enter_context(process)
            stack.callback(process.terminate)
            printed = ""
            for line in process.stdout:
                printed += line
                if line.startswith(until):
                    return process, printed
            pytest.fail(f"it ended after {printed!r}")

        yield start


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


@pytest.fixture(scope="session")
def password():
    return PASSWORD


@pytest.fixture(scope="session")
def password_hash():
    """At the lowest cost, so that logging in is quick."""
    blank = Scrypt.unmatchable().model_copy(update={"p": 1})
    return blank.model_copy(update={"hash": blank._derive(PASSWORD)}).model_dump_json()


@pytest.fixture(scope="session")
def make_app(tmp_path_factory, password_hash):
    """`with make_app() as app`: an app with one user for each role, named after it."""

    @contextmanager
    def make():
        app = create_app(tmp_path_factory.mktemp("web"), TESTING=True)
        app.test_client_class = Client
        for role in Role:
            app.extensions["store"].add_user(role, [role], password_hash)
        try:
            yield app
        finally:
            close(app)

    return make


@pytest.fixture
def app(make_app):
    with make_app() as app:
        yield app


@pytest.fixture
def store(app):
    return app.extensions["store"]


@pytest.fixture
def project(store):
    """The id of a project whose revision 1 is Berezovka."""
    return store.create_project(projects.BEREZOVKA.read_text("utf-8"), "designer").id


class Client(FlaskClient):
    """It sends the CSRF token with every request, as the pages do."""

    def take_token(self):
        token = re.search(r'name="csrf-token" content="(.+?)"', self.get("/login").text)[1]
        self.environ_base["HTTP_X_CSRFTOKEN"] = token
        return self

    def log_in(self, name, password=PASSWORD):
        response = self.take_token().post("/login", data={"name": name, "password": password})
        self.take_token()
        return response


@pytest.fixture
def client(app):
    """`client("designer")` has logged in as that user, and `client()` has not logged in."""

    def make(name=None):
        client = app.test_client().take_token()
        assert name is None or client.log_in(name).status_code == 302
        return client

    return make


@pytest.fixture(scope="session")
def serve():
    """`with serve(app) as address`."""

    @contextmanager
    def serve(app):
        server = make_server("127.0.0.1", 0, app, threaded=True)
        thread = threading.Thread(target=server.serve_forever, args=[0.05])
        thread.start()
        try:
            yield f"http://127.0.0.1:{server.port}"
        finally:
            server.shutdown()
            thread.join()

    return serve


@pytest.fixture
def server(app, serve):
    """The address of `app`, with no slash at its end."""
    with serve(app) as address:
        yield address


@pytest.fixture
def visit(server, page):
    """`visit("designer", "/projects/1/plan")` logs `page`, or the one given, in and opens the path."""

    def visit(name, path="/", page=page):
        page.goto(f"{server}/login")
        page.locator("[name=name]").fill(name)
        page.locator("[name=password]").fill(PASSWORD)
        page.keyboard.press("Enter")
        page.wait_for_url(f"{server}/")
        page.goto(server + path)
        return page

    return visit
