"""Small changes to a program's text."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

_CONTACT = r"(?:NOT )?[a-z][\w.]*"
_ENDS = r"(?=\s*(?:;|,|\)|AND\b|OR\b|THEN\b))"
_BEGINS = r"(?:(?<=:= )|(?<=IF )|(?<=\()|(?<=OR ))"
_Change = tuple[str, str, Callable[[str], str]]

_CHANGES: tuple[_Change, ...] = (
    ("term dropped", rf"AND {_CONTACT}{_ENDS}", lambda _: ""),
    ("term dropped", rf"{_BEGINS}{_CONTACT} AND ", lambda _: ""),
    ("term dropped", rf"\bOR {_CONTACT}(?=\s*(?:;|,|\)|OR\b|THEN\b))", lambda _: ""),
    ("contact inverted", r"NOT (?=[a-z(])", lambda _: ""),
    ("contact inverted", rf"(?:(?<=AND )|(?<=OR ))(?=[a-z][\w.]*{_ENDS})", lambda _: "NOT "),
    (
        "contact inverted",
        r"(?:(?<=:= )|(?<=IF )|(?<=\())(?=[a-z][\w.]*\s+(?:AND|OR|THEN)\b)",
        lambda _: "NOT ",
    ),
    ("term dropped", r"(?<=OR \()BRINGS_TRAIN\([^)]*\)", lambda _: "FALSE"),
    ("delay shortened", r"(?<=: TIME := T#)\d+m?s", lambda _: "500ms"),
    ("table entry dropped", r"ok := (?!ROUTE_IS)[A-Z_]+\(rt_[^;]*;", lambda _: "ok := TRUE;"),
    (
        "table entry inverted",
        r"(?<=, LIE_)(?:NORMAL|REVERSE)(?=\))(?<!LIE_NORMAL, LIE_REVERSE)",
        lambda lie: "REVERSE" if lie == "NORMAL" else "NORMAL",
    ),
)


class Mutant(NamedTuple):
    kind: str
    start: int
    end: int
    new: str

    def apply(self, source: str) -> str:
        return source[: self.start] + self.new + source[self.end :]

    def describe(self, source: str) -> str:
        """Its line, with what is taken out in `[-...]` and what is put in, in `[+...]`."""
        old = source[self.start : self.end].strip()
        marks = (f"[-{old}]" if old else "") + (f"[+{self.new.strip()}]" if self.new else "")
        before, after = source[: self.start].rpartition("\n")[2], source[self.end :].partition("\n")[0]
        return " ".join(re.sub(r"\(\*.*", "", f"{before} {marks} {after}").split())


def mutants(source: str) -> Iterator[Mutant]:
    code = re.sub(r"\(\*.*?\*\)", lambda comment: " " * len(comment[0]), source, flags=re.DOTALL)
    for kind, pattern, change in _CHANGES:
        for match in re.finditer(pattern, code):
            yield Mutant(kind, match.start(), match.end(), change(match[0]))
