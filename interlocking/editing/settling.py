"""From a changed sketch back to a draft: points and diamonds are recognised, and new things are named."""

from itertools import combinations, pairwise

from interlocking.editing import lines, naming, references
from interlocking.editing.draft import Draft
from interlocking.editing.references import Path
from interlocking.editing.refusals import Refusal
from interlocking.editing.sections import Sections
from interlocking.editing.sketch import ENDS, Rail, Sketch, Spot, Tip

_ACROSS = {"a1": "a2", "a2": "a1", "b1": "b2", "b2": "b1"}
_LEAST_STRAIGHT = 135


def settle(sketch: Sketch, sections: Sections) -> tuple[Draft, list[Path]]:
    """The new draft, and the references that had to go."""
    data = sketch.data
    for spot in [spot for spot in sketch.spots if spot.touched]:
        _recognise(sketch, spot)
    old, middle = set(data.get("nodes", ())), sketch.middle
    new = [spot for spot in sketch.spots if not spot.name]
    taken = set(old)
    for spot in sorted(new, key=lambda spot: -abs(spot.at[0] - middle)):
        spot.name = naming.first_free(naming.node_names(spot, middle), taken)
        taken.add(spot.name)
    for spot in sketch.spots:
        spot.body["at"] = list(spot.at)
    data["nodes"] = {spot.name: spot.body for spot in sketch.spots}
    data["tracks"] = []
    deleted = sketch.signals_drawn - {mast.name for mast in sketch.masts}
    gone = [*(("nodes", name) for name in old - data["nodes"].keys()), *(("signals", n) for n in deleted)]
    _bind_signals(sketch)
    removed = references.rewrite(data, sketch.draft.shape, dict.fromkeys(gone))
    _pair(sketch, new)
    # A signal outlives the section that it led into, so that reference is put aside.
    intos = {mast: mast.body.get("into", "?") for mast in sketch.masts}
    for mast in intos:
        mast.body["into"] = ""
    removed += sections.form()
    for mast, into in intos.items():
        mast.body["into"] = mast.tip.rail.section if mast.tip else into
    _name_signals(sketch)
    _keep_facing(sketch)
    data["tracks"] = [*map(_track, sketch.rails), *sketch.strays]
    return sketch.draft.changed(data), removed


def _recognise(sketch: Sketch, spot: Spot) -> None:
    tips = spot.tips
    ports = sorted(tip.port for tip in tips)
    if not tips:
        sketch.spots.remove(spot)
    elif len(tips) == 1:
        _become(spot, spot.kind if spot.kind in (*ENDS, "joint") else "line_end", {tips[0]: ""})
    elif len(tips) == 2:
        if spot.kind == "joint" or tips[0].rail is tips[1].rail:
            _become(spot, "joint", dict.fromkeys(tips, ""))
        else:
            sketch.dissolve(spot)
    elif spot.kind == "joint" and any(mast.spot is spot for mast in sketch.masts):
        raise Refusal("signal_in_the_way")
    elif (spot.kind, ports) in (("point", ["normal", "reverse", "toe"]), ("diamond", list(_ACROSS))):
        return
    elif len(tips) == 3:
        straight = max(combinations(tips, 2), key=_straightness)
        (branch,) = (tip for tip in tips if tip not in straight)
        normal, toe = sorted(straight, key=lambda tip: lines.between(tip.angle, branch.angle))
        _become(spot, "point", {toe: "toe", normal: "normal", branch: "reverse"})
    else:
        one = max(combinations(tips, 2), key=_straightness)
        other = tuple(tip for tip in tips if tip not in one)
        if len(other) > 2 or _straightness(other)[0] < _LEAST_STRAIGHT:
            raise Refusal("crowded")
        arms = [
            tip for pair in (one, other) for tip in sorted(pair, key=lambda t: lines.between(t.angle, 180))
        ]
        _become(spot, "diamond", dict(zip(arms, _ACROSS, strict=True)))


def _straightness(pair: tuple[Tip, ...]) -> tuple[float, int]:
    """Of two equally straight ways, the level one counts as the straighter."""
    return lines.between(pair[0].angle, pair[1].angle), sum(tip.angle % 180 == 0 for tip in pair)


def _become(spot: Spot, kind: str, ports: dict[Tip, str]) -> None:
    if spot.kind != kind:
        spot.body, spot.name = {"kind": kind}, ""
    for tip, port in ports.items():
        tip.port = port


def _bind_signals(sketch: Sketch) -> None:
    """A signal goes with its joint. One that lost its track takes the new one that is drawn there."""
    standing = {spot for spot in sketch.spots if spot.kind == "joint"}
    sketch.masts = [mast for mast in sketch.masts if mast.spot in standing]
    for mast in sketch.masts:
        mast.body["joint"] = mast.spot.name
        if mast.tip is None and len(mast.spot.tips) == 2 and mast.spot.touched:
            mast.tip = mast.spot.tips[-1]


def _name_signals(sketch: Sketch) -> None:
    signals = sketch.data.setdefault("signals", {})
    for mast in sketch.masts:
        if not mast.name:
            mast.body = {"kind": mast.body.get("kind") or naming.signal_kind(sketch, mast)} | mast.body
            mast.name = naming.first_free(naming.signal_names(sketch, mast), signals)
            signals[mast.name] = mast.body


def _pair(sketch: Sketch, new: list[Spot]) -> None:
    """Two points make a crossover if their reverse legs join without ever running level."""
    paired = {s.body.get("paired_with") for s in sketch.spots} | {
        s.name for s in sketch.spots if "paired_with" in s.body
    }
    for spot in new:
        tip = next((tip for tip in spot.tips if tip.port == "reverse"), None)
        while tip and all(a[1] != b[1] for a, b in pairwise(tip.line)):
            far = tip.far
            if far.port == "reverse" and far.spot.at[1] != spot.at[1]:
                if not paired & {spot.name, far.spot.name}:
                    spot.body["paired_with"], far.spot.body["paired_with"] = far.spot.name, spot.name
                    paired |= {spot.name, far.spot.name}
                break
            onward = (t for t in far.spot.tips if t.port == _ACROSS.get(far.port))
            tip = far.behind if far.spot.kind == "joint" else next(onward, None)


def _keep_facing(sketch: Sketch) -> None:
    """With one section on both sides of a signal, the track that it faces must come first in the file."""
    first = {mast.spot: mast.tip for mast in reversed(sketch.masts) if mast.tip}
    orders = [
        (tip.rail, tip.behind.rail)
        for tip in first.values()
        if tip.behind and tip.behind.rail.section == tip.rail.section
    ]
    rails = sketch.rails
    for _ in orders:
        for ahead, behind in orders:
            if rails.index(ahead) > rails.index(behind):
                rails.remove(ahead)
                rails.insert(rails.index(behind), ahead)


def _track(rail: Rail) -> references.Data:
    start, end = rail.tips
    body: references.Data = {"from": "", "to": "", "section": "", "length": 0} | rail.body
    body |= {"from": start.text, "to": end.text}
    if abs(rail.length - body["length"]) > 1e-6:
        body["length"] = min(1e6, max(0.1, round(rail.length, 1)))
    if rail.bends == rail.implied_bends():
        if [tuple(bend) for bend in body.get("bends", ())] != rail.bends:
            body.pop("bends", None)
    else:
        # A corner in the middle keeps a slanting track straight.
        (x1, y1), (x2, y2) = start.spot.at, end.spot.at
        body["bends"] = [list(bend) for bend in rail.bends or [lines.tidy((x1 + x2) / 2, (y1 + y2) / 2)]]
    return body
