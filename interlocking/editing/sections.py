"""Sections form by themselves: each is all the track that can be reached without passing a joint.

A section keeps its name and settings. The one exception is a section that still has the name and the kind
that were proposed for it, and that an edit makes into something else, as when a point is laid in it.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import count

from interlocking.editing import lines, naming, references
from interlocking.editing.references import Data, Path
from interlocking.editing.sketch import FORKS, METRES_A_STEP, Rail, Sketch, Spot

_LINE_M = 1200
_USUAL = {
    "line": [("line", r"[НЧ]\d+У")],
    "siding": [("siding", r"Т\d+")],
    "approach": [("throat", r"[НЧ]Д?П\d*")],
    "plain": [("track", r"\d+П"), ("throat", r"(\d+/\d+П|БП)\d*")],
}


@dataclass(eq=False)
class Piece:
    """`role` is points, line, siding, approach (between a line and the throat) or plain."""

    rails: list[Rail] = field(default_factory=list)
    spots: dict[Spot, str] = field(default_factory=dict)
    role: str = "plain"
    name: str = ""

    @property
    def stem(self) -> str:
        """The name of a section with points."""
        forks = [s for s, kind in self.spots.items() if kind == "point"] or [
            s for s, kind in self.spots.items() if kind == "diamond"
        ]
        names = sorted((spot.name[:30] for spot in forks), key=naming.natural)
        return "-".join(dict.fromkeys(names[:1] + names[-1:])) + "СП"

    def suits(self, name: str, settings: Data, *roles: str) -> bool:
        """Whether that name and those settings could have been proposed for it."""
        kind = settings.get("kind", "throat")
        if settings.keys() - {"kind"}:
            return False
        if self.role == "points":
            return kind == "throat" and name.rstrip("0123456789") == self.stem
        usual = (pair for role in (self.role, *roles) for pair in _USUAL[role])
        return any(kind == its_kind and re.fullmatch(pattern, name) for its_kind, pattern in usual)


def pieces(sketch: Sketch) -> list[Piece]:
    found: list[Piece] = []
    owners: dict[Rail, Piece] = {}
    outside = {m.tip.behind for m in sketch.masts if m.tip and m.body.get("kind") == "home"}
    for first in sketch.rails:
        if first in owners:
            continue
        owners[first] = piece = Piece([first])
        found.append(piece)
        for rail in piece.rails:
            for spot in (tip.spot for tip in rail.tips):
                piece.spots[spot] = spot.kind
                for tip in spot.tips if spot.kind != "joint" else ():
                    if tip.rail not in owners:
                        owners[tip.rail] = piece
                        piece.rails.append(tip.rail)
        kinds = set(piece.spots.values())
        if kinds & set(FORKS):
            piece.role = "points"
        elif "buffer" in kinds:
            piece.role = "siding"
        elif "line_end" in kinds or outside & set(first.tips):
            piece.role = "line"
    for piece in found:
        if piece.role == "plain":
            beside = [owners[tip.behind.rail].role for tip in piece.rails[0].tips if tip.behind]
            piece.role = "approach" if beside.count("line") == 1 else "plain"
    return found


def proposal(sketch: Sketch, piece: Piece, kind: str | None = None) -> tuple[str, Iterator[str]]:
    """A kind, unless it is given, and the names to choose from."""
    line = piece.rails[0].line
    left, _, right, _ = lines.box(line)
    way = "Н" if (left + right) / 2 <= sketch.middle else "Ч"
    long = piece.role == "plain" and right - left >= naming.LEAST_TRACK
    kind = kind or (piece.role if piece.role in ("line", "siding") else "track" if long else "throat")
    if kind == "line":
        return kind, (f"{way}{number}У" for number in count(1))
    if kind == "siding":
        return kind, (f"Т{number}" for number in count(1 if way == "Н" else 2, 2))
    if kind == "track":
        level = line[len(line) // 2][1]
        return kind, (f"{number}П" for number in naming.track_numbers(sketch, level))
    if piece.role == "points":
        return kind, naming.numbered(piece.stem)
    if piece.role == "approach":
        return kind, (name for names in ([f"{way}П"], naming.numbered(f"{way}ДП")) for name in names)
    beside = [tip.behind.far.spot.name for tip in piece.rails[0].tips if tip.behind]
    points = sorted((name for name in beside if name.isdecimal() and len(name) < 9), key=naming.natural)
    return kind, naming.numbered("/".join(points) + "П" if len(points) == 2 else "БП")


class Sections:
    """Made before a sketch is changed, to remember what each section was."""

    def __init__(self, sketch: Sketch) -> None:
        self._sketch = sketch
        self._settings: dict[str, Data] = sketch.data.setdefault("sections", {})
        self._before = {rail.section: piece for piece in pieces(sketch) for rail in piece.rails}
        self.proposed = {
            name
            for name, piece in self._before.items()
            if piece.suits(
                name,
                self._settings.get(name, {}),
                *(("plain", "approach") if piece.role in ("plain", "approach") else ()),
            )
        }

    def form(self) -> list[Path]:
        """Gives each rail its section, and tells which references had to go."""
        sketch = self._sketch
        now = pieces(sketch)
        shares: Counter[tuple[str, Piece]] = Counter()
        for piece in now:
            for rail in piece.rails:
                shares.update({(name, piece): round(size * 1000) + 1 for name, size in rail.was.items()})
        claims = sorted(shares, key=lambda claim: (*self._claim(*claim), shares[claim]), reverse=True)
        heirs: dict[str, Piece] = {}
        for name, piece in claims:
            if name not in heirs and not piece.name:
                heirs[name], piece.name = piece, name
        parents = {piece: name for name, piece in reversed(claims)}
        kept = {name for name, piece in heirs.items() if self._keeps(name, piece)}
        taken = kept | (self._settings.keys() - self._before.keys())
        settings = {name: self._settings.pop(name) for name in self._before if name in self._settings}
        new: dict[str, Data] = {}
        for piece in now:
            if piece.name not in kept or heirs[piece.name] is not piece:
                parent = parents.get(piece, "")
                alike = parent and parent not in self.proposed and self._before[parent].role == piece.role
                given = {"kind": settings.get(parent, {}).get("kind", "throat")} if alike else None
                self._propose(piece, given or piece.rails[0].settings or {}, taken, new)
            for rail in piece.rails:
                rail.body["section"] = piece.name
        order = [name for name in sketch.draft.data.get("sections", ()) if name in kept]
        self._settings.update({name: settings[name] for name in order})
        # A section that was joined to another lives on in it.
        homes = dict(reversed(claims)) | heirs
        changes = {
            ("sections", name): homes[name].name if name in homes else None
            for name in self._before.keys() - kept
        }
        removed = references.rewrite(sketch.data, sketch.draft.shape, changes)
        sketch.data["sections"].update(new)
        parts: dict[str, list[str]] = defaultdict(list)
        for name, piece in claims:
            if piece is not homes[name]:
                parts[homes[name].name].append(piece.name)
        if parts:
            references.share(sketch.data, sketch.draft.shape, parts)
        return removed

    def _keeps(self, name: str, piece: Piece) -> bool:
        return (
            name not in self.proposed
            or piece.spots == self._before[name].spots
            or piece.suits(name, self._sketch.draft.data.get("sections", {}).get(name, {}))
        )

    def _claim(self, name: str, piece: Piece) -> tuple[bool, bool, bool]:
        return name not in self.proposed, self._keeps(name, piece), piece.role == self._before[name].role

    def _propose(self, piece: Piece, given: Data, taken: set[str], new: dict[str, Data]) -> None:
        kind, names = proposal(self._sketch, piece, given.get("kind"))
        piece.name = naming.first_free(names, taken)
        taken.add(piece.name)
        if settings := {k: v for k, v in {**given, "kind": kind}.items() if (k, v) != ("kind", "throat")}:
            new[piece.name] = settings
        # The open line is drawn far shorter than it is.
        rail = piece.rails[0]
        as_drawn = abs(rail.length - METRES_A_STEP * lines.length(rail.line)) < 1
        if kind == "line" and as_drawn and "joint" in piece.spots.values():
            rail.length = max(rail.length, _LINE_M)
