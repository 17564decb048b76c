import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, cast

from flask import Blueprint, Flask, Response, current_app, flash, redirect, render_template, request, url_for
from flask.blueprints import BlueprintSetupState
from flask.typing import ResponseReturnValue
from flask_babel import gettext

from engineering_web.app import on_close
from engineering_web.approval.flow import Approval
from engineering_web.auth import Role, audit, requires
from engineering_web.runtimes import links
from engineering_web.storage import Runtime, storage
from engineering_web.transfers import download
from plc_io.opcua_common import LinkError, Login, is_loopback
from plc_io.opcua_identity import plain_fingerprint
from runtime.errors import InputError

blueprint = Blueprint("runtimes", __name__, template_folder="templates")
_MAX_NAME = 100


@blueprint.record_once
def _start(state: BlueprintSetupState) -> None:
    watches = state.app.extensions["watches"] = links.Watches()
    on_close(watches.close, cast(Flask, state.app))


@blueprint.get("/runtimes")
def index() -> str:
    store = storage()
    runtimes = store.runtimes()
    rows = [
        (runtime, store.project(runtime.project_id), health, _is_ours(runtime, health.values))
        for runtime, health in zip(runtimes, current_app.extensions["watches"].health(runtimes), strict=True)
    ]
    page = "runtimes/rows.html" if "HX-Request" in request.headers else "runtimes/index.html"
    return render_template(page, rows=rows)


@blueprint.get("/runtimes/certificate.der")
def certificate() -> Response:
    return download(links.identity().certificate, "routelock-web.der")


@blueprint.get("/runtimes/new", defaults={"runtime_id": None})
@blueprint.get("/runtimes/<int:runtime_id>/settings")
@requires(Role.ADMINISTRATOR)
def edit(runtime_id: int | None) -> str:
    runtime = None if runtime_id is None else storage().runtime(runtime_id)
    return render_template(
        "runtimes/edit.html",
        runtime=runtime,
        entry=request.form or runtime or {"endpoint": "opc.tcp://127.0.0.1:4840", "user": "web"},
        projects=storage().projects(),
        fingerprint=links.identity().fingerprint,
    )


@blueprint.post("/runtimes/new", defaults={"runtime_id": None})
@blueprint.post("/runtimes/<int:runtime_id>/settings")
@requires(Role.ADMINISTRATOR)
def save(runtime_id: int | None) -> ResponseReturnValue:
    try:
        runtime = _saved(None if runtime_id is None else storage().runtime(runtime_id))
    except InputError as error:
        flash(str(error), "error")
        return edit(runtime_id), 422
    audit(
        "saved a runtime", f"{runtime.name}, {runtime.endpoint}, {storage().project(runtime.project_id).name}"
    )
    return redirect(url_for(".index"), 303)


@blueprint.post("/runtimes/<int:runtime_id>/remove")
@requires(Role.ADMINISTRATOR)
def remove(runtime_id: int) -> ResponseReturnValue:
    name = storage().runtime(runtime_id).name
    storage().remove_runtime(runtime_id)
    audit("removed a runtime", name)
    return redirect(url_for(".index"), 303)


def _saved(old: Runtime | None) -> Runtime:
    store, id = storage(), old.id if old else None
    name, endpoint, user = (request.form[field].strip() for field in ("name", "endpoint", "user"))
    pin, password = plain_fingerprint(request.form["pin"]) or None, request.form["password"]
    project = store.project(request.form.get("project_id", 0, type=int))
    if not 0 < len(name) <= _MAX_NAME or any(
        each.name == name and each.id != id for each in store.runtimes()
    ):
        raise InputError(gettext("Give the runtime a short name that no other has."))
    try:
        local = is_loopback(endpoint)
    except LinkError:
        raise InputError(gettext("An endpoint is written like opc.tcp://127.0.0.1:4840.")) from None
    if not (re.fullmatch("[0-9a-f]{64}", pin) if pin else local):
        raise InputError(
            gettext("Give the 64 digits of the runtime's fingerprint. Only one on this computer needs none.")
        )
    # The stored password is never sent to another server than the one that it was given for.
    if not password and old and (old.endpoint, old.pin, old.user) == (endpoint, pin, user):
        with suppress(LinkError):
            password = store.login(old).password
    if not user or not password:
        raise InputError(gettext("Give the user name and the password for this runtime."))
    return store.put_runtime(name, endpoint, Login(user, password), pin, project.id, id)


def _is_ours(runtime: Runtime, values: Mapping[str, Any]) -> bool:
    """Whether the bundle that it runs is the one built here from the revision of that number."""
    serial = values.get("Serial")
    return bool(serial and Approval.of(storage(), runtime.project_id, serial).digest == values.get("Digest"))
