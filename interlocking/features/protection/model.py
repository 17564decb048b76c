from interlocking.station.parts import Name, Part


class Protection(Part):
    """`post` is the inspector's. If it is `wired`, it has push buttons and a lamp."""

    post: Name
    wired: bool = False
