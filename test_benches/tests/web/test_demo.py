"""The command and the application, without a browser."""

import os
import signal
import socket
import stat
import subprocess
import sys
import time
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest
from asyncua import ua
from asyncua.sync import Server
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po

import engineering_web
import projects
from engineering_web.app import create_app
from engineering_web.post import Post
from interlocking.design import open_design
from plc_io.opcua_common import HEARTBEAT, NAMESPACE
from runtime.errors import InputError


def eventually(holds):
    deadline = time.monotonic() + 30
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.1)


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


@pytest.mark.parametrize(("send", "number"), [(os.killpg, signal.SIGINT), (os.kill, signal.SIGTERM)])
def test_stopping_leaves_no_process(demo, send, number):
    process, address = demo()
    assert "Берёзовка" in build_opener(ProxyHandler({})).open(address).read().decode()
    started = descendants(process.pid)
    assert started and all(map(alive, started))
    send(process.pid, number)
    assert process.wait(30) == 0
    eventually(lambda: not any(map(alive, started)))


def test_a_busy_port_is_a_clear_error():
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        command = [sys.executable, "-m", "routelock", "demo", "--port", str(port)]
        result = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert result.returncode == 2
    assert f"port {port} cannot be used (Address already in use); give another with --port" in result.stderr


@pytest.fixture(scope="module")
def real_station():
    """A post at a runtime that has no simulated field, and the node of its heartbeat."""
    with socket.create_server(("127.0.0.1", 0)) as probe:
        endpoint = f"opc.tcp://127.0.0.1:{probe.getsockname()[1]}"
    server = Server()
    server.set_endpoint(endpoint)
    server.set_security_policy([ua.SecurityPolicyType.NoSecurity])
    index = server.register_namespace(NAMESPACE)
    heartbeat = server.nodes.objects.add_variable(ua.NodeId(HEARTBEAT, index), "Heartbeat", 0)
    server.nodes.objects.add_variable(ua.NodeId("Signal/Н/Aspect", index), "Aspect", "red")
    with server:
        post = Post(open_design(projects.BEREZOVKA), endpoint, None)
        yield post, heartbeat
        post.close()


def test_without_a_simulated_field_there_is_a_panel_but_no_instructor(real_station, tmp_path):
    post, heartbeat = real_station
    client = create_app(post, tmp_path).test_client()

    def shows_red():
        heartbeat.write_value(heartbeat.read_value() + 1)
        return client.get("/panel/state").json.get("values", {}).get("Signal/Н/Aspect") == "red"

    eventually(shows_red)
    for address in ("/", "/panel/object?kind=Signal&name=Н"):
        text = client.get(address).text
        assert "route Н 1П" in text
        assert "data-field" not in text


def test_the_session_key_is_kept_private_and_whole(real_station, tmp_path):
    post, _ = real_station
    first, again, other = (create_app(post, tmp_path / name).secret_key for name in "aab")
    assert first == again != other
    key = tmp_path / "a" / "session.key"
    assert stat.S_IMODE(key.stat().st_mode) == 0o600
    key.write_bytes(b"")
    with pytest.raises(InputError, match="too short"):
        create_app(post, key.parent)


def test_every_text_has_its_russian_and_no_more():
    folder = Path(engineering_web.__file__).parent
    used = {
        found[2]
        for found in extract_from_dir(folder, [("**.py", "python"), ("**.html", "jinja2.ext:babel_extract")])
    }
    with (folder / "translations" / "ru.po").open("rb") as file:
        assert {message.id for message in read_po(file) if message.id and message.string} == used
