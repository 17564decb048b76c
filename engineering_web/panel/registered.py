"""The post of a runtime in service. It draws whatever revision that one runs, and follows a deployment."""

import re
import threading

from engineering_web.panel.drawing import Drawing, deployed
from engineering_web.panel.fields import Field
from engineering_web.panel.post import PROTECTIVE_CAUSE, Post, Sight
from engineering_web.storage import NotFound, Runtime, Store
from plc_io.opcua_client import REFUSED_S, StationClient
from plc_io.opcua_common import LinkError, Value
from plc_io.opcua_identity import Identity
from runtime.deployment import SERIAL
from test_benches.serving import VIEW

_DIGEST = "Runtime/Digest"
_RETRY_S = 2


def settings_of(entry: Runtime) -> list[object]:
    return [getattr(entry, column.key) for column in Runtime.__table__.columns]


class RuntimePost(Post):
    def __init__(self, entry: Runtime, store: Store, identity: Identity, field: Field | None) -> None:
        self.entry, self.noted, self._store, self._identity = entry, field, store, identity
        self.user, self.instructed = entry.user, field is not None
        super().__init__(entry.name, entry.project_id)
        if field is not None:
            threading.Thread(target=self._keep_field, args=[field], daemon=True).start()

    def drawing_of(self, title: str) -> Drawing | None:
        if not (named := re.match(r"serial (\d+), digest (\w+)", title)):
            return None
        sight = self.sight
        if sight.digest == named[2]:
            return sight.drawing
        return deployed(self._store, self.project_id, int(named[1]), named[2])

    def _matches(self, values: dict[str, Value | None], sight: Sight) -> bool:
        return values.get(_DIGEST) == sight.digest

    def _keep(self) -> None:
        while self._registered():
            try:
                with StationClient(
                    self.entry.endpoint,
                    self._store.login(self.entry),
                    self._followed(PROTECTIVE_CAUSE, SERIAL, _DIGEST),
                    identity=self._identity,
                    pin=self.entry.pin,
                    on_change=self._on_change,
                ) as client:
                    self._client, self.problem = client, ""
                    self._follow(client)
            except LinkError as error:
                self.problem = str(error)
                # Trying a wrong password again and again would lock the web tool's user out.
                self._resting(REFUSED_S if "refuses the login" in self.problem else _RETRY_S)

    def _keep_field(self, field: Field) -> None:
        while self._resting(0):
            try:
                with StationClient(field.endpoint, field.login, [VIEW]) as self._field:
                    self._closed.wait()
            except LinkError:
                self._resting(_RETRY_S)

    def _follow(self, client: StationClient) -> None:
        """Returns when there is another drawing, whose variables need a new subscription."""
        while self._resting(_RETRY_S if self.sight.digest and not self.sight.drawing else 0.2):
            values, sight = client.values(), self.sight
            serial, digest = values.get(SERIAL), values.get(_DIGEST)
            if not self._registered():
                break
            if not (isinstance(serial, int) and isinstance(digest, str)):
                continue
            if digest != sight.digest or sight.drawing is None:
                drawing = deployed(self._store, self.project_id, serial, digest)
                if drawing or (serial, digest) != (sight.serial, sight.digest):
                    self._client = None if drawing else client
                    self._see(serial, digest, drawing)
                if drawing:
                    break
        self._client = None

    def _registered(self) -> bool:
        try:
            self._store.runtime(self.entry.id)
        except NotFound:
            return False
        return self._resting(0)
