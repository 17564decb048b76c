from flask import Blueprint, render_template

from engineering_web.storage import storage

blueprint = Blueprint("projects", __name__, template_folder="templates")


@blueprint.get("/")
def index() -> str:
    return render_template("projects/index.html", projects=storage().projects())
