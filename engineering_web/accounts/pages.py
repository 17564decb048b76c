import re

from flask import Blueprint, flash, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext

from engineering_web.accounts import passwords
from engineering_web.auth import Role, audit, current_user, log_in, public, requires
from engineering_web.errors import back_to
from engineering_web.storage import storage
from engineering_web.storage.models import MAX_INTEGER
from runtime.errors import InputError
from runtime.words import join, split

blueprint = Blueprint("accounts", __name__, template_folder="templates")
_AUDIT_PAGE = 100
_MAX_POSTS_TEXT = 2000


@blueprint.route("/login", methods=["GET", "POST"])
@public
def login() -> ResponseReturnValue:
    if request.method != "POST":
        return render_template("accounts/login.html")
    name = request.form.get("name", "").strip()[: passwords.MAX_NAME + 1]
    try:
        user = passwords.check(storage(), name, request.form.get("password", ""))
    except passwords.Throttled as error:
        flash(str(error), "error")
        return render_template("accounts/login.html"), 429
    if user is None:
        # What was typed as an unknown name may well be a password.
        known = any(each.name == name for each in storage().users())
        audit("failed to log in", request.remote_addr or "", user=name if known else "?")
        flash(gettext("The name or the password is wrong."), "error")
        return render_template("accounts/login.html"), 422
    session.clear()
    log_in(user.name)
    audit("logged in", request.remote_addr or "")
    wanted = request.args.get("next", "")
    return redirect(wanted if re.fullmatch(r"/(?!/)[\w/?&=%.+-]*", wanted) else url_for("projects.index"))


@blueprint.post("/logout")
@requires(*Role)
def logout() -> ResponseReturnValue:
    audit("logged out")
    storage().end_session(current_user.get_id())
    session.clear()
    return redirect(url_for(".login"))


@blueprint.get("/account")
def account() -> str:
    return render_template("accounts/account.html")


@blueprint.post("/account/password")
@requires(*Role)
@back_to(".account")
def change_password() -> None:
    store, name = storage(), current_user.name
    if request.form["new"] != request.form["again"]:
        raise InputError(gettext("The two new passwords differ."))
    new = passwords.hashed(request.form["new"])
    if passwords.check(store, name, request.form["old"]) is None:
        raise InputError(gettext("The present password is wrong."))
    store.set_password(name, new)
    log_in(name)
    audit("changed their password")
    flash(gettext("The password is changed, and your other sessions have ended."), "good")


@blueprint.get("/users")
@requires(Role.ADMINISTRATOR)
def users() -> str:
    return render_template("accounts/users.html", users=storage().users(), words=join)


@blueprint.post("/users")
@requires(Role.ADMINISTRATOR)
@back_to(".users")
def add_user() -> str:
    name, roles, password = request.form["name"].strip(), _chosen_roles(), passwords.generate()
    if not re.fullmatch(rf"\w[\w.@-]{{0,{passwords.MAX_NAME - 1}}}", name):
        raise InputError(
            gettext("A name has up to %(most)s letters, digits and _ . @ -", most=passwords.MAX_NAME)
        )
    taken = any(user.name.casefold() == name.casefold() for user in storage().users())
    if taken or not storage().add_user(name, roles, passwords.hashed(password)):
        raise InputError(gettext("There is already a user %(name)s.", name=name))
    audit("added a user", f"{name}: {', '.join(roles)}")
    return _show_password(name, password)


@blueprint.post("/users/roles")
@requires(Role.ADMINISTRATOR)
@back_to(".users")
def set_roles() -> None:
    name, roles, disabled = (
        storage().user(request.form["name"]).name,
        _chosen_roles(),
        "disabled" in request.form,
    )
    if name == current_user.name and (disabled or Role.ADMINISTRATOR not in roles):
        raise InputError(gettext("You cannot take away your own administration; ask another administrator."))
    posts = _chosen_posts() if "posts" in request.form else storage().user(name).posts
    storage().set_roles(name, roles, disabled=disabled)
    if posts != storage().user(name).posts:
        storage().set_posts(name, posts)
        audit("set a user's posts", f"{name}: {join(*posts)}")
    if disabled:
        audit("disabled a user", name)
    else:
        audit("set a user's roles", f"{name}: {', '.join(roles)}")
    flash(gettext("The user %(name)s is saved.", name=name), "good")


@blueprint.post("/users/password")
@requires(Role.ADMINISTRATOR)
@back_to(".users")
def reset_password() -> str:
    name = storage().user(request.form["name"]).name
    password = passwords.reset(storage(), name)
    audit("reset a password", name)
    if name == current_user.name:
        log_in(name)
    return _show_password(name, password)


@blueprint.get("/audit")
@requires(Role.ADMINISTRATOR, Role.CHECKER)
def audit_log() -> str:
    before = max(0, min(request.args.get("before", MAX_INTEGER, type=int), MAX_INTEGER))
    entries = storage().audit_log(
        _AUDIT_PAGE + 1, before=before, containing=request.args.get("q", "").strip()
    )
    return render_template(
        "accounts/audit.html", entries=entries[:_AUDIT_PAGE], more=len(entries) > _AUDIT_PAGE
    )


def _chosen_roles() -> list[Role]:
    if roles := [role for role in Role if role in request.form.getlist("role")]:
        return roles
    raise InputError(gettext("Choose at least one role."))


def _chosen_posts() -> list[str]:
    try:
        return list(dict.fromkeys(filter(None, split(request.form["posts"][:_MAX_POSTS_TEXT]))))
    except InputError:
        raise InputError(gettext("A quotation in the list of posts is not closed.")) from None


def _show_password(name: str, password: str) -> str:
    """In the answer itself: a flashed message would travel in the session's cookie."""
    return render_template("accounts/password.html", name=name, password=password)
