"""The commands `demo` and `web`, as processes."""

import json
import os
import re
import signal
import socket
import stat
import subprocess
import sys
from pathlib import Path
from urllib.error import HTTPError
from urllib.parse import urlencode
from urllib.request import HTTPCookieProcessor, ProxyHandler, build_opener

import pytest

from engineering_web import serving
from engineering_web.app import close, create_app
from runtime.errors import InputError
from test_benches.runtime_process import eventually


def descendants(pid):
    children = [
        int(n) for path in Path(f"/proc/{pid}/task").glob("*/children") for n in path.read_text().split()
    ]
    return children + [each for child in children for each in descendants(child)]


def alive(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def logins(printed):
    return dict(re.findall(r"^  (\w+) +([\w-]{19})$", printed, re.MULTILINE))


class Visitor:
    def __init__(self, printed, name, password):
        self._address = re.search(r"http://[\d.:]+", printed)[0]
        self._opener = build_opener(ProxyHandler({}), HTTPCookieProcessor())
        self.post("/login", name=name, password=password)

    def get(self, path, data=None):
        with self._opener.open(self._address + path, data) as response:
            return response.read().decode()

    def post(self, path, **data):
        token = re.search(r'name="csrf-token" content="(.+?)"', self.get("/login"))[1]
        return self.get(path, urlencode({**data, "csrf_token": token}).encode())


def stop(process, send, number):
    started = descendants(process.pid)
    assert started and all(map(alive, started))
    send(process.pid, number)
    assert process.wait(60) == 0
    eventually(lambda: not any(map(alive, started)))


def test_the_demo_leads_to_a_deployment_keeps_it_and_leaves_no_process(started, halt, tmp_path):
    process, printed = started("demo", halt, "--data", tmp_path, until="OPC UA")
    users = {name: Visitor(printed, name, password) for name, password in logins(printed).items()}
    assert len(users) == len(set(logins(printed).values())) == 6
    designer, panel = users["designer"], re.search(r"/simulations/\S+", printed)[0]
    assert f'href="{panel}"' in designer.get("/")
    eventually(
        lambda: json.loads(designer.get(f"{panel}/state")).get("values", {}).get("Signal/Н/Aspect") == "red"
    )
    designer.post("/projects/1/checks")
    signing = eventually(
        lambda: re.search(r'"digest" value="(\w+)', designer.get("/projects/1/approval")), 120
    )
    for role in ("designer", "checker"):
        phrase = {"passphrase": f"the {role}'s own", "again": f"the {role}'s own"}
        users[role].post("/projects/1/approval/sign", revision=1, role=role, digest=signing[1], **phrase)
    eventually(lambda: "waits for a bundle" in designer.get("/runtimes"), 120)
    assert "now runs revision 1" in users["maintainer"].post(
        "/projects/1/approval/deploy", revision=1, runtime=1
    )
    stop(process, os.killpg, signal.SIGINT)

    process, again = started("demo", halt, "--data", tmp_path, until="OPC UA")
    assert not logins(again)
    viewer = Visitor(again, "viewer", logins(printed)["viewer"])
    assert "Deployed" in viewer.get("/") and "/projects/2/" not in viewer.get("/")
    eventually(lambda: "Revision 1" in viewer.get("/runtimes"), 120)
    stop(process, os.kill, signal.SIGTERM)


def test_web_shows_a_first_login_once_and_can_replace_it(started, routelock, tmp_path):
    process, printed = started("web", "--data", tmp_path, until="  administrator")
    password = logins(printed)["administrator"]
    assert "Add a user" in Visitor(printed, "administrator", password).get("/users")
    process.terminate()
    assert process.wait(30) == 0
    assert not any(password.encode() in path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())

    assert (
        "did you mean administrator"
        in routelock("web", "--data", tmp_path, "--new-password", "admin1strator").stderr
    )
    fresh = routelock("web", "--data", tmp_path, "--new-password", "administrator").stdout.strip()
    process, again = started("web", "--data", tmp_path, until="Web tool")
    assert "reset a password" in Visitor(again, "administrator", fresh).get("/audit")
    with pytest.raises(HTTPError, match="422"):
        Visitor(again, "administrator", password)
    process.terminate()
    assert process.stdout.read() == ""


def test_a_busy_port_is_a_clear_error():
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        command = [sys.executable, "-m", "routelock", "demo", "--port", str(port)]
        result = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert result.returncode == 2
    assert f"port {port} cannot be used (Address already in use); give another with --port" in result.stderr


def test_behind_a_proxy_it_answers_to_that_name_with_a_secure_cookie(tmp_path):
    with serving.listen("127.0.0.1", 0) as listener:
        app = create_app(tmp_path, **serving.settings(listener, "https://routelock.invalid"))
        with pytest.raises(InputError, match="write it as"):
            serving.settings(listener, "routelock.invalid")
    assert "; Secure" in app.test_client().get("/login", "http://routelock.invalid").headers["Set-Cookie"]
    assert app.test_client().get("/login", "http://other.invalid").status_code == 400
    close(app)


def test_the_session_key_is_kept_private_and_whole(tmp_path):
    first, again, other = apps = [create_app(tmp_path / name) for name in "aab"]
    assert first.secret_key == again.secret_key != other.secret_key
    for app in apps:
        close(app)
    key = tmp_path / "a" / "session.key"
    assert {stat.S_IMODE(path.stat().st_mode) for path in (key, key.with_name("routelock.sqlite"))} == {0o600}
    key.write_bytes(b"")
    with pytest.raises(InputError, match="too short"):
        create_app(key.parent)
