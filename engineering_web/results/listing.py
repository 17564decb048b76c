"""Structured Text, marked up for reading."""

import re
from collections.abc import Sequence
from functools import lru_cache

from markupsafe import Markup, escape

_KEYWORDS = (
    "(?:END_)?(?:TYPE|STRUCT|FUNCTION_BLOCK|FUNCTION|PROGRAM|CONFIGURATION|RESOURCE|IF|CASE|FOR|VAR)|VAR_[A-Z_]+"
    "|THEN|ELSIF|ELSE|OF|TO|BY|DO|EXIT|RETURN|AND|OR|XOR|NOT|MOD|ARRAY|CONSTANT|RETAIN|TASK|WITH|ON"
)
_TOKEN = re.compile(
    r"(?P<comment>\(\*.*?\*\))"
    rf"|\b(?P<keyword>{_KEYWORDS})\b"
    r"|\b(?P<literal>TRUE|FALSE|T#\w+|[0-9][\w#]*)\b"
    r"|\b(?P<type>[A-Z][A-Z0-9_]+)\b",
    re.DOTALL,
)
_UNIT = re.compile(r"(?:FUNCTION_BLOCK|FUNCTION|PROGRAM) (\w+)")


@lru_cache(maxsize=2)
def highlighted(source: str) -> Sequence[Markup]:
    """Line by line. No span runs on into the next line."""
    parts: list[str] = []
    at = 0
    for token in _TOKEN.finditer(source):
        spans = (f'<span class="{token.lastgroup}">{escape(part)}</span>' for part in token[0].split("\n"))
        parts += (escape(source[at : token.start()]), "\n".join(spans))
        at = token.end()
    parts.append(escape(source[at:]))
    return [Markup(line) for line in "".join(parts).removesuffix("\n").split("\n")]


@lru_cache(maxsize=2)
def units(source: str) -> dict[str, int]:
    """The line on which each function, block and program begins."""
    found = ((_UNIT.match(line), number) for number, line in enumerate(source.split("\n"), start=1))
    return {match[1]: number for match, number in found if match}
