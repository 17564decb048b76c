"""A network's element as SVG. It needs no style sheet; `data-variable` marks the places for live values."""

from dataclasses import dataclass, field
from typing import NamedTuple

from jinja2 import Environment, PackageLoader
from markupsafe import Markup

from interlocking.diagram.model import Assignment, Block, Element, Gate, Source, Variable, text
from runtime.iec.types import Scalar, leaves

_TEMPLATES = Environment(loader=PackageLoader("interlocking.diagram"), autoescape=True, trim_blocks=True)
# In pixels. A wire is long enough for its value to stand on it.
_ROW, _LETTER, _PAD, _WIRE, _LONG_WIRE, _STUB = 22, 7.3, 6, 46, 104, 22


class _Text(NamedTuple):
    x: float
    y: float
    text: str
    anchor: str
    role: str


class _Wire(NamedTuple):
    """It is level. A `negated` one ends in a ring."""

    left: float
    right: float
    y: float
    variable: str | None
    negated: bool = False


class _Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float


@dataclass
class _Sheet:
    """The element's left edge is at x = 0, and what is wired to it grows to the left."""

    texts: list[_Text] = field(default_factory=list)
    wires: list[_Wire] = field(default_factory=list)
    boxes: list[_Box] = field(default_factory=list)
    left: float = 0
    right: float = 0
    bottom: float = 0

    def label(self, x: float, y: float, words: str, anchor: str, role: str) -> None:
        self.texts.append(_Text(round(x, 1), y, words, anchor, role))
        start = x - _width(words) * {"start": 0, "middle": 0.5, "end": 1}[anchor]
        self.left, self.right = min(self.left, start), max(self.right, start + _width(words))
        self.bottom = max(self.bottom, y + _ROW / 2)

    def box(self, x: float, y: float, width: float, height: float) -> None:
        self.boxes.append(_Box(round(x, 1), y, round(width, 1), height))
        self.right, self.bottom = max(self.right, x + width), max(self.bottom, y + height)

    def feed(self, source: Source, x: float, y: float, kept: Variable | None = None) -> int:
        """Draws what leads to that place, and gives the number of rows that it takes."""
        negated = isinstance(source, Gate) and source.operator == "NOT"
        if isinstance(source, Gate) and negated:
            source, kept = source.operands[0], None
        shown = source if isinstance(source, Variable) else kept if isinstance(source, Gate) else None
        start = x - _length(shown) - (_PAD if negated else 0)
        self.wires.append(_Wire(round(start, 1), round(x, 1), y, _watched(shown), negated))
        if not isinstance(source, Gate):
            role = "variable" if isinstance(source, Variable) else "constant"
            self.label(start - _PAD / 2, y, text(source), "end", role)
            return 1
        width, rows = _width(source.operator) + 2 * _PAD, 0
        for operand in source.operands:
            rows += self.feed(operand, start - width, y + rows * _ROW)
        self.box(start - width, y - _ROW / 2 + 2, width, max(rows, 1) * _ROW - 4)
        self.label(start - width / 2, y, source.operator, "middle", "type")
        return max(rows, 1)

    def lead(self, x: float, y: float, value: Variable | None, targets: list[str]) -> None:
        """A wire that sets one variable shows that one's value, which is what leaves the program."""
        if value and len(targets) == 1:
            value = Variable(targets[0], value.type)
        end = x + _length(value)
        self.wires.append(_Wire(round(x, 1), round(end, 1), y, _watched(value)))
        self.label(end + _PAD / 2, y, ", ".join(targets), "start", "variable")

    def block(self, block: Block) -> None:
        inputs = [pin for pin in block.pins if pin.direction != "out"]
        outputs = _outputs(block)
        names = {pin: f"{pin.name} ↔" if pin.direction == "in_out" else pin.name for pin in inputs}
        widest = [max(map(_width, side), default=0) for side in (names.values(), outputs)]
        width = max(sum(widest) + 4 * _PAD, _width(block.type) + 2 * _PAD)
        top = _ROW if block.instance else 0
        if block.instance:
            self.label(width / 2, _ROW / 2, block.instance, "middle", "instance")
        self.label(width / 2, top + _ROW / 2, block.type, "middle", "type")
        first, rows = top + 1.5 * _ROW, 0
        for pin in inputs:
            y = first + rows * _ROW
            self.label(_PAD, y, names[pin], "start", "pin")
            rows += self.feed(pin.source, 0, y, pin.variable) if pin.source else 1
        for row, (name, (value, targets)) in enumerate(outputs.items()):
            self.label(width - _PAD, first + row * _ROW, name, "end", "pin")
            self.lead(width, first + row * _ROW, value, targets)
        self.box(0, top, width, (1 + max(rows, len(outputs))) * _ROW)


def svg(element: Element) -> Markup:
    sheet = _Sheet()
    if isinstance(element, Assignment):
        sheet.feed(element.source, 0, _ROW / 2, element.target)
        sheet.label(_PAD / 2, _ROW / 2, element.target.path, "start", "variable")
        name = element.target.path
    else:
        sheet.block(element)
        name = element.instance or element.type
    left, width = round(sheet.left) - _PAD, round(sheet.right - sheet.left) + 2 * _PAD
    box = (left, -_PAD, width, round(sheet.bottom) + 2 * _PAD)
    return Markup(_TEMPLATES.get_template("element.svg").render(sheet=sheet, box=box, name=name))


def _outputs(block: Block) -> dict[str, tuple[Variable | None, list[str]]]:
    """By label, each with its value and the variables that it sets. A structure has a row for each member."""
    targets: dict[str, list[str]] = {}
    for wire in block.wires:
        targets.setdefault(text(wire.source), []).append(wire.target.path)
    rows: dict[str, tuple[Variable | None, list[str]]] = {}
    for pin in block.pins:
        if pin.direction != "out":
            continue
        if pin.variable is None:
            rows[""] = (None, targets.get(pin.name, []))
            continue
        members = {
            path: Variable(f"{block.instance}.{path}", t) for path, t in leaves(pin.variable.type, pin.name)
        }
        wired = {path.removeprefix(f"{block.instance}."): path for path in targets}
        whole = (label for label in wired if label not in members and label.partition(".")[0] == pin.name)
        rows |= {label: (None, targets[wired[label]]) for label in whole}
        rows |= {label: (value, targets.get(value.path, [])) for label, value in members.items()}
    return rows


def _watched(value: Variable | None) -> str | None:
    return value.path if value and isinstance(value.type, Scalar) and " " not in value.path else None


def _length(value: Variable | None) -> int:
    if value is None or not isinstance(value.type, Scalar):
        return _STUB
    if value.type.kind == "enum":
        return max(_WIRE, 6 * max(map(len, value.type.members)) + _PAD)
    return _LONG_WIRE if value.type.kind in ("time", "real") else _WIRE


def _width(words: str) -> float:
    return len(words) * _LETTER
