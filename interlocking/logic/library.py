"""The block library: the .st files, with the rules' delays filled in and unused features left out."""

import re
from collections.abc import Container, Iterable, Iterator
from pathlib import Path
from string import Template

from interlocking import catalogue, features
from interlocking.logic import aspects
from interlocking.logic.wiring import Wiring
from runtime.configuration import Text

_HERE = Path(__file__).parent
# In order: no text may use what a later one declares.
_FILES = ("mailbox", "supply", "section", "lock", "point", "lamps", "survey", "route", "signal")
_MARK = re.compile(r"\s*\(\* (IF|ELSE|END) FEATURE((?: \w+)*) \*\)\s*")


def reasons(wiring: Wiring) -> dict[str, Text]:
    found: dict[str, Text] = dict(catalogue.load(_HERE / "reasons.yaml"))
    for name in wiring.features:
        found |= features.words_of(name, "reasons")
    return found


def _block(name: str) -> str:
    return (_HERE / "blocks" / f"{name}.st").read_text(encoding="utf-8")


def _of_features(wiring: Wiring, file: str) -> Iterator[str]:
    paths = (features.folder(name) / file for name in wiring.features)
    return (path.read_text(encoding="utf-8") for path in paths if path.exists())


def _chosen(source: str, options: Container[str]) -> str:
    """`IF FEATURE a b` holds if either is among the options."""
    lines, holding = [], [True]
    for line in source.splitlines(keepends=True):
        mark = _MARK.fullmatch(line)
        if mark is None:
            lines += [line] * all(holding)
        elif mark[1] == "IF":
            holding.append(any(name in options for name in mark[2].split()))
        elif mark[1] == "ELSE":
            holding[-1] = not holding[-1]
        else:
            holding.pop()
    assert holding == [True], "an IF FEATURE has no end"
    return "".join(lines)


def _enumeration(title: str, name: str, prefix: str, names: Iterable[str]) -> str:
    codes = ",\n".join(f"    {prefix}_{each.upper()}" for each in names)
    return f"(* {title} *)\n\nTYPE\n  {name} : (\n{codes});\nEND_TYPE\n"


def text(wiring: Wiring) -> str:
    seconds = {**aspects.RULES["delays"], "point_cutoff": wiring.station.settings.point_cutoff}
    for feature in wiring.features.values():
        seconds |= feature.delays()
    values = {name: duration(float(value)) for name, value in seconds.items()}
    values["responsible"] = ", ".join(f"OP_{name.upper()}" for name in wiring.responsible)
    sources = (*_of_features(wiring, "types.st"), *map(_block, _FILES), *_of_features(wiring, "blocks.st"))
    return "\n".join(
        [
            _enumeration("What a command asks.", "OPERATION_CODE", "OP", wiring.operations),
            _enumeration("Why a command is refused.", "REASON_CODE", "WHY", reasons(wiring)),
            aspects.structured_text(wiring.options),
            *(Template(_chosen(source, wiring.options)).substitute(values) for source in sources),
        ]
    )


def duration(seconds: float) -> str:
    ms = round(seconds * 1000)
    return f"T#{ms}ms" if ms % 1000 else f"T#{ms // 1000}s"


def members(file: str, enumeration: str) -> tuple[str, ...]:
    """An enumeration's members in order, in lower case and without their prefix."""
    found = re.search(rf"{enumeration} : \(([^)]*)\)", _block(file))
    assert found is not None
    return tuple(member.strip().partition("_")[2].lower() for member in found[1].split(","))
