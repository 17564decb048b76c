"""A page needs a login unless it is `public`, and one that changes something names its roles."""

from collections.abc import Callable
from enum import StrEnum
from typing import Any, TypeVar

from flask import Flask, abort, current_app, redirect, request, url_for
from flask_babel import gettext, lazy_gettext
from flask_login import LoginManager, current_user, login_user
from werkzeug import Response

from engineering_web.languages import language
from engineering_web.storage import User, storage

__all__ = ["Account", "Role", "audit", "current_user", "language", "may", "public", "requires"]

_View = TypeVar("_View", bound=Callable[..., Any])
_MAX_SUBJECT = 500


class Role(StrEnum):
    """None includes another, but anyone who has logged in may look, which is all that a viewer may do."""

    VIEWER = "viewer"
    DESIGNER = "designer"
    CHECKER = "checker"
    OPERATOR = "operator"
    MAINTAINER = "maintainer"
    ADMINISTRATOR = "administrator"


ROLE_TITLES = {
    Role.VIEWER: lazy_gettext("viewer"),
    Role.DESIGNER: lazy_gettext("designer"),
    Role.CHECKER: lazy_gettext("checker"),
    Role.OPERATOR: lazy_gettext("operator"),
    Role.MAINTAINER: lazy_gettext("maintainer"),
    Role.ADMINISTRATOR: lazy_gettext("administrator"),
}


class Account:
    """What `current_user` is, after a login."""

    is_authenticated = is_active = True
    is_anonymous = False

    def __init__(self, user: User, token: str) -> None:
        self.name = user.name
        self.roles = [role for role in Role if role in user.roles]
        self.posts = user.posts
        self._token = token

    def get_id(self) -> str:
        return self._token


def requires(*roles: Role) -> Callable[[_View], _View]:
    """The view is for those with any of the roles; `requires(*Role)` says that it is for every user."""

    def mark(view: _View) -> _View:
        vars(view)["roles"] = roles
        return view

    return mark


def public(view: _View) -> _View:
    vars(view)["public"] = True
    return view


def may(*roles: str) -> bool:
    """Whether the user has any of the roles. Templates have it too: `may("designer")`."""
    return bool(current_user.is_authenticated and set(roles) & set(current_user.roles))


def demand(*roles: Role) -> None:
    """`requires`, for a view whose roles depend on the request."""
    if not may(*roles):
        titles = ", ".join(str(ROLE_TITLES[role]) for role in roles)
        abort(403, gettext("This needs one of these roles: %(roles)s.", roles=titles))


def audit(action: str, subject: str = "", *, user: str | None = None) -> None:
    """`action` is a short English phrase, which the log shows translated if some ru.po has it."""
    storage().audit(current_user.name if user is None else user, action, subject[:_MAX_SUBJECT])


def log_in(name: str) -> None:
    login_user(Account(storage().user(name), storage().begin_session(name)))


def install(app: Flask) -> None:
    LoginManager(app).user_loader(_account)
    app.before_request(_admit)
    app.jinja_env.globals.update(may=may, role_titles=ROLE_TITLES)


def _account(token: str) -> Account | None:
    user = storage().user_of_session(token)
    return None if user is None else Account(user, token)


def _admit() -> Response | None:
    if request.endpoint is None or request.endpoint.rpartition(".")[2] == "static":
        return None
    view = current_app.view_functions[request.endpoint]
    if getattr(view, "public", False):
        return None
    if not current_user.is_authenticated:
        if request.method == "GET" and request.headers.get("Sec-Fetch-Mode", "navigate") == "navigate":
            return redirect(url_for("accounts.login", next=request.full_path.removesuffix("?")))
        abort(401)
    demand(*getattr(view, "roles", Role))
    return None
