"""Forming sections between the detectors, and telling tracks, sidings and open line apart."""

from collections import Counter, defaultdict
from typing import NamedTuple

from interlocking.railml.network import Mast, Network, Piece
from interlocking.station.layout import Layout, Port
from interlocking.station.model import FORMAT, Station

_PREFIXES = {"throat": "S", "track": "T", "siding": "D", "line": "L"}


class _Stretch(NamedTuple):
    """Plain track with no signal inside it, and the port at each of its ends."""

    pieces: list[Piece]
    ends: list[Port]


def form(network: Network, name: str) -> Station:
    return _Former(network).station(name)


class _Former:
    def __init__(self, network: Network) -> None:
        self._network = network
        self._at = {port: piece for piece in network.pieces for port in (piece.start, piece.end)}
        self._kinds: dict[Piece, str] = {}

    def _kind(self, port: Port) -> str:
        return self._network.kinds[port.node]

    def _leaving(self, arrival: Port) -> Mast | None:
        """The train signal that a train meets when it reaches this port."""
        mast = self._network.masts.get(Layout.across(arrival)) if self._kind(arrival) == "joint" else None
        return mast if mast and mast.train else None

    def station(self, name: str) -> Station:
        network = self._network
        self._settle_ends()
        groups = self._groups()
        for port in list(network.masts):
            if groups[self._at[port]] is groups[self._at[Layout.across(port)]]:
                self._cut(port)
                groups = self._groups()
        for stretch in self._stretches():
            self._classify(stretch)

        names: dict[Piece, str] = {}
        counts: Counter[str] = Counter()
        sections = {}
        groups = self._groups()
        for piece in network.pieces:
            if groups[piece] not in names:
                kind = self._kinds.get(piece, "throat")
                counts[kind] += 1
                names[groups[piece]] = section = f"{_PREFIXES[kind]}{counts[kind]}"
                if kind != "throat":
                    sections[section] = {"kind": kind}
                    network.note("section_kind", network.lines[piece.start.node], section, kind)

        def text(port: Port) -> str:
            return f"{port.node}.{port.name}" if self._kind(port) in ("point", "diamond") else port.node

        signals = {}
        for port, mast in network.masts.items():
            behind = self._kinds.get(self._at[Layout.across(port)], "")
            kind = {"line": "home", "track": "exit"}.get(behind, "route") if mast.train else "shunt"
            into = names[groups[self._at[port]]]
            signals[mast.name] = {
                "kind": kind,
                "joint": port.node,
                "into": into,
                "shunt": mast.train and mast.shunt,
            }
            if mast.train:
                network.note("signal_kind", mast.line, mast.name, kind)
        tracks = [
            {
                "from": text(p.start),
                "to": text(p.end),
                "section": names[groups[p]],
                "length": max(1, round(p.length, 1)),
            }
            for p in network.pieces
        ]
        nodes = {node: {"kind": kind} for node, kind in network.kinds.items()}
        return Station.model_validate(
            {
                "format": FORMAT,
                "name": name,
                "nodes": nodes,
                "tracks": tracks,
                "sections": sections,
                "signals": signals,
            }
        )

    def _settle_ends(self) -> None:
        """An unexplained end is a buffer, unless a train signal leads to it. Open line holds no points."""
        network = self._network
        for node, kind in list(network.kinds.items()):
            port = Port(node, "1")
            if kind == "end":
                mast = network.masts.get(self._at[port].other(port))
                network.kinds[node] = "line_end" if mast and mast.train else "buffer"
                network.note("end_guessed", network.lines[node], node, network.kinds[node])
            if network.kinds[node] == "line_end" and self._kind(self._at[port].other(port)) in (
                "point",
                "diamond",
            ):
                self._cut(port)

    def _cut(self, port: Port) -> None:
        """Put a joint in the middle of the piece at that port."""
        network, piece = self._network, self._at[port]
        joint = network.add_node(f"j{port.node}"[:70], "joint")
        piece.length /= 2
        rest = Piece(Port(joint, "2"), piece.end, piece.length)
        piece.end = Port(joint, "1")
        network.pieces.insert(network.pieces.index(piece) + 1, rest)
        self._at |= {piece.end: piece, rest.start: rest, rest.end: rest}
        network.note("section_added", network.lines[port.node], port.node)

    def _groups(self) -> dict[Piece, Piece]:
        """For each piece, the first piece of its section."""
        around: dict[str, list[Piece]] = defaultdict(list)
        for port, piece in self._at.items():
            if self._kind(port) != "joint":
                around[port.node].append(piece)
        groups: dict[Piece, Piece] = {}
        for first in self._network.pieces:
            pending = [first]
            while pending:
                if (piece := pending.pop()) not in groups:
                    groups[piece] = first
                    pending += around[piece.start.node] + around[piece.end.node]
        return groups

    def _stretches(self) -> list[_Stretch]:
        masts = self._network.masts
        plain = dict.fromkeys(
            p
            for p in self._network.pieces
            if not {self._kind(p.start), self._kind(p.end)} & {"point", "diamond"}
        )
        stretches = []
        while plain:
            first, _ = plain.popitem()
            pieces, ends = [first], []
            for port in (first.start, first.end):
                pieces.reverse()
                while (
                    self._kind(port) == "joint"
                    and port not in masts
                    and (onward := Layout.across(port)) not in masts
                ):
                    if self._at[onward] not in plain:
                        break
                    del plain[self._at[onward]]
                    pieces.append(self._at[onward])
                    port = pieces[-1].other(onward)
                ends.append(port)
            stretches.append(_Stretch(pieces, ends))
        return stretches

    def _classify(self, stretch: _Stretch) -> None:
        ends = [self._kind(port) for port in stretch.ends]
        masts = [mast for port in stretch.ends if (mast := self._leaving(port))]
        if sum(mast.home for mast in masts) == 2 or ("line_end" in ends and masts):
            self._kinds |= dict.fromkeys(stretch.pieces, "line")
        elif masts and len(masts) + ends.count("buffer") == 2:
            self._kinds[self._merge(stretch)] = "track"
        else:
            for port, end in zip(stretch.ends, ends, strict=True):
                if end != "joint":
                    self._kinds[self._at[port]] = "line" if end == "line_end" else "siding"

    def _merge(self, stretch: _Stretch) -> Piece:
        network = self._network
        whole, *rest = sorted(stretch.pieces, key=network.pieces.index)
        inner = {port for piece in stretch.pieces for port in (piece.start, piece.end)} - set(stretch.ends)
        for node in sorted({port.node for port in inner}):
            del network.kinds[node]
            network.note("detector_left_out", network.lines[node], node)
        for port in inner:
            del self._at[port]
        for piece in rest:
            whole.length += piece.length
            network.pieces.remove(piece)
        whole.start, whole.end = stretch.ends
        self._at |= dict.fromkeys(stretch.ends, whole)
        return whole
