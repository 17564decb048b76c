from interlocking.station.parts import Part


class Degraded(Part):
    """The means of working with faults. Each is there unless it is turned off."""

    call_on: bool = True
    force_point: bool = True
    auxiliary_routes: bool = True
