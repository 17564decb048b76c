from interlocking.station.parts import Part, SignalName


class Release(Part):
    """The signals whose train routes release as one, and those at which shunting may turn."""

    whole_route: tuple[SignalName, ...] = ()
    reversal: tuple[SignalName, ...] = ()
