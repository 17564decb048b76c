from interlocking.station.parts import Part, SignalName


class Release(Part):
    """Train routes from the signals in `whole_route` release as one. Shunting may turn at those in `reversal`."""

    whole_route: tuple[SignalName, ...] = ()
    reversal: tuple[SignalName, ...] = ()
