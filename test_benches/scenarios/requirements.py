"""The ids that a case covers. Users may have their own, so only a near miss of ours is a fault."""

import re
from functools import cache
from pathlib import Path

from interlocking import features
from runtime.errors import InputError, fold

_CATALOGUE = Path(__file__).parents[1] / "report" / "requirements.yaml"
_CLAUSE = re.compile(r"S[0-9]{1,2}(\.[0-9]{1,2})+")


@cache
def checked(id: str) -> str:
    """A bare clause number is never a slip: the next clause differs by one digit too."""
    known = features.words("requirements", _CATALOGUE)
    if id not in known and not _CLAUSE.fullmatch(id):
        near = [each for each in known if _one_slip(fold(id), fold(each))]
        if near:
            meant = min(near, key=lambda each: fold(each) != fold(id))
            raise InputError(f"there is no requirement {id}; did you mean {meant}?")
    return id


def _one_slip(a: str, b: str) -> bool:
    """At most one letter is added, lost or changed, or two neighbours are swapped."""
    while a and a[0] == b[:1]:
        a, b = a[1:], b[1:]
    return a[1:] in (b, b[1:]) or a == b[1:] or a == b[1::-1] + b[2:]
