"""The Flask application: languages, and the guards that every page gets."""

import io
import secrets
from pathlib import Path

from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from flask import Flask, Response, request, session
from flask_babel import Babel
from flask_wtf import CSRFProtect

from engineering_web import panel
from engineering_web.post import Post
from runtime.files import write_file

LANGUAGES = ("en", "ru")
_POLICY = "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; object-src 'none'"


def create_app(post: Post, folder: Path) -> Flask:
    """`folder` receives the compiled translations, so that installing needs no build step."""
    app = Flask(__name__)
    app.config.update(
        SECRET_KEY=secrets.token_bytes(32),
        SESSION_COOKIE_SAMESITE="Strict",
        TRUSTED_HOSTS=["127.0.0.1", "localhost"],
        WTF_CSRF_TIME_LIMIT=None,
    )
    compiled = io.BytesIO()
    with (Path(__file__).parent / "translations" / "ru.po").open("rb") as source:
        write_mo(compiled, read_po(source))
    translations = folder.absolute() / "translations"
    write_file(translations / "ru" / "LC_MESSAGES" / "messages.mo", compiled.getvalue())
    Babel(app, default_translation_directories=str(translations), locale_selector=_language)
    CSRFProtect(app)
    app.jinja_env.globals["language"] = _language
    app.register_blueprint(panel.blueprint(post))

    @app.after_request
    def guard(response: Response) -> Response:
        response.headers["Content-Security-Policy"] = _POLICY
        response.headers["X-Content-Type-Options"] = "nosniff"
        return response

    return app


def _language() -> str:
    if request.args.get("lang") in LANGUAGES:
        session["language"] = request.args["lang"]
    return str(session.get("language") or request.accept_languages.best_match(LANGUAGES, "en"))
