"""From text to tokens, by the terminals of grammar.lark. It is much faster than lark's own lexer."""

import re
from collections.abc import Iterator
from typing import Any

from lark import Token
from lark.lexer import Lexer

from runtime.errors import InputError

# A generated program repeats a few thousand calls of this form many times over. Each is one token here,
# and only the first of each spelling is parsed and checked.
_PLAIN_CALL = re.compile(r"(?:\w+ := )?\w+\([\w, ]*\);", re.ASCII)


class Scanner(Lexer):
    def __init__(self, configuration: Any) -> None:
        fixed = {t.pattern.value: t.name for t in configuration.terminals if t.pattern.type == "str"}
        self._fixed = {spelling.upper(): name for spelling, name in fixed.items()}
        varying = sorted(
            (t for t in configuration.terminals if t.pattern.type == "re"), key=lambda t: -t.priority
        )
        signs = sorted((sign for sign in fixed if not sign[0].isalpha()), key=len, reverse=True)
        choices = (
            r"(?P<comment>\(\*)",
            *(f"(?P<{t.name}>{t.pattern.value})" for t in varying),
            f"(?P<sign>{'|'.join(map(re.escape, signs))})",
            r"(?P<end>\Z)|(?P<stray>.)",
        )
        self._next = re.compile(rf"\s*(?:{'|'.join(choices)})", re.ASCII | re.IGNORECASE).match

    def lex(self, source: tuple[str, int]) -> Iterator[Token]:  # type: ignore[override]
        text, line = source
        at, after_statement = 0, False
        while (found := self._next(text, at)) and (kind := found.lastgroup) and kind != "end":
            start = found.start(kind)
            line += text.count("\n", at, start)
            at, word = found.end(), found[kind]
            if kind == "comment":
                at = _end_of_comment(text, at, line)
                line += text.count("\n", start, at)
                continue
            if kind == "stray":
                raise InputError(_why_stray(word), line=line)
            if kind == "NAME" and after_statement and (call := _PLAIN_CALL.match(text, start)):
                at = call.end()
                yield Token("PLAIN_CALL", call[0], start, line)
                continue
            after_statement = word == ";"
            yield Token(self._fixed.get(word.upper(), kind), word, start, line)


def _end_of_comment(text: str, start: int, line: int) -> int:
    end = text.find("*)", start)
    if end < 0:
        raise InputError("this comment never ends", line=line)
    if text.find("(*", start, end) >= 0:
        raise InputError("comments cannot be nested", line=line)
    return end + 2


def _why_stray(character: str) -> str:
    if character == "{":
        return "pragmas are not supported"
    if character.isalpha():
        return f"{character!r} is not a Latin letter, and can stand only in a comment"
    return f"{character!r} has no meaning here"
