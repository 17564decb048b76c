"""The safety properties (GOST 33894-2016, 4.3 and annex A). What they ask comes from the layout.

The wiring is used only to find an object's variables. Delays are written here again, on purpose.
"""

from collections.abc import Iterator
from pathlib import Path

from interlocking import features
from interlocking.logic.wiring import Wiring
from interlocking.proof.movements import Railway
from interlocking.proof.properties.commands import Commands
from interlocking.proof.properties.paths import Paths
from interlocking.proof.properties.points import Points
from interlocking.proof.properties.sections import Sections
from interlocking.proof.properties.signals import Signals
from interlocking.proof.state import Property
from runtime.configuration import Text

__all__ = ["CLAIMS", "properties"]

CLAIMS: dict[str, Text] = features.words("claims", Path(__file__).with_name("claims.yaml"))
"""What each property says of the object `{0}`."""


def properties(railway: Railway, wiring: Wiring) -> Iterator[Property]:
    for family in (Paths, Signals, Points, Sections, Commands):
        yield from family(railway, wiring).all()
    for name in wiring.features:
        if module := features.parts("proof").get(name):
            yield from module.Properties(railway, wiring).all()
