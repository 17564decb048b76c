"""Faults in the field, for random operation: one at a time, and no shunt lost for as long as 5 s."""

import random
from collections import Counter

from runtime.words import join
from test_benches.simulation import Simulation

_CHANCE_A_SECOND = 0.05


class Gremlin:
    def __init__(self, simulation: Simulation, seed: int) -> None:
        self._simulation = simulation
        self._random = random.Random(seed)
        self._repair: str | None = None
        self._seconds_left = 0
        self.kinds: Counter[str] = Counter()

    def act(self) -> None:
        """Call it once a second."""
        self._seconds_left -= 1
        if self._repair is not None and self._seconds_left <= 0:
            self._simulation.field_command(self._repair)
            # The logic needs a section to read true for a while before it can bear the next fault.
            self._repair, self._seconds_left = None, 6
        elif self._seconds_left <= 0 and self._random.random() < _CHANCE_A_SECOND:
            kind, (fault, repair, longest_s) = self._random.choice(list(self._faults().items()))
            if self._simulation.field_command(fault).accepted:
                self._repair, self._seconds_left = repair, self._random.randint(1, longest_s)
                self.kinds[kind] += 1

    def _faults(self) -> dict[str, tuple[str, str, int]]:
        layout, pick = self._simulation.design.layout, self._random.choice
        section, signal = pick(list(layout.lengths)), pick(list(layout.station.signals))
        lamp = pick(("red", "blue", "white", "yellow", "green"))
        faults = {
            "occupancy": (join("occupy", section), join("clear", section), 10),
            "shunt": (join("fault", "shunt", section), join("repair", "shunt", section), 4),
            "lamp": (join("fault", "lamp", signal, lamp), join("repair", "lamp", signal), 30),
            "feeder": ("change_feeder", "repair supply", 2),
            "supply": ("fault supply", "repair supply", 8),
        }
        for point in [pick(list(layout.points))] if layout.points else ():
            for what in ("detection", "stuck", "contact"):
                faults[what] = (join("fault", "point", point, what), join("repair", "point", point), 20)
        return faults
