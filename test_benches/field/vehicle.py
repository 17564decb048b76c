"""Where a train stands on the track, and where two trains touch."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations

from interlocking.station.layout import Layout, Port
from interlocking.station.model import Joint

CLEARANCE_M = 20.0


@dataclass(eq=False)
class Train:
    """`ports` holds the port by which it entered each track under it, from tail to head.

    `tail` and `head` are metres from the first and the last of those ports.
    """

    name: str
    shunt: bool
    top_speed: float
    ports: deque[Port]
    tail: float
    head: float
    speed: float = 0.0
    run: float = 0.0
    halted: bool = False
    """It has passed a signal at stop, or had an accident: it brakes, and does not start again."""

    def spans(self, layout: Layout) -> Iterator[tuple[Port, float, float]]:
        for index, port in enumerate(self.ports):
            end = self.head if index == len(self.ports) - 1 else layout.links[port].length
            yield port, self.tail if index == 0 else 0.0, min(end, layout.links[port].length)

    def stands_on(self, node: str) -> bool:
        return any(port.node == node for port in list(self.ports)[1:])


class Occupation:
    """The stretches of track under trains, measured from each port that a track has."""

    def __init__(self, layout: Layout, trains: Iterable[Train]) -> None:
        self._layout = layout
        self.from_port: dict[Port, list[tuple[float, float, Train]]] = defaultdict(list)
        for train in trains:
            for port, start, end in train.spans(layout):
                link = layout.links[port]
                self.from_port[port].append((start, end, train))
                self.from_port[link.far].append((link.length - end, link.length - start, train))

    def collisions(self) -> Iterator[tuple[Train, Train, str]]:
        """Trains that overlap, or that stand inside the clearance point on converging tracks."""
        layout = self._layout
        near: dict[str, list[tuple[str, Train]]] = defaultdict(list)
        for port, stretches in self.from_port.items():
            link = layout.links[port]
            for (start, end, one), (other_start, other_end, other) in combinations(stretches, 2):
                if one is not other and start < other_end and other_start < end:
                    yield one, other, link.section
            leg, node = port, layout.station.nodes[port.node]
            if isinstance(node, Joint) and node.fouling:
                leg = layout.links[layout.across(port)].far
            if layout.is_leg(leg):
                reach = min(CLEARANCE_M, link.length / 2)
                near[leg.node] += ((leg.name[0], train) for start, _, train in stretches if start < reach)
        for node_name, visitors in near.items():
            for (side, one), (other_side, other) in combinations(visitors, 2):
                if one is not other and side != other_side:
                    yield one, other, node_name
