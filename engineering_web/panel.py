"""The operator's panel. It shows what the runtime publishes and passes commands on; it decides nothing."""

from collections.abc import Collection
from itertools import count
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, jsonify, render_template, request, send_file
from flask_babel import get_locale

from engineering_web.post import RECENT, Post, Side
from interlocking.logic import aspects
from interlocking.table import render
from runtime.configuration import Language
from runtime.words import join


def _language() -> Language:
    return "ru" if str(get_locale()) == "ru" else "en"


def blueprint(post: Post) -> Blueprint:
    pages = Blueprint("panel", __name__)
    design = post.design
    objects: dict[str, Collection[str]] = {
        "Signal": design.station.signals,
        "Point": design.layout.points,
        "Section": design.layout.lengths,
    }
    setup = {
        "run": post.run,
        "recent": RECENT,
        "confirmSeconds": float(aspects.RULES["delays"]["confirmation"]),
        "lights": aspects.LIGHTS,
        "routes": [
            {
                "kind": r.kind,
                "start": r.start,
                "end": r.end,
                "endSignal": r.end_signal,
                "tracks": post.tracks(r),
            }
            for r in design.table.routes
            if r.main
        ],
    }

    @pages.context_processor
    def shared() -> dict[str, Any]:
        return {"station": design.station, "post": post, "words": join}

    @pages.get("/")
    def panel() -> str:
        names = dict.fromkeys(name for names in objects.values() for name in names)
        return render_template("panel.html", setup=setup, names=names, orders=list(post.recent))

    @pages.get("/table")
    def table() -> str:
        return render_template("table.html", table=render.html_table(design, _language()))

    @pages.get("/table.css")
    def table_style() -> Response:
        return send_file(Path(render.__file__).parent / "templates" / "table.css")

    @pages.get("/panel/state")
    def state() -> Response:
        response = jsonify(post.state())
        response.cache_control.no_store = True
        return response

    @pages.get("/panel/object")
    def menu() -> str:
        kind, name = request.args.get("kind", ""), request.args.get("name", "")
        if name not in objects.get(kind, ()):
            abort(404)
        routes = [route for route in design.table.routes if kind == "Signal" and route.start == name]
        routes.sort(key=lambda route: (route.kind != "train", route.end, not route.main, route.cost))
        taken = {train["name"] for train in post.state().get("field", {}).get("trains", ())}
        train = next(str(number) for number in count(1) if str(number) not in taken)
        lamps = {lamp: aspects.field_of(lamp) for lamp in post.lamps.get(name, ())}
        return render_template("menu.html", kind=kind, name=name, routes=routes, train=train, lamps=lamps)

    @pages.post("/panel/command")
    def command() -> str:
        side: Side = "Field" if "field" in request.form else "Control"
        if side == "Field" and not post.simulated:
            abort(404)
        text = request.form.get("field" if side == "Field" else "command", "")
        return render_template("reply.html", order=post.send(side, text, _language()))

    return pages
