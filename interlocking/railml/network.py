"""A railway as a file gives it, before it has sections. Nothing here depends on the railML version."""

from collections.abc import Container
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NamedTuple

from interlocking import catalogue
from interlocking.station.layout import Layout, Port
from interlocking.station.parts import MAX_NAME
from runtime.configuration import Language

LONGEST_NAME = MAX_NAME - 8
"""Leaves room for the number that makes a name unique."""
LONGEST_CROSSOVER_M = 300

Role = Literal["home", "block", "exit"]


class Origin(NamedTuple):
    """An element of the file."""

    id: str
    line: int | None


class Note(NamedTuple):
    """A guess or an omission. `name` is what the element is called in the station, if it is there."""

    code: str
    element: str
    line: int | None
    name: str
    values: tuple[str, ...]

    def text(self, language: Language = "en") -> str:
        subject = self.element if self.name in ("", self.element) else f"{self.name} ({self.element})"
        words = catalogue.load(Path(__file__).with_name("notes.yaml"))[self.code][language]
        return f"{subject}: {words.format(*self.values)}"


@dataclass(eq=False)
class Piece:
    start: Port
    end: Port
    length: float
    origin: Origin

    def other(self, port: Port) -> Port:
        return self.end if port == self.start else self.start


@dataclass
class Mast:
    """A signal. `role` is what the file says that it is for."""

    name: str
    origin: Origin
    train: bool
    shunt: bool
    role: Role | None


@dataclass
class Network:
    """`kinds` holds each node's kind: one of a station's, `end` where the file does not say which end,
    or `post` for a signal's place that is not yet a joint. `masts` are by the port through which a train
    that passes them leaves their node. `hands` is as the drawing's `place` takes it.
    """

    kinds: dict[str, str] = field(default_factory=dict)
    origins: dict[str, Origin] = field(default_factory=dict)
    pieces: list[Piece] = field(default_factory=list)
    at: dict[Port, Piece] = field(default_factory=dict)
    masts: dict[Port, Mast] = field(default_factory=dict)
    hands: dict[str, int] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)

    def note(self, code: str, origin: Origin, *values: object, name: str = "") -> None:
        self.notes.append(Note(code, *origin, name, tuple(map(str, values))))

    def note_node(self, code: str, node: str, *values: object) -> None:
        self.note(code, self.origins[node], *values, name=node)

    def add_node(self, wanted: str, kind: str, origin: Origin) -> str:
        name = unique(wanted, self.kinds)
        self.kinds[name], self.origins[name] = kind, origin
        return name

    def join(self, start: Port, end: Port, length: float, origin: Origin) -> None:
        self.pieces.append(piece := Piece(start, end, length, origin))
        self.at[start] = self.at[end] = piece

    def far(self, port: Port) -> Port:
        return self.at[port].other(port)

    def forks(self, port: Port) -> bool:
        return self.kinds[port.node] in ("point", "diamond")

    def onward(self, arrival: Port) -> list[Port]:
        """The ports by which a train that reaches a node at this one can leave it."""
        if self.kinds[arrival.node] == "point":
            legs = ("normal", "reverse") if arrival.name == "toe" else ("toe",)
            return [Port(arrival.node, leg) for leg in legs]
        return [port for port in [Layout.across(arrival)] if port in self.at]

    def next_fork(self, port: Port) -> tuple[Port, float, list[str]]:
        """From a point to the next one or an end, over diamonds: its port, how far, the nodes between."""
        length, between = self.at[port].length, []
        while self.kinds[(arrival := self.far(port)).node] in ("joint", "post", "diamond"):
            between.append(arrival.node)
            port = Layout.across(arrival)
            length += self.at[port].length
        return arrival, length, between

    def cut(self, port: Port) -> None:
        """Put a joint in the middle of the piece at that port."""
        piece = self.at[port]
        joint = self.add_node(f"j{port.node}", "joint", self.origins[port.node])
        piece.length /= 2
        rest = Piece(Port(joint, "2"), piece.end, piece.length, piece.origin)
        piece.end = Port(joint, "1")
        self.pieces.insert(self.pieces.index(piece) + 1, rest)
        self.at |= {piece.end: piece, rest.start: rest, rest.end: rest}
        self.note_node("section_added", port.node, joint)

    def is_ring(self, node: str) -> bool:
        """Whether a node with two ports has one piece on both, and so cannot be dissolved."""
        return self.at[Port(node, "1")] is self.at[Port(node, "2")]

    def dissolve(self, node: str) -> None:
        """Remove a node with two ports, and make one piece of those beside it."""
        near, far = sorted((Port(node, "1"), Port(node, "2")), key=lambda p: self.pieces.index(self.at[p]))
        kept, gone = self.at.pop(near), self.at.pop(far)
        end = gone.other(far)
        kept.start, kept.end = (end, kept.end) if kept.start == near else (kept.start, end)
        if gone.length > kept.length:
            kept.origin = gone.origin
        kept.length += gone.length
        self.at[end] = kept
        self.pieces.remove(gone)
        del self.kinds[node]


def unique(wanted: str, taken: Container[str]) -> str:
    """A free name that a station file accepts."""
    stem = "".join(letter if letter.isprintable() else " " for letter in wanted)[:LONGEST_NAME].strip() or "_"
    name, count = stem, 1
    while name in taken:
        count += 1
        name = f"{stem}-{count}"
    return name
