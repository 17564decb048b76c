"""The operator's panel. It shows what the runtime publishes and passes commands on; it decides nothing."""

import json
import time
from collections.abc import Container
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, render_template, request, send_file
from flask_babel import get_locale, gettext

from engineering_web.post import Post
from interlocking.table import render
from plc_io.opcua_common import LinkError
from runtime.configuration import Language
from runtime.mailbox import Reply
from runtime.words import join
from test_benches.serving import VIEW


def _language() -> Language:
    return "ru" if str(get_locale()) == "ru" else "en"


def blueprint(post: Post) -> Blueprint:
    pages = Blueprint("panel", __name__)
    design = post.design
    objects: dict[str, Container[str]] = {
        "Section": design.layout.lengths,
        "Point": design.layout.points,
        "Signal": design.station.signals,
    }

    @pages.context_processor
    def shared() -> dict[str, Any]:
        return {"station": design.station, "words": join}

    @pages.get("/")
    def panel() -> str:
        routes = [
            {"kind": route.kind, "start": route.start, "end": route.end, "endSignal": route.end_signal}
            for route in design.table.routes
            if route.main
        ]
        return render_template("panel.html", plan=post.plan, routes=routes)

    @pages.get("/table")
    def table() -> str:
        return render_template("table.html", table=render.html_table(design, _language()))

    @pages.get("/table.css")
    def table_style() -> Response:
        return send_file(Path(render.__file__).parent / "templates" / "table.css")

    @pages.get("/panel/state")
    def state() -> dict[str, Any]:
        values = post.client.values()
        view = values.pop(VIEW, None)
        if not post.client.fresh or view is None:
            return {"fresh": False}
        return {"fresh": True, "values": values, "field": json.loads(str(view))}

    @pages.get("/panel/object")
    def menu() -> str:
        kind, name = request.args.get("kind", ""), request.args.get("name", "")
        if name not in objects.get(kind, ()):
            abort(404)
        routes = [route for route in design.table.routes if kind == "Signal" and route.start == name]
        trains = json.loads(str(post.client.values().get(VIEW) or "{}")).get("trains", ())
        taken = {train["name"] for train in trains}
        free = next(str(number) for number in range(1, len(taken) + 2) if str(number) not in taken)
        return render_template("menu.html", kind=kind, name=name, routes=routes, train=free)

    @pages.post("/panel/command")
    def command() -> str:
        owner = "Field" if "field" in request.form else "Control"
        text = request.form.get("field") or request.form.get("command", "")
        try:
            if not post.client.fresh:
                raise LinkError
            reply = Reply(*post.client.call(f"{owner}/LocalizedCommand", text, _language()))
        except LinkError:
            reply = Reply(False, gettext("no answer from the runtime"), "no_link")
        return render_template("reply.html", text=text, reply=reply, at=time.strftime("%H:%M:%S"))

    return pages
