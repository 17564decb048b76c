"""Laying a station out as a schematic: level tracks, with slanting legs between them."""

from collections import defaultdict, deque
from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple

from interlocking.drawing import columns, levels
from interlocking.station.layout import Layout, Port, port_names
from interlocking.station.model import Joint, Place, Station

LEVEL = 2
_FIRST_SIDE = ("toe", "1", "a1", "b1")
_BRANCHES = ("reverse", "b1", "b2")
_STRAIGHT = {"toe": "normal", "normal": "toe", "1": "2", "2": "1", "a1": "a2", "a2": "a1"}


class _Edge(NamedTuple):
    left: Port
    right: Port
    track: int


def place(station: Station, turns: Mapping[str, int] | None = None) -> Station:
    """Every node gets a place; those that have one keep it. `turns` sends reverse legs up (-1) or down."""
    given = {name: node.at for name, node in station.nodes.items() if node.at is not None}
    if len(given) == len(station.nodes):
        return station
    layout = Layout(station)
    drawing = _Drawing(layout, turns or {})
    places = _fitted(layout, drawing.places, given) if given else drawing.places
    nodes = {name: node.model_copy(update={"at": places[name]}) for name, node in station.nodes.items()}
    bends = {} if given else drawing.bends
    tracks = tuple(
        t.model_copy(update={"bends": bends.get(n, t.bends)}) for n, t in enumerate(station.tracks)
    )
    return station.model_copy(update={"nodes": nodes, "tracks": tracks})


def _fitted(layout: Layout, ideal: dict[str, Place], given: dict[str, Place]) -> dict[str, Place]:
    """Each free node is shifted from its ideal place as far as its neighbours are, on average."""
    shifts = dict.fromkeys(ideal, (0.0, 0.0))
    shifts |= {name: (x - ideal[name][0], y - ideal[name][1]) for name, (x, y) in given.items()}
    for _ in range(200):
        for name, node in layout.station.nodes.items():
            if name not in given:
                near = [shifts[layout.links[Port(name, port)].far.node] for port in port_names(node)]
                shifts[name] = (fmean(x for x, _ in near), fmean(y for _, y in near))
    return {
        n: (round(x + shifts[n][0], 1), round(y + shifts[n][1], 1)) for n, (x, y) in ideal.items()
    } | given


class _Drawing:
    def __init__(self, layout: Layout, turns: Mapping[str, int]) -> None:
        self._layout = layout
        self._signalled = {signal.joint for signal in layout.station.signals.values()}
        self._facing: dict[str, bool] = {}
        self._edges = self._orient()
        runs, crossovers = self._runs()
        self._slanting = {edge for run in crossovers for edge in run}
        members = [
            [p.node for edge in run for p in (edge.left, edge.right) if p.name not in _BRANCHES]
            for run in runs
        ]
        # A node whose straight tracks all turn back is a run by itself.
        placed = {n for names in members for n in names} | {
            e.right.node for run in crossovers for e in run[:-1]
        }
        members += ([name] for name in layout.station.nodes if name not in placed)
        run_of = {name: number for number, names in enumerate(members) for name in names}

        x = self._spread({}, [])
        spans = [(x[run[0].left.node] + 0.5, x[run[-1].right.node] - 0.5) for run in runs]
        spans += ((x[names[0]] - 1, x[names[0]] + 1) for names in members[len(runs) :])
        legs = [
            levels.Leg(run_of[port.node], number, x[port.node] + inward, turns.get(port.node, 0))
            for number, run in enumerate(runs)
            for port, inward in ((run[0].left, 1), (run[-1].right, -1))
            if port.name in _BRANCHES
        ]
        for run in crossovers:
            start, end = run[0].left.node, run[-1].right.node
            legs.append(levels.Leg(run_of[start], run_of[end], (x[start] + x[end]) / 2, turns.get(start, 0)))
        chosen = levels.choose(spans, legs)

        y = {name: float(LEVEL * chosen[number]) for name, number in run_of.items()}
        for run in crossovers:
            top, bottom = y[run[0].left.node], y[run[-1].right.node]
            y |= {e.right.node: top + (bottom - top) * n / len(run) for n, e in enumerate(run[:-1], start=1)}
        rises = {edge: abs(y[edge.left.node] - y[edge.right.node]) for edge in self._edges}
        bare = {run[0]: LEVEL * chosen[number] for number, run in enumerate(runs) if not members[number]}
        rises |= {e: abs(y[e.left.node] - level) + abs(y[e.right.node] - level) for e, level in bare.items()}
        rows: dict[int, list[list[str]]] = defaultdict(list)
        for number in sorted(range(len(members)), key=spans.__getitem__):
            rows[chosen[number]] += [members[number]] if members[number] else []
        x = self._spread(
            rises, [(a[-1], b[0]) for row in rows.values() for a, b in pairwise(row) if x[a[-1]] < x[b[0]]]
        )
        for run in crossovers:
            left, right = x[run[0].left.node], x[run[-1].right.node]
            x |= {e.right.node: left + (right - left) * n / len(run) for n, e in enumerate(run[:-1], start=1)}

        self.places = {name: (round(x[name], 1), round(y[name], 1)) for name in layout.station.nodes}
        self.bends = self._detours(bare)

    def _rightward(self, port: Port) -> bool:
        return (port.name in _FIRST_SIDE) != self._facing[port.node]

    def _orient(self) -> list[_Edge]:
        """The tracks that can run from left to right: all but one in each reversing loop or ring."""
        links, facing = self._layout.links, self._facing
        for first in links:
            if first.node not in facing:
                facing[first.node] = first.name not in _FIRST_SIDE
                pending = deque([first.node])
                while pending:
                    name = pending.popleft()
                    for port in (Port(name, each) for each in port_names(self._layout.station.nodes[name])):
                        if (far := links[port].far).node not in facing:
                            facing[far.node] = (far.name in _FIRST_SIDE) == self._rightward(port)
                            pending.append(far.node)
        edges = [
            _Edge(p, k.far, k.track)
            for p, k in links.items()
            if self._rightward(p) and not self._rightward(k.far)
        ]
        while True:
            sorter: TopologicalSorter[str] = TopologicalSorter()
            for edge in edges:
                sorter.add(edge.right.node, edge.left.node)
            try:
                sorter.prepare()
            except CycleError as ring:
                edges = [edge for edge in edges if [edge.left.node, edge.right.node] != ring.args[1][:2]]
            else:
                return edges

    def _runs(self) -> tuple[list[list[_Edge]], list[list[_Edge]]]:
        """Chains of tracks that go straight on: those that get a level, and those that only join two."""
        leaving = {edge.left: edge for edge in self._edges}
        onward = {e: leaving.get(Port(e.right.node, _STRAIGHT.get(e.right.name, ""))) for e in self._edges}
        followers = set(onward.values())
        runs = []
        for edge in self._edges:
            if edge not in followers:
                runs.append([edge])
                while (following := onward[runs[-1][-1]]) is not None:
                    runs[-1].append(following)
        run_of = {
            p.node: n
            for n, run in enumerate(runs)
            for e in run
            for p in (e.left, e.right)
            if p.name not in _BRANCHES
        }

        def crosses(run: list[_Edge]) -> bool:
            start, end, nodes = run[0].left, run[-1].right, self._layout.station.nodes
            plain = all(
                isinstance(nodes[e.right.node], Joint) and e.right.node not in self._signalled
                for e in run[:-1]
            )
            joins = (
                start.name in _BRANCHES
                and end.name in _BRANCHES
                and run_of.get(start.node) != run_of.get(end.node)
            )
            return plain and joins and len(run) <= 3

        return [run for run in runs if not crosses(run)], [run for run in runs if crosses(run)]

    def _spread(self, rises: dict[_Edge, float], in_order: list[tuple[str, str]]) -> dict[str, float]:
        """The x of each node. Throats are kept tight, and reception tracks take up the slack."""
        station = self._layout.station
        gaps = [(left, right, 3.0, 0.0) for left, right in in_order]
        for edge in self._edges:
            ends = (edge.left.node, edge.right.node)
            kind = station.section(station.tracks[edge.track].section).kind
            rise = rises.get(edge, LEVEL * any(port.name in _BRANCHES for port in (edge.left, edge.right)))
            gap = {"track": 8, "throat": 1.5}.get(kind, 3) + 1.5 * sum(
                name in self._signalled for name in ends
            )
            slanting = edge in self._slanting
            gaps.append(
                (
                    *ends,
                    max(rise, 1) if slanting else gap + rise,
                    0.1 if kind == "track" else 1 + 3 * slanting,
                )
            )
        return columns.spread(list(station.nodes), gaps)

    def _detours(self, bare: dict[_Edge, int]) -> dict[int, tuple[Place, ...]]:
        """Bends for a loop with no node on it, and for the tracks that turn back."""
        places, forward = self.places, {edge.track: edge for edge in self._edges}
        outside = min(y for _, y in places.values())
        bends: dict[int, tuple[Place, ...]] = {}
        seen = set()
        for port, link in self._layout.links.items():
            if link.track in seen:
                continue
            seen.add(link.track)
            (x1, y1), (x2, y2) = places[port.node], places[link.far.node]
            out1, out2 = (1 if self._rightward(each) else -1 for each in (port, link.far))
            if link.track not in forward:
                if out1 == out2 and y1 != y2:
                    turn = max(out1 * x1, out1 * x2) * out1 + 2 * out1
                    bends[link.track] = ((turn, y1), (turn, y2))
                else:
                    outside -= LEVEL
                    x1, x2 = x1 + out1, x2 + 2 * out2
                    bends[link.track] = ((x1, y1), (x1, outside), (x2, outside), (x2, y2))
            elif (level := bare.get(forward[link.track])) is not None:
                bends[link.track] = (
                    (x1 + out1 * abs(y1 - level), level),
                    (x2 + out2 * abs(y2 - level), level),
                )
        return bends
