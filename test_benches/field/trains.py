"""Trains that follow the points as they lie, and drivers who obey the lamps that are lit."""

import math
from collections import deque
from collections.abc import Sequence
from typing import Any, NamedTuple

from interlocking.station.layout import Port, track_ends
from interlocking.station.model import Joint, RouteKind
from runtime.errors import InputError
from test_benches.field.devices import Lamps, Points, TrackCircuits
from test_benches.field.steps import Refusal, Steps, number
from test_benches.field.vehicle import Occupation, Train
from test_benches.field.world import World

ACCELERATION = 0.5
SERVICE_BRAKING = 0.5
FULL_BRAKING = 0.8
STOP_SHORT_M = 3.0
RUN_UP_M = 200.0
MAX_TRAINS = 200


class Make(NamedTuple):
    shunt: bool
    length: float | None
    speed_kmh: float


def _make(given: Sequence[str]) -> Make:
    rest = [word for word in given if word != "shunt"]
    values = dict(zip(rest[::2], rest[1::2], strict=False))
    if len(rest) != 2 * len(values) or not set(values) <= {"length", "speed"}:
        raise InputError("write it as: train NAME SIGNAL [length METRES] [speed KMH] [shunt]")
    shunt = "shunt" in given
    length = number(values["length"], 1, 5000) if "length" in values else None
    return Make(shunt, length, number(values.get("speed", "25" if shunt else "60"), 1, 250))


class Trains:
    def __init__(
        self, world: World, steps: Steps, points: Points, lamps: Lamps, circuits: TrackCircuits
    ) -> None:
        self._world, self._layout = world, world.layout
        self._points, self._lamps, self._circuits = points, lamps, circuits
        self._origins = {start for start, _ in track_ends(world.layout.station)}
        self._crashed: set[frozenset[Train]] = set()
        self.running: dict[str, Train] = {}
        self.departed = 0
        """How many trains have left by a line end."""
        points.on_move = self._point_moved
        steps.add("train NAME SIGNAL", self._place, _make)
        steps.add("reverse NAME", self._reverse)
        steps.add("remove NAME", lambda name: self._remove(self._named(name)))

    def _named(self, name: str) -> Train:
        if name not in self.running:
            raise Refusal({"en": f"there is no train {name}", "ru": f"поезда {name} нет"})
        return self.running[name]

    def _place(self, name: str, signal: str, make: Make) -> None:
        """The train stands wholly in the section before the signal; unless told, it is as long as fits."""
        layout = self._layout
        if name in self.running or len(self.running) >= MAX_TRAINS:
            raise Refusal(
                {"en": f"no further train {name} can be added", "ru": f"поезд {name} добавить нельзя"}
            )
        section = layout.approach(signal)
        back: list[Port] = []
        port: Port | None = layout.across(layout.signal_ports[signal])
        while port is not None and layout.links[port].section == section and port not in back:
            back.append(port)
            port = self._onward(layout.links[port].far)
        room = sum(layout.links[each].length for each in back)
        length = make.length or min(30 if make.shunt else 300, room * 0.6)
        if length >= room:
            raise Refusal(
                {"en": f"section {section} is too short", "ru": f"секция {section} слишком коротка"}
            )
        on_line = layout.station.section(section).kind == "line"
        gap = min(RUN_UP_M if on_line else 2 * STOP_SHORT_M, (room - length) / 2)
        # Laid out facing away from the signal, and then turned.
        train = Train(name, make.shunt, make.speed_kmh / 3.6, deque(back), gap, gap + length)
        while train.tail >= layout.links[train.ports[0]].length:
            passed = layout.links[train.ports.popleft()].length
            train.tail, train.head = train.tail - passed, train.head - passed
        ports = deque([train.ports.popleft()])
        while train.head > layout.links[ports[-1]].length:
            train.head -= layout.links[ports[-1]].length
            ports.append(train.ports.popleft())
        train.ports = ports
        self._turn(train)
        if any(
            train in pair[:2] for pair in Occupation(layout, [*self.running.values(), train]).collisions()
        ):
            raise Refusal(
                {"en": f"a train already stands before {signal}", "ru": f"перед {signal} уже стоит состав"}
            )
        self.running[name] = train
        for each in train.ports:
            self._circuits.count(layout.links[each].section, 1)

    def _reverse(self, name: str) -> None:
        train = self._named(name)
        if train.speed > 0:
            raise Refusal({"en": f"train {name} is moving", "ru": f"поезд {name} движется"})
        self._turn(train)

    def _turn(self, train: Train) -> None:
        links = self._layout.links
        train.tail, train.head = (
            links[train.ports[-1]].length - train.head,
            links[train.ports[0]].length - train.tail,
        )
        train.ports = deque(links[port].far for port in reversed(train.ports))

    def _remove(self, train: Train) -> None:
        del self.running[train.name]
        for port in train.ports:
            self._circuits.count(self._layout.links[port].section, -1)

    def _onward(self, arrival: Port) -> Port | None:
        ways = self._layout.ways(arrival)
        if len(ways) == 2:
            return next((way.port for way in ways if way.position is self._points.lie(arrival.node)), None)
        return ways[0].port if ways else None

    def _must_stop(self, train: Train, arrival: Port) -> bool:
        """Whether the driver may not pass the node that this port belongs to."""
        layout, station = self._layout, self._layout.station
        node = station.nodes[arrival.node]
        if not isinstance(node, Joint):
            return node.kind == "buffer"
        onward = layout.across(arrival)
        signal = layout.signals_at.get(onward)
        if signal is not None and train.shunt:
            return not self._lamps.lit(signal, "White")
        if signal is not None and station.signals[signal].starts(RouteKind.TRAIN):
            return not (self._lamps.lit(signal, "Yellow") or self._lamps.lit(signal, "Green"))
        here, beyond = layout.links[arrival].section, layout.links[onward].section
        if here == beyond:
            return False
        berth = station.section(here).kind in ("track", "siding")
        return berth or (train.shunt and station.section(beyond).kind == "line")

    def _free_run(self, train: Train, occupation: Occupation) -> float:
        """Metres to where the driver must stop. Only shunting, and trains on the open line, go on sight."""
        layout = self._layout
        horizon = train.top_speed**2 / SERVICE_BRAKING + 50
        port: Port | None = train.ports[-1]
        distance = -train.head
        while port is not None and distance < horizon:
            link = layout.links[port]
            if train.shunt or layout.station.section(link.section).kind == "line":
                stretches = occupation.from_port.get(port, ())
                gaps = [
                    distance + start
                    for start, _, other in stretches
                    if other is not train and distance + start >= 0
                ]
                if gaps:
                    return min(gaps) / 2  # it may be coming this way
            distance += link.length
            if self._must_stop(train, link.far):
                return distance
            port = self._onward(link.far)
        return math.inf

    def advance(self, seconds: float) -> None:
        if not self.running:
            return
        occupation = Occupation(self._layout, self.running.values())
        for one, other, where in occupation.collisions():
            if (pair := frozenset((one, other))) not in self._crashed:
                self._crashed.add(pair)
                self._wreck("collision", where, one, other)
        for train in list(self.running.values()):
            free = 0.0 if train.halted else max(0.0, self._free_run(train, occupation) - STOP_SHORT_M)
            wanted = min(train.top_speed, math.sqrt(2 * SERVICE_BRAKING * free), free / seconds)
            train.speed = max(
                train.speed - FULL_BRAKING * seconds, min(wanted, train.speed + ACCELERATION * seconds)
            )
            if train.speed < 0.01 and wanted < 0.01:
                train.speed = 0.0
            else:
                self._move(train, train.speed * seconds)

    def _move(self, train: Train, metres: float) -> None:
        links = self._layout.links
        train.run += metres
        train.head += metres
        train.tail += metres
        while train.head > (link := links[train.ports[-1]]).length:
            arrival = link.far
            if self._layout.station.nodes[arrival.node].kind == "line_end":
                break
            port = self._onward(arrival)
            if port is None:
                train.head = link.length
                return self._wreck("derailment", arrival.node, train)
            train.halted = train.halted or self._must_stop(train, arrival)
            train.head -= link.length
            train.ports.append(port)
            self._circuits.count(links[port].section, 1)
            if port.name == "toe" and self._points.lie(arrival.node) != arrival.name:
                self._points.fault(arrival.node, "detection")
                self._wreck("trailed_point", arrival.node, train)
        while train.tail >= (link := links[train.ports[0]]).length:
            if len(train.ports) == 1:
                self.departed += 1
                return self._remove(train)
            train.tail -= link.length
            train.ports.popleft()
            self._circuits.count(link.section, -1)
        return None

    def _point_moved(self, point: str) -> None:
        for train in self.running.values():
            if train.stands_on(point) and (mark := frozenset((train,))) not in self._crashed:
                self._crashed.add(mark)
                self._wreck("moved_under_train", point, train)

    def _wreck(self, kind: str, where: str, *trains: Train) -> None:
        self._world.record(kind, where)
        for train in trains:
            train.speed, train.halted = 0.0, True

    def view(self) -> list[dict[str, Any]]:
        def span(port: Port, start: float, end: float) -> dict[str, float]:
            link = self._layout.links[port]
            ends = [
                at / link.length if port in self._origins else 1 - at / link.length for at in (start, end)
            ]
            return {"track": link.track, "from": round(ends[0], 4), "to": round(ends[1], 4)}

        return [
            {
                "name": train.name,
                "shunt": train.shunt,
                "speed_kmh": round(train.speed * 3.6),
                "spans": [span(*each) for each in train.spans(self._layout)],
            }
            for train in self.running.values()
        ]
