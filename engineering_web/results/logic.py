"""The generated logic: a diagram for each object, with live values, and the whole text."""

import re
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from flask import abort, jsonify, render_template, request
from flask_babel import gettext
from werkzeug import Response

from engineering_web.auth import Role, language, requires
from engineering_web.results import listing, live
from engineering_web.results.draft import Draft
from engineering_web.results.frame import PROJECT, blueprint, open_draft
from interlocking.diagram import drawing, model
from interlocking.diagram.model import Network, Owner, Source
from interlocking.table.render import title
from runtime import watch
from runtime.iec.types import Scalar, leaves

PAGE_LINES = 1000


@blueprint.get(f"{PROJECT}/logic")
def logic(project_id: int) -> str:
    revision, draft = open_draft(project_id)
    chosen = _chosen(draft)
    lines = draft.configuration.source.split("\n")
    routes = {route.name: title(route, language()) for route in draft.design.table.routes}

    def remark(networks: Sequence[Network]) -> str:
        """The comment on the line that opens a branch, such as the name of a route."""
        found = re.fullmatch(r"\s*\w+: \(\* (.*) \*\)", lines[networks[0].elements[0].line - 2])
        return routes.get(found[1], found[1]) if found else ""

    return _render(
        "diagram",
        draft,
        owners=list(draft.diagrams),
        chosen=chosen,
        groups=_groups(draft, chosen),
        state=_state(draft, chosen),
        remark=remark,
        sources=live.sources(revision),
        most=watch.MAX_NAMES,
    )


@blueprint.get(f"{PROJECT}/logic/branch/<int:index>")
def branch(project_id: int, index: int) -> str:
    """What runs under one condition. A signal may have thousands of such blocks, so they come on demand."""
    _, draft = open_draft(project_id)
    groups = _groups(draft, _chosen(draft))
    return _render("networks", draft, networks=groups[index][1]) if index < len(groups) else abort(404)


def _render(template: str, draft: Draft, **values: Any) -> str:
    units = listing.units(draft.configuration.source)
    return render_template(
        f"results/{template}.html", units=units, spell=model.text, draw=drawing.svg, **values
    )


def _chosen(draft: Draft) -> Owner:
    if "kind" not in request.args:
        return next((each for each in draft.diagrams if each.kind == "signal"), next(iter(draft.diagrams)))
    chosen = Owner(request.args["kind"], request.args.get("name", ""))
    return chosen if chosen in draft.diagrams else abort(404, gettext("This revision has no such object."))


def _groups(draft: Draft, owner: Owner) -> list[tuple[tuple[Source, ...], list[Network]]]:
    """By their outermost condition, if they have one."""
    return [(key, list(group)) for key, group in groupby(draft.diagrams[owner], lambda n: n.conditions[:1])]


def _state(draft: Draft, owner: Owner) -> dict[str, list[str]]:
    """The members of each structure and instance that is the object's own."""
    instances = {
        getattr(element, "instance", None)
        for network in draft.diagrams[owner]
        for element in network.elements
    }
    return {
        each.name: [path for path, _ in leaves(each.type, each.name)]
        for each in draft.program.main.instance.fields.values()
        if not isinstance(each.type, Scalar)
        and (draft.owners.get(each.name) == owner or each.name in instances)
    }


@blueprint.get(f"{PROJECT}/logic/text")
def text(project_id: int) -> str:
    source = open_draft(project_id)[1].configuration.source
    lines = listing.highlighted(source)
    line = min(max(request.args.get("line", 1, type=int), 1), len(lines))
    start = (line - 1) // PAGE_LINES * PAGE_LINES
    return render_template(
        "results/text.html",
        lines=lines[start : start + PAGE_LINES],
        start=start,
        total=len(lines),
        size=PAGE_LINES,
        units=listing.units(source),
    )


@blueprint.post(f"{PROJECT}/logic/values")
@requires(*Role)
def values(project_id: int) -> Response:
    """It changes nothing; it is a POST only because the names are too many for an address."""
    revision, draft = open_draft(project_id)
    names = request.form.get("names", "").split()
    if len(names) > watch.MAX_NAMES:
        abort(422, gettext("At most %(count)s variables can be read at once.", count=watch.MAX_NAMES))
    try:
        found = live.read(revision, request.form.get("source", ""), watch.digest(draft.configuration), names)
    except live.NotLive as error:
        return jsonify(values={}, problem=str(error))
    return jsonify(values=found)
