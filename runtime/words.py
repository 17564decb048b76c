"""Splitting a line into words, and quoting a name so that it is one word again."""

import re

from runtime.errors import InputError

_QUOTES = {'"': '"', "'": "'", "«": "»", "“": "”"}
_WORD = re.compile(r'"((?:[^"\\]|\\.)*)"|\'([^\']*)\'|«([^»]*)»|“([^”]*)”|(\S+)')


def split(line: str) -> list[str]:
    """The words of a line, up to a `#` that begins a word. In double quotes, `\\` keeps the next letter."""
    words = []
    for match in _WORD.finditer(line):
        escaped, *quoted, bare = match.groups()
        if bare is None:
            words.append(re.sub(r"\\(.)", r"\1", escaped) if escaped else "".join(filter(None, quoted)))
        elif bare.startswith("#"):
            break
        elif bare[0] in _QUOTES:
            raise InputError(f"the quotation that begins at {bare} is not closed")
        else:
            words.append(bare)
    return words


def quote(name: str) -> str:
    if re.fullmatch(r"[^\s#]\S*", name) and name[0] not in _QUOTES:
        return name
    return '"' + re.sub(r'(["\\])', r"\\\1", name) + '"'


def join(*words: str) -> str:
    return " ".join(map(quote, words))
