"""The tool's own links to the runtimes: one to watch each, and one for each deployment."""

import json
import threading
from collections.abc import Iterable
from typing import Any, NamedTuple

from flask import Flask, current_app
from flask_babel import gettext

from engineering_web.storage import Runtime, Store, storage
from plc_io.opcua_client import REFUSED_S, StationClient
from plc_io.opcua_common import LinkError
from plc_io.opcua_identity import Identity
from runtime import deployment
from runtime.configuration import Language
from runtime.errors import InputError

_FOLLOWED = ("Station", "Alarms", "Serial", "Digest", "Protective", "ProtectiveCause", "OnDuty")
_RETRY_S = 2


class Health(NamedTuple):
    """`values` are the runtime's variables by their last word; without a live link there are none."""

    values: dict[str, Any]
    problem: str | None = None

    @property
    def alarms(self) -> list[dict[str, Any]]:
        return list(json.loads(self.values.get("Alarms") or "[]"))


def identity(app: Flask | None = None) -> Identity:
    """The certificate by which every runtime knows this tool."""
    app = app or current_app
    if "identity" not in app.extensions:
        app.extensions["identity"] = Identity.kept_in(app.config["DATA_FOLDER"] / "client")
    kept: Identity = app.extensions["identity"]
    return kept


def _connect(store: Store, runtime: Runtime, own: Identity, follow: Iterable[str] = ()) -> StationClient:
    return StationClient(runtime.endpoint, store.login(runtime), follow, identity=own, pin=runtime.pin)


def deploy(runtime: Runtime, bundle: bytes, language: Language, person: str) -> None:
    """Raises `InputError` unless the runtime has taken the bundle."""
    sent = False
    try:
        with _connect(storage(), runtime, identity()) as client:
            sent = True
            reply = deployment.deploy(client, bundle, language, person=person)
    except LinkError as error:
        if sent:
            text = gettext(
                "The deployment was not confirmed (%(cause)s). See under Runtimes what runs now.", cause=error
            )
        else:
            text = gettext("There is no link to the runtime (%(cause)s), so nothing was sent.", cause=error)
        raise InputError(text) from None
    if not reply.accepted:
        raise InputError(gettext("The runtime refuses the bundle: %(reason)s", reason=reply.reason))


class _Watch:
    """It connects on a thread of its own, so that no page waits for a runtime that is down."""

    def __init__(self, store: Store, runtime: Runtime, own: Identity) -> None:
        self.seal = runtime.sealed_password
        self._client: StationClient | None = None
        self._problem: str | None = None
        self._ended = threading.Event()
        self.close = self._ended.set
        threading.Thread(target=self._run, args=(store, runtime, own), daemon=True).start()

    def health(self) -> Health:
        if self._client is None:
            return Health({}, self._problem)
        if not self._client.fresh:
            return Health({}, "")
        return Health({id.removeprefix("Runtime/"): value for id, value in self._client.values().items()})

    def _run(self, store: Store, runtime: Runtime, own: Identity) -> None:
        while not self._ended.is_set():
            try:
                with _connect(store, runtime, own, (f"Runtime/{name}" for name in _FOLLOWED)) as self._client:
                    self._ended.wait()
            except LinkError as error:
                self._problem = str(error)
                # Trying a refused password again and again would lock its user out.
                refused = "refuses the login" in self._problem
                self._ended.wait(REFUSED_S if refused else _RETRY_S)


class Watches:
    def __init__(self) -> None:
        self._watches: dict[int, _Watch] = {}
        self._lock = threading.Lock()

    def health(self, runtimes: list[Runtime]) -> list[Health]:
        """It watches just these. Saving an entry seals its password anew, and so renews its link."""
        with self._lock:
            seals = {each.id: each.sealed_password for each in runtimes}
            for id in [id for id, watch in self._watches.items() if watch.seal != seals.get(id)]:
                self._watches.pop(id).close()
            for each in runtimes:
                if each.id not in self._watches:
                    self._watches[each.id] = _Watch(storage(), each, identity())
            return [self._watches[each.id].health() for each in runtimes]

    def close(self) -> None:
        self.health([])
