"""The block library: the .st files, with the rules' delays filled in."""

import re
from pathlib import Path
from string import Template

from interlocking import catalogue
from interlocking.logic import aspects
from interlocking.station.model import Settings
from runtime.configuration import Text

_HERE = Path(__file__).parent
# In order: no text may use what a later one declares.
_FILES = ("mailbox", "supply", "section", "lock", "point", "lamps", "survey", "route", "signal")

REASONS: dict[str, Text] = catalogue.load(_HERE / "reasons.yaml")


def _block(name: str) -> str:
    return (_HERE / "blocks" / f"{name}.st").read_text(encoding="utf-8")


def text(settings: Settings) -> str:
    seconds = {**aspects.RULES["delays"], "point_cutoff": settings.point_cutoff}
    delays = {name: _duration(round(float(value) * 1000)) for name, value in seconds.items()}
    codes = ",\n".join(f"    WHY_{name.upper()}" for name in REASONS)
    reasons = f"(* Why a command is refused. *)\n\nTYPE\n  REASON_CODE : (\n{codes});\nEND_TYPE\n"
    blocks = (Template(_block(name)).substitute(delays) for name in _FILES)
    return "\n".join([reasons, aspects.structured_text(), *blocks])


def _duration(ms: int) -> str:
    return f"T#{ms}ms" if ms % 1000 else f"T#{ms // 1000}s"


def members(file: str, enumeration: str) -> tuple[str, ...]:
    """An enumeration's members in order, in lower case and without their prefix."""
    found = re.search(rf"{enumeration} : \(([^)]*)\)", _block(file))
    assert found is not None
    return tuple(member.strip().partition("_")[2].lower() for member in found[1].split(","))
