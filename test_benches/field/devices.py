"""The fixed equipment: supply, track circuits, lamps and point machines."""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

from interlocking.station.model import Position
from runtime.words import join
from test_benches.field.steps import Steps
from test_benches.field.world import World

THROW_S = 3.0
FEEDER_CHANGE_S = 1.3
LAMPS = {
    name: name.title().replace("_", "")
    for name in ("red", "blue", "white", "yellow", "green", "lower_yellow", "stripe", "second_stripe")
}


class Supply:
    def __init__(self, world: World, steps: Steps) -> None:
        self._world = world
        self._gap_s = 0.0
        world.put("Supply/main/On", True)
        steps.add("fault supply|link", self._fault)
        steps.add("repair supply|link", self._repair)
        steps.add("change_feeder", self._change_feeder)

    def _fault(self, what: str) -> None:
        self._world.faults[f"fault {what}"] = f"repair {what}"
        self._update()

    def _repair(self, what: str) -> None:
        self._world.mend(f"repair {what}")
        self._update()

    def _change_feeder(self) -> None:
        self._gap_s = FEEDER_CHANGE_S
        self._update()

    def advance(self, seconds: float) -> None:
        if self._gap_s > 0:
            self._gap_s -= seconds
            self._update()

    def _update(self) -> None:
        faults = self._world.faults
        self._world.cut_inputs(self._gap_s > 0 or "fault supply" in faults or "fault link" in faults)


class TrackCircuits:
    def __init__(self, world: World, steps: Steps) -> None:
        self._world = world
        self._vehicles: Counter[str] = Counter()
        for section in world.layout.lengths:
            self._update(section)
        steps.add("occupy SECTION", partial(self._switch, ("occupy",), ("clear",), True))
        steps.add("clear SECTION", partial(self._switch, ("occupy",), ("clear",), False))
        steps.add("fault shunt SECTION", partial(self._switch, ("fault", "shunt"), ("repair", "shunt"), True))
        steps.add(
            "repair shunt SECTION", partial(self._switch, ("fault", "shunt"), ("repair", "shunt"), False)
        )

    def _switch(self, fault: tuple[str, ...], repair: tuple[str, ...], broken: bool, section: str) -> None:
        if broken:
            self._world.faults[join(*fault, section)] = join(*repair, section)
        else:
            self._world.mend(join(*repair, section))
        self._update(section)

    def count(self, section: str, change: int) -> None:
        self._vehicles[section] += change
        self._update(section)

    def _update(self, section: str) -> None:
        faults = self._world.faults
        occupied = self._vehicles[section] > 0 or join("occupy", section) in faults
        self._world.put(f"Section/{section}/Clear", not occupied or join("fault", "shunt", section) in faults)


class Lamps:
    def __init__(self, world: World, steps: Steps) -> None:
        self._world = world
        self._out: set[str] = set()
        for signal in world.layout.station.signals:
            self._repair_all(signal)
        choice = "|".join(LAMPS)
        steps.add(f"fault lamp SIGNAL {choice}", partial(self._set, False))
        steps.add(f"repair lamp SIGNAL {choice}", partial(self._set, True))
        steps.add("repair lamp SIGNAL", self._repair_all)

    def _repair_all(self, signal: str) -> None:
        for lamp in LAMPS:
            self._set(True, signal, lamp)

    def _set(self, whole: bool, signal: str, lamp: str) -> None:
        tag, fault = f"Signal/{signal}/{LAMPS[lamp]}", join("fault", "lamp", signal, lamp)
        self._world.put(f"{tag}Whole", whole)
        if whole:
            self._out.discard(tag)
            self._world.faults.pop(fault, None)
        else:
            self._out.add(tag)
            self._world.faults[fault] = join("repair", "lamp", signal, lamp)

    def lit(self, signal: str, lamp: str) -> bool:
        tag = f"Signal/{signal}/{lamp}"
        return (
            bool(self._world.outputs[tag]) and tag not in self._out and "fault link" not in self._world.faults
        )


@dataclass
class _Machine:
    travel: float = 0.0
    """From 0, normal, to 1, reverse."""
    faults: set[str] = field(default_factory=set)


class Points:
    """A stuck point jams half way. A trailed one has no detection until it is repaired."""

    def __init__(self, world: World, steps: Steps) -> None:
        self._world = world
        self._machines = {name: _Machine() for name in world.layout.points}
        self._motors = {
            f"Point/{name}/Drive{way}": name for name in self._machines for way in ("Normal", "Reverse")
        }
        self._running: dict[str, int] = {}
        self.on_move: Callable[[str], None] = lambda point: None
        for name in self._machines:
            self._update(name)
        steps.add("fault point POINT detection|stuck|contact", self.fault)
        steps.add("repair point POINT", self._repair)

    def lie(self, point: str) -> Position | None:
        return {0.0: Position.NORMAL, 1.0: Position.REVERSE}.get(self._machines[point].travel)

    def fault(self, point: str, what: str) -> None:
        self._machines[point].faults.add(what)
        self._world.faults[join("fault", "point", point, what)] = join("repair", "point", point)
        self._update(point)

    def _repair(self, point: str) -> None:
        self._machines[point].faults.clear()
        self._world.mend(join("repair", "point", point))
        self._update(point)

    def notice(self, changed: Mapping[str, int]) -> None:
        outputs = self._world.outputs
        for point in (self._motors[tag] for tag in changed if tag in self._motors):
            self._running[point] = (
                outputs[f"Point/{point}/DriveReverse"] - outputs[f"Point/{point}/DriveNormal"]
            )
            if not self._running[point]:
                del self._running[point]

    def advance(self, seconds: float) -> None:
        for point, direction in self._running.items():
            machine = self._machines[point]
            low, high = 0.0, 1.0
            if "stuck" in machine.faults:
                low, high = (
                    (0.0, max(0.4, machine.travel))
                    if machine.travel < 0.5
                    else (min(0.6, machine.travel), 1.0)
                )
            travel = machine.travel + direction * seconds / THROW_S
            travel = low if travel < low + 1e-6 else high if travel > high - 1e-6 else travel
            if travel != machine.travel and "contact" not in machine.faults:
                machine.travel = travel
                self._update(point)
                self.on_move(point)

    def _update(self, point: str) -> None:
        faults = self._machines[point].faults
        lie = None if "detection" in faults else self.lie(point)
        self._world.put(f"Point/{point}/DetectedNormal", lie is Position.NORMAL)
        self._world.put(f"Point/{point}/DetectedReverse", lie is Position.REVERSE)
        self._world.put(f"Point/{point}/ContactClosed", "contact" not in faults)
