"""An operator's post: one station's design, and an OPC UA link to its runtime."""

from markupsafe import Markup

from interlocking.design import Design
from interlocking.drawing.plan import svg
from interlocking.logic import configure
from plc_io.opcua_client import StationClient
from plc_io.opcua_common import Login
from test_benches.serving import VIEW


class Post:
    def __init__(self, design: Design, endpoint: str, login: Login | None) -> None:
        self.design = design
        self.plan: Markup = svg(design.station)
        self.client = StationClient(
            endpoint, login, [*(shown.id for shown in configure(design).indications), VIEW]
        )
