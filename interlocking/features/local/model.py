from interlocking.station.parts import Name, Part, PointName, Position, SectionName


class Variant(Part):
    """What is handed over: these `sections`, or else the whole area. `flank` holds more points."""

    sections: tuple[SectionName, ...] = ()
    flank: dict[PointName, Position] = {}


class Area(Part):
    """An outline on the plan. If `wired`, its post has switches as well as commands."""

    sections: tuple[SectionName, ...] = ()
    variants: dict[Name, Variant] = {}
    wired: bool = False
