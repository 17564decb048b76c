"""A railway as a file gives it, before it has sections."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from interlocking import catalogue
from interlocking.station.layout import Port
from runtime.configuration import Language


class Note(NamedTuple):
    code: str
    values: tuple[str, ...]
    line: int | None

    def text(self, language: Language = "en") -> str:
        return str(catalogue.load(Path(__file__).with_name("notes.yaml"))[self.code][language]).format(
            *self.values
        )


@dataclass(eq=False)
class Piece:
    start: Port
    end: Port
    length: float

    def other(self, port: Port) -> Port:
        return self.end if port == self.start else self.start


@dataclass
class Mast:
    name: str
    train: bool
    shunt: bool
    home: bool
    line: int | None


@dataclass
class Network:
    """`kinds` holds each node's kind, or `end` where the file does not say which. `masts` are by the
    port through which a train that passes them leaves their joint. `turns` says to which side of the
    drawing each point's reverse leg goes: -1 up, 1 down.
    """

    kinds: dict[str, str] = field(default_factory=dict)
    lines: dict[str, int | None] = field(default_factory=dict)
    pieces: list[Piece] = field(default_factory=list)
    masts: dict[Port, Mast] = field(default_factory=dict)
    turns: dict[str, int] = field(default_factory=dict)
    notes: list[Note] = field(default_factory=list)

    def note(self, code: str, line: int | None, *values: object) -> None:
        self.notes.append(Note(code, tuple(map(str, values)), line))

    def add_node(self, wanted: str, kind: str, line: int | None = None) -> str:
        name = unique(wanted, self.kinds)
        self.kinds[name], self.lines[name] = kind, line
        return name


def unique(wanted: str, taken: dict[str, str] | set[str]) -> str:
    name, count = wanted, 1
    while name in taken:
        count += 1
        name = f"{wanted}-{count}"
    return name
