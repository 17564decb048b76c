"""Writing the automatic addresses into a station file. It only adds text, so comments and layout stay."""

from collections.abc import Mapping
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.nodes import MappingNode, ScalarNode

from interlocking.design import Design
from interlocking.field_io.addresses import DEFAULT, io_map, unpinned
from interlocking.logic import wire
from interlocking.station import file
from runtime.errors import InputError


def pin(text: str, source: str) -> tuple[str, int]:
    """The new text, and the number of addresses that it pins."""
    design = Design.of(file.parse(text, source))
    station, tags = design.station, wire(design).tags
    before = io_map(station, tags)
    loose = unpinned(station, before)
    if not loose:
        return text, 0
    text = text if text.endswith("\n") else text + "\n"
    if station.io is None:
        text = _add(text, ("io",), DEFAULT.model_dump(exclude_defaults=True))
    for name, addresses in loose.items():
        text = _add(text, ("io", "addresses", name), addresses)
    try:
        after = file.parse(text, source).station
    except InputError:
        after = station
    same = after.model_copy(update={"io": station.io}) == station and io_map(after, tags) == before
    if not same or unpinned(after, before):
        raise InputError("its layout leaves no place for addresses; write `io` one key a line", source=source)
    return text, sum(map(len, loose.values()))


def _add(text: str, path: tuple[str, ...], entries: Mapping[str, Any]) -> str:
    """Add to the mapping at that path, making what is missing of it."""
    key: Any = None
    node: Any = YAML(typ="safe", pure=True).compose(text)
    while path and isinstance(node, MappingNode):
        pair = next((pair for pair in node.value if pair[0].value == path[0]), None)
        if pair is None:
            break
        (key, node), path = pair, path[1:]
    for name in reversed(path):
        entries = {name: entries}
    if isinstance(node, ScalarNode):  # a heading with nothing under it
        indent, line = key.start_mark.column + 2, key.end_mark.line
    elif node.flow_style:
        at = node.start_mark.index + 1
        return text[:at] + file.flow(dict(entries))[1:-1] + (", " if node.value else "") + text[at:]
    else:
        indent, line = node.value[0][0].start_mark.column, _last_line(node)
    lines = text.split("\n")
    lines[line + 1 : line + 1] = [*([] if key else [""]), *file.block(entries, indent)]
    return "\n".join(lines)


def _last_line(node: Any) -> int:
    """A block's own end mark lies at whatever follows it, beyond any comments."""
    if isinstance(node, ScalarNode) or node.flow_style:
        return int(node.end_mark.line)
    if not isinstance(node, MappingNode):
        return _last_line(node.value[-1])
    key, value = node.value[-1]
    return _last_line(value if value.value != "" else key)
