import re

from flask import Blueprint, flash, redirect, render_template, request, session, url_for
from flask.typing import ResponseReturnValue
from flask_babel import gettext
from flask_login import login_user

from engineering_web.accounts import passwords
from engineering_web.auth import Account, Role, audit, public, requires
from engineering_web.storage import storage

blueprint = Blueprint("accounts", __name__, template_folder="templates")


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
    login_user(Account(user))
    audit("logged in", request.remote_addr or "")
    wanted = request.args.get("next", "")
    return redirect(wanted if re.fullmatch(r"/(?!/)[\w/?&=%.+-]*", wanted) else url_for("projects.index"))


@blueprint.post("/logout")
@requires(*Role)
def logout() -> ResponseReturnValue:
    audit("logged out")
    session.clear()
    return redirect(url_for(".login"))
