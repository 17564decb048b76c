"""Which runtimes work a simulated field (`routelock field`), and where its instructor's endpoint is."""

import base64
import hmac
import json
from pathlib import Path
from typing import NamedTuple

from cryptography.fernet import Fernet, InvalidToken
from flask import Flask

from engineering_web.storage import Runtime
from plc_io.opcua_common import Login
from runtime.files import read_bytes, write_file
from test_benches.serving import USER

_FORMAT = 1


class Field(NamedTuple):
    """It has no password if it is served with `--insecure`."""

    endpoint: str
    password: str

    @property
    def login(self) -> Login | None:
        return Login(USER, self.password) if self.password else None


def note_field(app: Flask, runtime: Runtime, field: Field | None) -> None:
    """With None, the runtime's field is taken for a real one again."""
    if field is None:
        _path(app, runtime).unlink(missing_ok=True)
    else:
        note = {"format": _FORMAT, "runtime": runtime.endpoint, **field._asdict()}
        write_file(_path(app, runtime), _seal(app).encrypt(json.dumps(note).encode()))


def field_of(app: Flask, runtime: Runtime) -> Field | None:
    """A note is void once the entry leads to another runtime, whose field may be real."""
    if not (path := _path(app, runtime)).exists():
        return None
    try:
        note = json.loads(_seal(app).decrypt(read_bytes(path)))
    except InvalidToken:
        return None
    if (note["format"], note["runtime"]) != (_FORMAT, runtime.endpoint):
        return None
    return Field(note["endpoint"], note["password"])


def _path(app: Flask, runtime: Runtime) -> Path:
    return Path(app.config["DATA_FOLDER"], "fields", str(runtime.id))


def _seal(app: Flask) -> Fernet:
    return Fernet(base64.urlsafe_b64encode(hmac.digest(app.config["SECRET_KEY"], b"fields", "sha256")))
