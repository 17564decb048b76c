"""The editor's catalogues, which its scripts read as well. Each entry is `[English, Russian]`."""

from pathlib import Path

from interlocking import catalogue
from runtime.configuration import Language


def _read(name: str, language: Language) -> dict[str, str]:
    entries = catalogue.load(Path(__file__).with_name(name))
    return {key: texts[language == "ru"] for key, texts in entries.items()}


def words(language: Language) -> dict[str, str]:
    return _read("words.yaml", language)


def labels(language: Language) -> dict[str, str]:
    """For the keys and values of the station file."""
    return _read("labels.yaml", language)
