import re
from pathlib import Path

from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_dir

import engineering_web
from engineering_web.languages import catalogues
from test_benches import acceptance


def test_every_message_has_a_translation_with_the_same_blanks_and_none_is_spare():
    keywords = {**DEFAULT_KEYWORDS, "lazy_gettext": None, "audit": (1,)}
    methods = [("**.py", "python"), ("**.html", "jinja2"), ("**.svg", "jinja2")]
    options = {"**.html": {"silent": "false"}}
    found = extract_from_dir(Path(engineering_web.__file__).parent, methods, options, keywords)
    wanted = {message if isinstance(message, str) else message[0] for _, _, message, _, _ in found}
    translated = set()
    for catalogue in catalogues().values():
        for message in catalogue:
            english = message.id[0] if message.pluralizable else message.id
            for russian in message.string if message.pluralizable else [message.string]:
                if english and russian:
                    translated.add(english)
                    assert set(re.findall(r"%\(\w+\)", russian)) <= set(
                        re.findall(r"%\(\w+\)", str(message.id))
                    )
    assert len(wanted) > 50
    assert sorted(wanted - translated) == []
    # Some messages reach gettext in a variable, such as the titles of acceptance tests.
    folders = (Path(engineering_web.__file__).parent, Path(acceptance.__file__).parent)
    code = "".join(path.read_text("utf-8") for folder in folders for path in folder.rglob("*.py"))
    assert sorted(text for text in translated - wanted if text not in code) == []


def test_the_language_is_the_browsers_until_one_is_chosen(client):
    visitor = client()
    assert "Пароль" in visitor.get("/login", headers={"Accept-Language": "ru-RU,ru;q=0.9"}).text
    assert "Password" in visitor.get("/login").text
    visitor.get("/login?lang=ru")
    visitor.log_in("viewer")
    assert "Проекты" in visitor.get("/").text
