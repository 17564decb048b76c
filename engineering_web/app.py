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
from runtime.errors import InputError
from runtime.files import read_bytes, write_file

LANGUAGES = ("en", "ru")
_KEY_BYTES = 32
_POLICY = "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; object-src 'none'"


def create_app(post: Post, folder: Path) -> Flask:
    """`folder` keeps the session key, and the translations: compiling them here saves a build step."""
    app = Flask(__name__)
    app.config.update(
        SECRET_KEY=_session_key(folder / "session.key"),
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


def _session_key(path: Path) -> bytes:
    """Made once, for its owner's eyes only."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if not path.exists():
            path.touch(mode=0o600)
            path.write_bytes(secrets.token_bytes(_KEY_BYTES))
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", source=str(path)) from None
    key = read_bytes(path)
    if len(key) < _KEY_BYTES:
        raise InputError("is too short for a key; delete it, and a new one is made", source=str(path))
    return key


def _language() -> str:
    if request.args.get("lang") in LANGUAGES:
        session["language"] = request.args["lang"]
    return str(session.get("language") or request.accept_languages.best_match(LANGUAGES, "en"))
