"""English and Russian. The catalogues are compiled at start, which saves a build step."""

import io
from pathlib import Path
from urllib.parse import urlencode

from babel.messages import Catalog
from babel.messages.mofile import write_mo
from babel.messages.pofile import read_po
from flask import Flask, request, url_for
from flask_babel import Babel, Domain
from werkzeug import Response

from runtime.configuration import Language
from runtime.files import write_file

_COOKIE = "routelock-language"
_YEAR_S = 365 * 24 * 3600


def language() -> Language:
    for choice in (request.args.get("lang"), request.cookies.get(_COOKIE)):
        if choice in ("en", "ru"):
            return "ru" if choice == "ru" else "en"
    return "ru" if request.accept_languages.best_match(("en", "ru")) == "ru" else "en"


def catalogues() -> dict[str, Catalog]:
    """Each ru.po, by the name of its folder."""
    found = {}
    for path in sorted(Path(__file__).parent.rglob("ru.po")):
        with path.open("rb") as source:
            found[path.parent.name] = read_po(source, locale="ru")
    return found


def install(app: Flask, folder: Path) -> None:
    """A page has the messages of every catalogue. Where two translate one differently, its own wins."""
    found = catalogues()
    domains = {}
    for name, own in found.items():
        merged = Catalog("ru", fuzzy=False)
        merged._messages.update(item for each in (*found.values(), own) for item in each._messages.items())
        write_mo(compiled := io.BytesIO(), merged)
        write_file(folder / "ru" / "LC_MESSAGES" / f"{name}.mo", compiled.getvalue())
        domains[name] = Domain(domain=name)
    Babel(
        app,
        default_domain=__package__,
        default_translation_directories=str(folder.absolute()),
        locale_selector=language,
    )
    app.jinja_env.globals.update(language=language, in_language=_in_language)

    @app.before_request
    def choose_catalogue() -> None:
        if request.blueprint in domains:
            domains[request.blueprint].as_default()

    @app.after_request
    def remember(response: Response) -> Response:
        if "lang" in request.args:
            response.set_cookie(_COOKIE, language(), max_age=_YEAR_S, httponly=True, samesite="Lax")
        return response


def _in_language(code: Language) -> str:
    """The address of this page in another language."""
    if request.method != "GET":
        return url_for("projects.index", lang=code)
    return "?" + urlencode(
        [*(item for item in request.args.items(True) if item[0] != "lang"), ("lang", code)]
    )
