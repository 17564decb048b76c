"""The post of a station's control hierarchy that a panel is worked for, and who may work it."""

from flask import abort, request
from flask_babel import gettext

from engineering_web.auth import current_user
from engineering_web.panel.drawing import Drawing
from runtime.commands import speaks_for
from runtime.configuration import STATION_DESK, Post

_STATION = Post(name=STATION_DESK, role="station")


def may_work(name: str, simulated: bool) -> bool:
    """In a simulation, a user who has been given no post may try them all."""
    return speaks_for(current_user.posts, name) or (simulated and not current_user.posts)


def chosen(drawing: Drawing | None, simulated: bool) -> Post:
    """The one that the request names, or else the first that the user may work."""
    desks = (drawing and drawing.configuration.vocabulary.posts) or (_STATION,)
    if drawing and (name := request.args.get("post")):
        found = next((desk for desk in desks if desk.name == name), None)
        return found or abort(404, gettext("The station has no such post."))
    own = [desk for desk in desks if may_work(desk.name, simulated)] or desks
    remote = (desk for desk in own if "framed" in request.args and desk.role in ("dispatcher", "parent"))
    return next(remote, own[0])


def title(desk: Post) -> str:
    role = {
        "station": gettext("Station operator"),
        "operator": gettext("Zone operator"),
        "dispatcher": gettext("Dispatcher"),
        "parent": gettext("Parent station"),
    }.get(desk.role, gettext("Local post"))
    return str(role) if desk.name == STATION_DESK else f"{role} {desk.name}"
