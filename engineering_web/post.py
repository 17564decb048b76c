"""An operator's post: one station's design, an OPC UA link to its runtime, and the commands given."""

import json
import secrets
import time
from collections import defaultdict, deque
from typing import Any, Literal, NamedTuple

from flask_babel import gettext

from interlocking.design import Design
from interlocking.drawing.plan import svg
from interlocking.logic import configure
from interlocking.table.model import Route
from plc_io.opcua_client import StationClient
from plc_io.opcua_common import LinkError, Login
from runtime.configuration import Language
from runtime.mailbox import Reply
from test_benches.serving import VIEW

RECENT = 100
Side = Literal["Control", "Field"]


class Order(NamedTuple):
    at: str
    side: Side
    text: str
    reply: Reply


class Post:
    def __init__(self, design: Design, endpoint: str, login: Login | None) -> None:
        """Connects, or raises `LinkError`."""
        self.design = design
        self.run = secrets.token_hex(8)
        """Tells a page that was left open that it now faces another start, perhaps of another station."""
        self.recent: deque[Order] = deque(maxlen=RECENT)
        configuration = configure(design)
        self.lamps: dict[str, list[str]] = defaultdict(list)
        for tag in configuration.tags:
            kind, _, rest = tag.id.partition("/")
            name, _, wire = rest.rpartition("/")
            if kind == "Signal" and wire.endswith("Whole"):
                self.lamps[name].append(wire.removesuffix("Whole"))
        self.plan = svg(design.station, self.lamps)
        self._client = StationClient(
            endpoint, login, [*(shown.id for shown in configuration.indications), VIEW]
        )
        try:
            self.simulated = bool(self._client.read(VIEW))
        except LinkError:
            self.simulated = False

    def close(self) -> None:
        self._client.close()

    def state(self) -> dict[str, Any]:
        """What the runtime publishes; nothing of it once it is stale."""
        if not self._client.fresh:
            return {"run": self.run, "fresh": False}
        values = self._client.values()
        field = json.loads(str(values.pop(VIEW, None) or "{}"))
        return {"run": self.run, "fresh": True, "values": values, "field": field}

    def send(self, side: Side, text: str, language: Language) -> Order:
        if not self._client.fresh:
            reply = Reply(False, gettext("there is no link to the runtime"), "no_link")
        else:
            try:
                reply = Reply(*self._client.call(f"{side}/LocalizedCommand", text, language))
            except LinkError:
                reply = Reply(False, "", "no_answer")
        order = Order(time.strftime("%H:%M:%S"), side, text, reply)
        self.recent.appendleft(order)
        return order

    def tracks(self, route: Route) -> list[int]:
        """The tracks under a route, for showing it on the plan before it is asked for."""
        layout = self.design.layout
        found: list[int] = []
        ports = [layout.signal_ports[route.start]]
        while (
            ports and (link := layout.links[ports[0]]).section in route.sections and link.track not in found
        ):
            found.append(link.track)
            wanted = (None, route.points.get(link.far.node))
            ports = [way.port for way in layout.ways(link.far) if way.position in wanted]
        return found
