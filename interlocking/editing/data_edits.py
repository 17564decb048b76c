"""The edits that change names and settings."""

from typing import Annotated, Any, Literal

from pydantic import Field, JsonValue, TypeAdapter, ValidationError

from interlocking.editing import lines, naming, references, sections
from interlocking.editing.draft import Draft
from interlocking.editing.drawing_edits import Edit
from interlocking.editing.references import PORTS, Data, Path
from interlocking.editing.refusals import Refusal
from interlocking.editing.shapes import typed
from interlocking.editing.sketch import Sketch
from interlocking.station.parts import Name

_NAME: TypeAdapter[str] = TypeAdapter(Name)
_Path = Annotated[Path, Field(min_length=1, max_length=12)]


class DataEdit(Edit):
    def change(self, draft: Draft) -> tuple[Draft, list[Path]]:
        """The new draft, and the references that had to go."""
        raise NotImplementedError


def _holds(holder: Any, key: str | int) -> bool:
    if isinstance(holder, list):
        return isinstance(key, int) and 0 <= key < len(holder)
    return isinstance(holder, dict) and key in holder


def _home(path: Path) -> tuple[str, str]:
    return ".".join(map(str, path[:-1])), str(path[-1])


class Set(DataEdit):
    """Without a value, it deletes. The index after a list's last adds to the list."""

    do: Literal["set"] = "set"
    path: _Path
    value: JsonValue = None

    def change(self, draft: Draft) -> tuple[Draft, list[Path]]:
        holder: Any
        data = holder = draft.copy()
        *way, last = self.path
        for depth, key in enumerate(way):
            # A heading, and a section without settings, need not stand in the file.
            if depth == 0 or (depth == 1 and way[0] == "sections" and key in _sections(data)):
                holder.setdefault(key, [] if isinstance(self.path[depth + 1], int) else {})
            if not _holds(holder, key):
                raise Refusal("gone")
            holder = holder[key]
        removed: list[Path] = []
        if self.value is None:
            if _holds(holder, last):
                del holder[last]
            if len(way) > 0 and way != ["sections"]:
                removed = references.rewrite(data, draft.shape, {_home(self.path): None})
        elif isinstance(holder, list) and last == len(holder):
            holder.append(self.value)
        elif _holds(holder, last) or (isinstance(holder, dict) and isinstance(last, str)):
            holder[last] = self.value
        else:
            raise Refusal("gone")
        changed = draft.changed(typed(data, draft.shape))
        if any(node.at is None for node in changed.station.nodes.values()):
            raise Refusal("missing", self.path)
        return changed, removed


def _sections(data: Data) -> set[str]:
    return {track["section"] for track in data.get("tracks", ())} | set(data.get("sections", ()))


class Rename(DataEdit):
    """`path` leads to a key of any dictionary, such as `signals`, `Н`."""

    do: Literal["rename"] = "rename"
    path: _Path
    name: str

    def change(self, draft: Draft) -> tuple[Draft, list[Path]]:
        holder: Any
        data = holder = draft.copy()
        home, old = _home(self.path)
        for key in self.path[:-1]:
            holder = holder[key] if _holds(holder, key) else {}
        names = _sections(data) if home == "sections" else holder if isinstance(holder, dict) else ()
        if old not in names:
            raise Refusal("gone")
        if self.name != old and self.name in names:
            raise Refusal("name_taken", name=self.name)
        try:
            _NAME.validate_python(self.name)
        except ValidationError:
            raise Refusal("bad_name") from None
        if "." in self.name and self.name.rpartition(".")[2] in PORTS:
            raise Refusal("bad_name")
        removed = references.rewrite(data, draft.shape, {(home, old): self.name})
        return draft.changed(data), removed


class Renumber(DataEdit):
    """Names every point, section and signal afresh, counting from the ends of the station inwards."""

    do: Literal["renumber"] = "renumber"

    def change(self, draft: Draft) -> tuple[Draft, list[Path]]:
        for home, propose in (("nodes", _points), ("sections", _section_names), ("signals", _signals)):
            data = draft.copy()
            names = propose(Sketch(draft))
            references.rewrite(data, draft.shape, {(home, old): new for old, new in names.items()})
            draft = draft.changed(data)
        return draft, []


def _points(sketch: Sketch) -> dict[str, str]:
    """The two points of a crossover get consecutive numbers."""
    middle = sketch.middle
    points = {spot.name: spot for spot in sketch.spots if spot.kind == "point"}
    taken = {spot.name for spot in sketch.spots} - points.keys()
    names: dict[str, str] = {}
    for first in sorted(points.values(), key=lambda spot: (-abs(spot.at[0] - middle), spot.at[1])):
        for name in (first.name, first.body.get("paired_with", "")):
            if name in points and name not in names:
                names[name] = naming.first_free(naming.node_names(first, middle), taken)
                taken.add(names[name])
    return names


def _section_names(sketch: Sketch) -> dict[str, str]:
    middle = sketch.middle
    mains = [spot.at[1] for spot in sketch.spots if spot.kind == "line_end"] or [0]

    def order(piece: sections.Piece) -> tuple[float, float]:
        line = piece.rails[0].line
        x, y = line[len(line) // 2]
        return min(abs(y - main) for main in mains), y if x <= middle else -y

    pieces = sorted(sections.pieces(sketch), key=order)
    taken = _sections(sketch.data) - {piece.rails[0].section for piece in pieces}
    names: dict[str, str] = {}
    for piece in pieces:
        if (old := piece.rails[0].section) not in names:
            _, proposed = sections.proposal(sketch, piece, sketch.draft.station.section(old).kind)
            names[old] = naming.first_free(proposed, taken)
            taken.add(names[old])
    return names


def _signals(sketch: Sketch) -> dict[str, str]:
    """On a double line, Н and Ч stand on the tracks of their own direction."""
    middle = sketch.middle
    taken = sketch.data.get("signals", {}).keys() - sketch.signals_drawn
    names: dict[str, str] = {}
    for mast in sorted(
        sketch.masts,
        key=lambda m: (-abs(m.spot.at[0] - middle), m.spot.at[1] * (90 - lines.between(m.angle, 0))),
    ):
        names[mast.name] = naming.first_free(naming.signal_names(sketch, mast), taken)
        taken.add(names[mast.name])
    return names
