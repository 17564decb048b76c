from interlocking.station.parts import JointName, Name, Part, SectionName


class BrakeStop(Part):
    """It stands on `track`, at the end by `joint`. `post` is the attendant's, `wired` if it has buttons."""

    track: SectionName
    joint: JointName
    post: Name
    wired: bool = False
