from typing import Annotated

from pydantic import Field

from interlocking.station.parts import Part, PointName


class SnowClearer(Part):
    """Heaters or air valves that are switched together. With `run_for`, they stop after so many seconds."""

    points: tuple[PointName, ...] = ()
    run_for: Annotated[float, Field(ge=1, le=86_400)] | None = None
