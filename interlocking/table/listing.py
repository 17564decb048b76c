"""What features work out besides the routes. A feature's `listing.py` gives its `listings(design)`."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from interlocking import features
from interlocking.design import Design
from runtime.configuration import Text


@dataclass(frozen=True)
class Listing:
    """It follows from the object at `path` in the station file."""

    class Field(NamedTuple):
        """The names of sections, points, signals or routes. Points may come with their positions."""

        key: str
        title: Text
        kind: str
        names: Collection[str] | Mapping[str, str]

    path: tuple[str, ...]
    title: Text
    fields: tuple[Field, ...]


def listings(design: Design) -> list[Listing]:
    return [each for module in features.parts("listing").values() for each in module.listings(design)]
