"""Why an edit cannot be made, in both languages."""

from pathlib import Path

from interlocking import catalogue
from runtime.configuration import Language
from runtime.errors import InputError


class Refusal(InputError):
    """The draft stays as it was. `path` is the place of a value that cannot be used."""

    def __init__(self, code: str, path: tuple[str | int, ...] = (), **values: object) -> None:
        self.code, self.path, self.values = code, path, values
        super().__init__(self.text("en"))

    def text(self, language: Language) -> str:
        words = catalogue.load(Path(__file__).with_name("refusals.yaml"))[self.code][language]
        return str(words).format(**self.values)
