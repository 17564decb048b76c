"""The edits that change the drawing. Each changes a sketch, and tells what should then be selected."""

import copy
from collections.abc import Callable, Iterable
from itertools import pairwise
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

from interlocking.editing import lines
from interlocking.editing.draft import Draft
from interlocking.editing.refusals import Refusal
from interlocking.editing.sections import Sections
from interlocking.editing.sketch import BRANCHES, ENDS, FORKS, METRES_A_STEP, Mast, Rail, Sketch, Spot
from interlocking.station.parts import Place

Item = tuple[Literal["node", "track", "section", "signal"], str]
"""A track is named by its rail's key."""
Thing = Spot | Rail | Mast


class Edit(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


class DrawingEdit(Edit):
    def change(self, sketch: Sketch) -> Iterable[Thing]:
        raise NotImplementedError


class Chosen:
    """The things that a selection names. A section stands for its rails."""

    def __init__(self, sketch: Sketch, items: Iterable[Item]) -> None:
        wanted = set(items)
        self.spots = [spot for spot in sketch.spots if ("node", spot.name) in wanted]
        self.masts = [mast for mast in sketch.masts if ("signal", mast.name) in wanted]
        self.rails = [r for r in sketch.rails if wanted & {("track", r.key), ("section", r.section)}]
        self.all: list[Thing] = [*self.spots, *self.masts, *self.rails]
        found = {*items_of(self.all), *(("section", rail.section) for rail in self.rails)}
        if wanted - found:
            raise Refusal("gone")
        ends = (tip.spot for rail in self.rails for tip in rail.tips)
        self.reach = dict.fromkeys([*self.spots, *(mast.spot for mast in self.masts), *ends])
        """Every spot that goes where the selection goes."""


def items_of(things: Iterable[Thing]) -> list[Item]:
    return [
        ("track", thing.key)
        if isinstance(thing, Rail)
        else ("node" if isinstance(thing, Spot) else "signal", thing.name)
        for thing in things
    ]


class Draw(DrawingEdit):
    do: Literal["draw"] = "draw"
    line: Annotated[list[Place], Field(min_length=2, max_length=100)]

    def change(self, sketch: Sketch) -> Iterable[Thing]:
        for start, end in pairwise(lines.tidy(*corner) for corner in self.line):
            if (size := lines.length([start, end])) > 10 * lines.NEAR:
                rail = Rail([], METRES_A_STEP * size)
                sketch.connect([sketch.add_rail(sketch.add_spot(start), sketch.add_spot(end), rail)])
        return ()


def _joint(sketch: Sketch, at: Place) -> Spot:
    spot = sketch.spot_at(at)
    if spot is None:
        spot = sketch.weld(lines.tidy(*at))
        if len(spot.tips) != 2:
            raise Refusal("crowded" if spot.tips else "no_track")
        spot.body = {"kind": "joint"}
    elif spot.kind != "joint":
        raise Refusal("no_room", name=spot.name)
    return spot


class PlaceJoint(DrawingEdit):
    do: Literal["joint"] = "joint"
    at: Place

    def change(self, sketch: Sketch) -> Iterable[Thing]:
        return [_joint(sketch, self.at)]


class PlaceSignal(DrawingEdit):
    """`angle` is the way that trains pass it. A joint is added if there is none."""

    do: Literal["signal"] = "signal"
    at: Place
    angle: Annotated[float, Field(allow_inf_nan=False)]
    kind: str | None = None

    def change(self, sketch: Sketch) -> Iterable[Thing]:
        spot = _joint(sketch, self.at)
        tip = min(spot.tips, key=lambda tip: lines.between(tip.angle, self.angle), default=None)
        if tip is None or lines.between(tip.angle, self.angle) > 90:
            raise Refusal("no_track")
        for mast in sketch.masts:
            if mast.tip is tip:
                raise Refusal("twin_signal", name=mast.name)
        sketch.masts.append(Mast(spot, tip, {"kind": self.kind} if self.kind else {}))
        return sketch.masts[-1:]


class PlaceBuffer(DrawingEdit):
    """On a buffer, it opens the line again."""

    do: Literal["buffer"] = "buffer"
    at: Place

    def change(self, sketch: Sketch) -> Iterable[Thing]:
        spot = sketch.spot_at(self.at)
        if spot is None or len(spot.tips) != 1:
            raise Refusal("no_end")
        spot.body, spot.name = {"kind": "line_end" if spot.kind == "buffer" else "buffer"}, ""
        spot.tips[0].port = ""
        return [spot]


def _shift(sketch: Sketch, spots: dict[Spot, None], to: Callable[[Place], Place]) -> None:
    """Nothing is joined or parted, except that a loose end joins what it is put on."""
    for rail in sketch.rails:
        moving = [tip for tip in rail.tips if tip.spot in spots]
        if len(moving) == 2:
            rail.bends = [to(bend) for bend in rail.bends]
        elif moving and rail.bends:
            # The nearest corner follows, so that a slant keeps its angle and a level piece stays level.
            (x, y), corner, *_ = moving[0].line
            dx, dy = (new - old for new, old in zip(to((x, y)), (x, y), strict=True))
            beyond = moving[0].line[2]
            if corner[1] == y:
                slope = (corner[0] - beyond[0]) / (corner[1] - beyond[1]) if corner[1] != beyond[1] else 0
                corner = (corner[0] + slope * dy, corner[1] + dy)
            else:
                corner = (corner[0] + dx - (corner[0] - x) / (corner[1] - y) * dy, corner[1])
            rail.bends[0 if moving[0] is rail.tips[0] else -1] = lines.tidy(*corner)
    for spot in spots:
        spot.at = to(spot.at)
    still = {spot.at: spot for spot in sketch.spots if spot not in spots}
    for spot in spots:
        other = still.get(spot.at)
        if other and (
            min(len(spot.tips), len(other.tips)) > 1 or any(t.far.spot is other for t in spot.tips)
        ):
            raise Refusal("no_room", name=other.name)
    for rail in sketch.rails:
        rail.bends = lines.straightened(rail.line)[1:-1]
    for spot in spots:
        if (len(spot.tips) == 1 or spot.at in still) and spot in sketch.spots:
            sketch.weld(spot.at)


class Move(DrawingEdit):
    do: Literal["move"] = "move"
    items: list[Item]
    by: Place

    def change(self, sketch: Sketch) -> Iterable[Thing]:
        chosen = Chosen(sketch, self.items)
        _shift(sketch, chosen.reach, lambda at: lines.tidy(at[0] + self.by[0], at[1] + self.by[1]))
        return chosen.all


class Mirror(DrawingEdit):
    """Left for right, or top for bottom. With no items, it mirrors everything."""

    do: Literal["mirror"] = "mirror"
    items: list[Item] = []
    upside_down: bool = False

    def change(self, sketch: Sketch) -> Iterable[Thing]:
        chosen = Chosen(sketch, self.items)
        spots = chosen.reach or dict.fromkeys(sketch.spots)
        inner = (r.bends for r in sketch.rails if all(tip.spot in spots for tip in r.tips))
        places = [*(spot.at for spot in spots), *(bend for bends in inner for bend in bends)]
        left, top, right, bottom = lines.box(places or [(0, 0)])
        if self.upside_down:
            _shift(sketch, spots, lambda at: lines.tidy(at[0], top + bottom - at[1]))
        else:
            _shift(sketch, spots, lambda at: lines.tidy(left + right - at[0], at[1]))
        return chosen.all


class Turn(DrawingEdit):
    """A signal faces the other way; a point's normal and reverse legs change places."""

    do: Literal["turn"] = "turn"
    items: list[Item]

    def change(self, sketch: Sketch) -> Iterable[Thing]:
        chosen = Chosen(sketch, self.items)
        for mast in chosen.masts:
            mast.tip = (mast.tip.behind or mast.tip) if mast.tip else next(iter(mast.spot.tips), None)
        for mast in chosen.masts:
            for other in sketch.masts:
                if other is not mast and other.tip is mast.tip:
                    raise Refusal("twin_signal", name=other.name)
        for tip in (tip for spot in chosen.spots for tip in spot.tips):
            tip.port = {"normal": "reverse", "reverse": "normal"}.get(tip.port, tip.port)
        return chosen.all


class Delete(DrawingEdit):
    """A point takes its branch with it, and an end its track."""

    do: Literal["delete"] = "delete"
    items: list[Item]

    def change(self, sketch: Sketch) -> Iterable[Thing]:
        chosen = Chosen(sketch, self.items)
        sketch.masts = [mast for mast in sketch.masts if mast not in chosen.masts]
        for rail in chosen.rails:
            sketch.remove(rail)
        for spot in chosen.spots:
            whole = spot.kind in FORKS and len(spot.tips) > 2
            doomed = (t.rail for t in spot.tips if spot.kind in ENDS or (whole and t.port in BRANCHES))
            for rail in dict.fromkeys(doomed):
                sketch.remove(rail)
            if spot.kind == "joint":
                spot.body = {}
            spot.touched = True
        return ()


class Paste(Edit):
    """A copy of items of another draft, or of all of it, moved by so much. Copies get names of their own."""

    do: Literal["paste"] = "paste"
    items: list[Item] = []
    by: Place

    def change(self, sketch: Sketch, source: Draft) -> Iterable[Thing]:
        original = Sketch(source)
        chosen = Chosen(original, self.items)
        within = chosen.reach or dict.fromkeys(original.spots)
        rails = chosen.rails or [r for r in original.rails if all(tip.spot in within for tip in r.tips)]
        if not rails:
            raise Refusal("nothing_to_copy")

        def to(at: Place) -> Place:
            return lines.tidy(at[0] + self.by[0], at[1] + self.by[1])

        spots = {
            spot: sketch.add_spot(to(spot.at), {k: v for k, v in spot.body.items() if k != "paired_with"})
            for spot in dict.fromkeys(tip.spot for rail in rails for tip in rail.tips)
        }
        proposed, tips, new = Sections(original).proposed, {}, []
        for rail in rails:
            twin = Rail([to(bend) for bend in rail.bends], rail.length, copy.deepcopy(rail.body))
            if rail.section not in proposed:
                settings = original.data["sections"].get(rail.section, {})
                twin.settings = {key: value for key, value in settings.items() if key != "overlap"}
            new.append(sketch.add_rail(spots[rail.tips[0].spot], spots[rail.tips[1].spot], twin))
            for tip, its_twin in zip(rail.tips, twin.tips, strict=True):
                its_twin.port, tips[tip] = tip.port, its_twin
        masts = [
            Mast(spots[m.spot], tips[m.tip], dict(m.body)) for m in original.masts if m.tip and m.tip in tips
        ]
        sketch.masts += masts
        sketch.connect(new)
        return [*spots.values(), *masts, *(rail for rail in sketch.rails if rail.fresh)]
