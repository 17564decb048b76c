"""A station cut into level runs, and the slants that join them."""

from collections import defaultdict, deque
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from graphlib import CycleError, TopologicalSorter
from itertools import count
from typing import NamedTuple

from interlocking.station.layout import Layout, Port, port_names

Spot = str | int
"""A node by its name, or a corner by its number."""

_FIRST_SIDE = ("toe", "1", "a1", "b1")
_BRANCHES = ("reverse", "b1", "b2")
_MOST_CROSSOVER_JOINTS = 2


class Flat(NamedTuple):
    """A level part of a track."""

    left: Spot
    right: Spot
    section: str


@dataclass(eq=False)
class Slant:
    """Spots on one line from run to run, in order from the left; a spot with no branch is one by itself.

    `side` is 1 if it must descend, -1 if it must rise, or else 0. An upright one turns a track back.
    """

    spots: list[Spot]
    upright: bool
    side: int


class Skeleton:
    def __init__(self, layout: Layout, hands: Mapping[str, int]) -> None:
        self.layout = layout
        self.flats: list[Flat] = []
        self.paths: dict[int, list[Spot]] = {}
        """The spots of each track, from its `from` end."""
        self.crossovers: list[list[str]] = []
        """The nodes along each track that slants all the way, with no corner."""
        self.rightward: dict[Port, bool] = {}
        self._hands = hands
        self._corners = count()
        self._next: dict[Spot, Spot] = {}
        self._upright: set[Spot] = set()

        self._orient()
        forward = self._forward()
        slanting = self._find_crossovers(forward)
        for port, link in layout.links.items():
            if link.track in slanting:
                self.paths.setdefault(link.track, [port.node, link.far.node])
            elif link.track not in self.paths:
                self.paths[link.track] = self._path(port, link.track in forward)

        inner = {joint for nodes in self.crossovers for joint in nodes[1:-1]}
        spots = list(dict.fromkeys(s for path in self.paths.values() for s in path if s not in inner))
        self.runs = _chains(spots, {flat.left: flat.right for flat in self.flats})
        self.run_of = {spot: number for number, run in enumerate(self.runs) for spot in run}
        self.slants = [
            Slant(chain, chain[0] in self._upright, next(self._sides(chain), 0))
            for chain in _chains(spots, self._next)
        ]
        self.slant_of = {spot: slant for slant in self.slants for spot in slant.spots}

    def _orient(self) -> None:
        """Which way each port points. The two lines of a diamond are turned apart from each other."""
        layout = self.layout
        for first in layout.links:
            pending = deque([(first, True)])
            while pending:
                port, rightward = pending.popleft()
                if port in self.rightward:
                    continue
                node = layout.station.nodes[port.node]
                for name in port_names(node):
                    if node.kind != "diamond" or name[0] == port.name[0]:
                        way = rightward == ((name in _FIRST_SIDE) == (port.name in _FIRST_SIDE))
                        self.rightward[Port(port.node, name)] = way
                        pending.append((layout.links[Port(port.node, name)].far, not way))

    def _forward(self) -> dict[int, tuple[str, str]]:
        """The left and right node of each track, but for one in each reversing loop or ring."""
        forward = {
            link.track: (port.node, link.far.node)
            for port, link in self.layout.links.items()
            if self.rightward[port] and not self.rightward[link.far]
        }
        while True:
            sorter: TopologicalSorter[str] = TopologicalSorter()
            for left, right in forward.values():
                sorter.add(right, left)
            try:
                sorter.prepare()
            except CycleError as ring:
                forward = {track: ends for track, ends in forward.items() if list(ends) != ring.args[1][:2]}
            else:
                return forward

    def _find_crossovers(self, forward: dict[int, tuple[str, str]]) -> set[int]:
        """The tracks of the links from branch to branch that nothing else needs to pass between."""
        links, nodes = self.layout.links, self.layout.station.nodes
        plain = {name for name, node in nodes.items() if node.kind == "joint"}
        plain -= {signal.joint for signal in self.layout.station.signals.values()}
        after: dict[str, dict[int, str]] = defaultdict(dict)
        for track, (left, right) in forward.items():
            after[left][track] = right
        tied = {name: [name] for name in nodes}

        def bypassed(start: str, end: str, track: int) -> bool:
            pending = [n for name in tied[start] for t, n in after[name].items() if t != track]
            seen = set(tied[start])
            while pending:
                if (name := pending.pop()) not in seen:
                    seen.add(name)
                    pending += (*after[name].values(), *tied[name])
            return end in seen

        slanting = set()
        for port, link in links.items():
            if port.name not in _BRANCHES or not self.rightward[port]:
                continue
            way = [link]
            while way[-1].far.node in plain and len(way) <= _MOST_CROSSOVER_JOINTS:
                way.append(links[Layout.across(way[-1].far)])
            end, tracks = way[-1].far, {each.track for each in way}
            if end.name not in _BRANCHES or not tracks <= forward.keys():
                continue
            one_way = len(set(self._sides([port.node, end.node]))) < 2
            if one_way and not bypassed(port.node, end.node, link.track):
                slanting |= tracks
                self.crossovers.append([port.node, *(each.far.node for each in way)])
                self._next[port.node] = end.node
                group = tied[port.node] + tied[end.node]
                tied |= dict.fromkeys(group, group)
        return slanting

    def _path(self, start: Port, forward: bool) -> list[Spot]:
        link = self.layout.links[start]

        def flat(near: Spot, far: Spot, rightward: bool) -> None:
            self.flats.append(Flat(*((near, far) if rightward else (far, near)), link.section))

        def lead(port: Port) -> list[Spot]:
            """From a node to the last corner before the middle of the track."""
            spots: list[Spot] = [port.node]
            if port.name in _BRANCHES:
                spots.append(next(self._corners))
                left, right = spots if self.rightward[port] else spots[::-1]
                self._next[left] = right
            if not forward:
                spots.append(next(self._corners))
                flat(spots[-2], spots[-1], self.rightward[port])
            return spots

        def turn(one: Spot, other: Spot) -> None:
            self._next[one] = other
            self._upright.add(one)

        head, tail = lead(start), lead(link.far)
        if forward:
            flat(head[-1], tail[-1], self.rightward[start])
        elif self.rightward[start] == self.rightward[link.far]:
            turn(head[-1], tail[-1])
        else:
            for spots in (head, tail):
                spots.append(next(self._corners))
                turn(spots[-2], spots[-1])
            flat(head[-1], tail[-1], not self.rightward[start])
        return head + tail[::-1]

    def _sides(self, spots: list[Spot]) -> Iterator[int]:
        """What each node on a slant says of its side: by its hand, or by the places that are given."""
        links, nodes = self.layout.links, self.layout.station.nodes
        for name in spots:
            if isinstance(name, int) or nodes[name].kind not in ("point", "diamond"):
                continue
            legs = ("normal", "reverse") if nodes[name].kind == "point" else ("a2", "b2")
            straight, branch = (Port(name, leg) for leg in legs)
            here, there = nodes[name].at, nodes[links[branch].far.node].at
            if here and there and here[1] != there[1]:
                yield 1 if (there[1] > here[1]) == self.rightward[branch] else -1
            elif hand := self._hands.get(name):
                yield hand if self.rightward[straight] == self.rightward[branch] else -hand


def _chains(spots: list[Spot], following: Mapping[Spot, Spot]) -> list[list[Spot]]:
    followers = set(following.values())
    chains = [[spot] for spot in spots if spot not in followers]
    for chain in chains:
        while chain[-1] in following:
            chain.append(following[chain[-1]])
    return chains
