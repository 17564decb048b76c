"""Seeded random operation: an operator who tries anything, and trains that come and go."""

import random
from dataclasses import dataclass

from interlocking.station.model import RouteKind
from interlocking.table.model import Route
from runtime.words import join
from test_benches.field.vehicle import Train
from test_benches.field.world import Accident
from test_benches.simulation import Simulation

PATIENCE_S = 240


@dataclass
class Tally:
    accepted: int = 0
    refused: int = 0
    trains_through: int = 0
    metres: float = 0
    longest_standstill_s: int = 0
    accidents: tuple[Accident, ...] = ()


class Traffic:
    def __init__(self, simulation: Simulation, seed: int) -> None:
        self._simulation = simulation
        self._layout = simulation.design.layout
        self._routes = simulation.design.table.routes
        self._random = random.Random(seed)
        self._trains = simulation.field.trains
        self._most_trains = max(4, len(self._layout.station.signals) // 4)
        self._stood: dict[Train, int] = {}
        self._locked_for: dict[str, int] = dict.fromkeys(self._layout.lengths, 0)
        self._blocked: list[tuple[str, str]] = []
        self._count = 0
        self._tally = Tally()

    def run(self, seconds: int) -> Tally:
        """Ends early at the first accident."""
        tally, still = self._tally, 0
        for second in range(seconds):
            self._act()
            if second % 10 == 0:
                self._tidy()
            before = {train: train.run for train in self._trains.running.values()}
            self._simulation.wait(1)
            moved = sum(train.run - run for train, run in before.items())
            self._stood = {t: self._stood.get(t, 0) + 1 if t.run == run else 0 for t, run in before.items()}
            tally.metres += moved
            still = 0 if moved else still + 1
            tally.longest_standstill_s = max(tally.longest_standstill_s, still)
            if self._simulation.field.world.accidents:
                break
        tally.trains_through = self._trains.departed
        tally.accidents = tuple(self._simulation.field.world.accidents)
        return tally

    def _command(self, text: str) -> None:
        if self._simulation.command(text).accepted:
            self._tally.accepted += 1
        else:
            self._tally.refused += 1

    def _is(self, section: str, attribute: str) -> bool:
        return bool(self._simulation.controller.indication(f"Section/{section}/{attribute}"))

    def _act(self) -> None:
        pick, chance = self._random.choice, self._random.random()
        route = pick(self._routes)
        trains = list(self._trains.running.values())
        if chance < 0.1:
            self._add_train(route)
        elif chance < 0.55 and trains:
            self._dispatch(pick(trains))
        elif chance < 0.56:
            self._command(route.command)
        elif chance < 0.8 and self._layout.points:
            self._command(join("point", pick(list(self._layout.points)), pick(("normal", "reverse"))))
        elif chance < 0.84:
            self._command(join(pick(("cancel", "close", "open", "open")), route.start))
        elif chance < 0.85:
            self._command(join("auto", route.start, pick(("on", "off"))))
        elif chance < 0.86:
            things = [
                ("signal", route.start),
                ("section", route.end),
                *(("point", name) for name in route.points),
            ]
            self._blocked.append(pick(things))
            self._command(join("block", *self._blocked[-1]))

    def _add_train(self, route: Route) -> None:
        """Trains appear only where nothing is, and nothing is on its way."""
        section = self._layout.approach(route.start)
        berth = self._layout.station.section(section).kind != "throat"
        busy = any(self._is(section, attribute) for attribute in ("Occupied", "Locked", "Reserved"))
        if berth and not busy and len(self._trains.running) < self._most_trains:
            self._count += 1
            shunt = ["shunt"] if route.kind is RouteKind.SHUNT else []
            self._simulation.field_command(join("train", str(self._count), route.start, *shunt))

    def _dispatch(self, train: Train) -> None:
        """Ask for some route out of the section that the train's head is in."""
        kind = RouteKind.SHUNT if train.shunt else RouteKind.TRAIN
        link = self._layout.links[train.ports[-1]]
        signals = self._layout.station.signals
        ways = [r for r in self._routes if r.kind is kind and signals[r.start].joint == link.far.node]
        ways = [route for route in ways if route.sections[0] != link.section]
        if ways:
            self._command(self._random.choice(ways).command)
            self._command(join("open", ways[0].start))
        elif (
            self._stood.get(train, 0) > 10 and len(train.ports) == 1 and not self._is(link.section, "Locked")
        ):
            self._simulation.field_command(join("reverse", train.name))

    def _tidy(self) -> None:
        """Undo what has been left standing: blocks, trains with nowhere to go, and forgotten routes."""
        if self._blocked:
            self._command(join("unblock", *self._blocked.pop(0)))
        for train, stood in self._stood.items():
            if stood > PATIENCE_S / 2:
                self._simulation.field_command(join("remove", train.name))
        for section, seconds in self._locked_for.items():
            self._locked_for[section] = seconds + 10 if self._is(section, "Locked") else 0
        for signal in self._layout.station.signals:
            waiting = self._is(self._layout.approach(signal), "Occupied")
            locked = self._simulation.controller.indication(f"Signal/{signal}/Stage") == "locked"
            if locked and not waiting and self._random.random() < 0.3:
                self._command(join("cancel", signal))
        stale = [
            s
            for s, seconds in self._locked_for.items()
            if seconds > PATIENCE_S and not self._is(s, "Releasing")
        ]
        if stale:
            self._command(join("release", *stale))
            self._command("confirm")
