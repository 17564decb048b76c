"""Texts and rules that ship as data files beside the code."""

from functools import cache
from pathlib import Path
from typing import Any

from interlocking.station import plain_yaml


@cache
def load(path: Path) -> Any:
    return plain_yaml.parse(path.read_text(encoding="utf-8"), path.name).value
