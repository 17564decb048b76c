"""A draft seen as a drawing: rails that meet at spots, and signals that face along a rail.

Unlike a `Layout`, a sketch may be unfinished, and it can be changed. `settling` makes a draft of it again.
"""

import math
from dataclasses import dataclass, field

from interlocking.editing import lines
from interlocking.editing.draft import Draft
from interlocking.editing.references import Data
from interlocking.station.layout import track_ends
from interlocking.station.parts import Place

METRES_A_STEP = 50
ENDS = ("line_end", "buffer")
FORKS = ("point", "diamond")
BRANCHES = ("reverse", "b1", "b2")


@dataclass(eq=False)
class Spot:
    """A node. Until it is settled, a new one may lack its name and its kind."""

    at: Place
    body: Data = field(default_factory=dict)
    name: str = ""
    tips: list["Tip"] = field(default_factory=list)
    touched: bool = True

    @property
    def kind(self) -> str:
        return str(self.body.get("kind", ""))


@dataclass(eq=False)
class Tip:
    """One end of a rail. It stays the same object when the rail is cut or lengthened."""

    spot: Spot
    rail: "Rail"
    port: str = ""

    @property
    def far(self) -> "Tip":
        return self.rail.tips[self.rail.tips[0] is self]

    @property
    def line(self) -> list[Place]:
        return self.rail.line[:: 1 if self.rail.tips[0] is self else -1]

    @property
    def angle(self) -> float:
        return lines.heading(self.line)

    @property
    def behind(self) -> "Tip | None":
        """The other tip at a joint."""
        return next((tip for tip in self.spot.tips if tip is not self), None)

    @property
    def text(self) -> str:
        return f"{self.spot.name}.{self.port}" if self.spot.kind in FORKS else self.spot.name


@dataclass(eq=False)
class Rail:
    """A track. `was` tells how much of it lay in which section; a copy brings its section's `settings`."""

    bends: list[Place]
    length: float
    body: Data = field(default_factory=dict)
    was: dict[str, float] = field(default_factory=dict)
    fresh: bool = True
    settings: Data | None = None
    tips: list[Tip] = field(default_factory=list)
    index: int = -1

    @property
    def line(self) -> list[Place]:
        return [self.tips[0].spot.at, *self.bends, self.tips[1].spot.at]

    @property
    def section(self) -> str:
        return str(self.body.get("section", ""))

    @property
    def key(self) -> str:
        """Tells it from the others, and survives a move, so that it stays selected."""
        start, end = self.tips
        twins = [tip for tip in start.spot.tips if (tip.text, tip.far.text) == (start.text, end.text)]
        return f"{start.text} {end.text} {twins.index(start)}"

    def implied_bends(self) -> list[Place]:
        """The corner that the plan gives to a track without bends (see `drawing.geometry`)."""
        (x1, y1), (x2, y2) = (tip.spot.at for tip in self.tips)
        rise = math.copysign(y2 - y1, x2 - x1)
        slants = [tip.port in BRANCHES for tip in self.tips]
        if not 0 < abs(rise) < abs(x2 - x1) or all(slants):
            return []
        for spot in (tip.spot for tip in self.tips if tip.spot.kind == "joint"):
            levels = [tip.far.spot.at[1] for tip in spot.tips]
            if min(levels) < spot.at[1] < max(levels):
                return []
        return [lines.tidy(x2 - rise, y1) if slants[1] else lines.tidy(x1 + rise, y2)]


@dataclass(eq=False)
class Mast:
    """A signal. Trains that pass it go on along `tip`, which is None while that rail is missing."""

    spot: Spot
    tip: Tip | None
    body: Data
    name: str = ""

    @property
    def angle(self) -> float:
        if self.tip is not None:
            return self.tip.angle
        return self.spot.tips[0].angle + 180 if self.spot.tips else 0


class Sketch:
    def __init__(self, draft: Draft) -> None:
        self.draft = draft
        self.data = data = draft.copy()
        named = {
            name: Spot((body["at"][0], body["at"][1]), body, name, touched=False)
            for name, body in data.get("nodes", {}).items()
        }
        self.spots = list(named.values())
        self.rails: list[Rail] = []
        self.strays: list[Data] = []
        """The tracks that end at no node. They cannot be drawn, but are kept."""
        for index, (start, end) in enumerate(track_ends(draft.station)):
            body = data["tracks"][index]
            if start is None or end is None:
                self.strays.append(body)
                continue
            rail = Rail([(x, y) for x, y in body.get("bends", ())], body["length"], body, fresh=False)
            rail.index = index
            for port in (start, end):
                spot = named[port.node]
                rail.tips.append(Tip(spot, rail, port.name if spot.kind in FORKS else ""))
                spot.tips.append(rail.tips[-1])
            self.rails.append(rail)
        for rail in self.rails:
            rail.bends = lines.straightened(rail.line)[1:-1] if rail.bends else rail.implied_bends()
            rail.was = {rail.section: lines.length(rail.line)}
        self.masts: list[Mast] = []
        taken: set[Tip | None] = set()
        for name, body in data.get("signals", {}).items():
            if (joint := named.get(body["joint"])) and joint.kind == "joint":
                # While one section lies on both sides, the order of the tracks tells which way it faces.
                tips = [tip for tip in joint.tips if tip.rail.section == body["into"]]
                self.masts.append(Mast(joint, min(tips, key=taken.__contains__, default=None), body, name))
                taken.add(self.masts[-1].tip)
        self.signals_drawn = {mast.name for mast in self.masts}

    @property
    def middle(self) -> float:
        """The odd throat lies to the left of this, and the even one to the right."""
        left, _, right, _ = lines.box([spot.at for spot in self.spots] or [(0, 0)])
        return (left + right) / 2

    def spot_at(self, at: Place) -> Spot | None:
        return next((spot for spot in self.spots if lines.same(spot.at, at)), None)

    def add_spot(self, at: Place, body: Data | None = None) -> Spot:
        self.spots.append(Spot(at, body or {}))
        return self.spots[-1]

    def add_rail(self, start: Spot, end: Spot, rail: Rail) -> Rail:
        for spot in (start, end):
            rail.tips.append(Tip(spot, rail))
            spot.tips.append(rail.tips[-1])
        self.rails.append(rail)
        return rail

    def remove(self, rail: Rail) -> None:
        self.rails.remove(rail)
        for tip in rail.tips:
            tip.spot.tips.remove(tip)
            tip.spot.touched = True
        for mast in self.masts:
            if mast.tip in rail.tips:
                mast.tip, mast.body["into"] = None, "?"

    def weld(self, at: Place) -> Spot:
        """Makes one spot of all that lies at a place, cutting the rails that pass through it."""
        here = [spot for spot in self.spots if lines.same(spot.at, at)] or [self.add_spot(at)]
        spot = max(here, key=lambda spot: (spot.kind not in ("", *ENDS), bool(spot.name)))
        spot.touched = True
        for other in here:
            if other is not spot:
                self.spots.remove(other)
                for tip in other.tips:
                    tip.spot = spot
                for mast in self.masts:
                    mast.spot = spot if mast.spot is other else mast.spot
                spot.tips += other.tips
        for rail in list(self.rails):
            if halves := lines.cut(rail.line, spot.at):
                self._cut(rail, spot, *halves)
        return spot

    def _cut(self, rail: Rail, spot: Spot, first: list[Place], second: list[Place]) -> None:
        part = lines.length(first) / (lines.length(first) + lines.length(second))
        was = {name: size * (1 - part) for name, size in rail.was.items()}
        rest = Rail(second[1:-1], rail.length * (1 - part), dict(rail.body), was, rail.fresh, rail.settings)
        rest.tips = [Tip(spot, rest), rail.tips[1]]
        rest.tips[1].rail = rest
        rail.tips[1] = Tip(spot, rail)
        rail.bends, rail.length = first[1:-1], rail.length * part
        rail.was = {name: size * part for name, size in rail.was.items()}
        spot.tips += [rail.tips[1], rest.tips[0]]
        self.rails.insert(self.rails.index(rail) + 1, rest)

    def dissolve(self, spot: Spot) -> None:
        """Makes one rail of the two that meet at a spot."""
        kept, lost = sorted(spot.tips, key=lambda tip: (tip.rail.fresh, self.rails.index(tip.rail)))
        rail, far = kept.rail, lost.far
        line = lines.straightened([*kept.far.line, *lost.line[1:]])
        side = rail.tips.index(kept)
        rail.tips[side], far.rail = far, rail
        rail.bends = line[1:-1][:: 1 if side else -1]
        rail.length += lost.rail.length
        for name, size in lost.rail.was.items():
            rail.was[name] = rail.was.get(name, 0) + size
        self.rails.remove(lost.rail)
        self.spots.remove(spot)

    def connect(self, new: list[Rail]) -> None:
        """Joins new rails to the others wherever they meet. What lies on an older rail is dropped."""
        older = [rail.line for rail in self.rails if rail not in new]
        for at in dict.fromkeys(lines.meetings([rail.line for rail in new], older)):
            self.weld(at)
        for rail in [rail for rail in reversed(self.rails) if rail.fresh]:
            start, end = rail.tips
            twins = (tip for tip in start.spot.tips if tip.rail is not rail and tip.far.spot is end.spot)
            if not rail.bends and any(not tip.rail.bends for tip in twins):
                self.masts = [mast for mast in self.masts if mast.name or mast.tip not in rail.tips]
                self.remove(rail)
