"""railML in: from a file's tracks to a station with sections, laid out as a schematic."""

from typing import NamedTuple

from lxml import etree
from pydantic import ValidationError

from interlocking.drawing.placement import place
from interlocking.railml import sections, version2
from interlocking.railml.network import Note
from interlocking.station.model import Station
from runtime.errors import InputError

__all__ = ["Imported", "read_railml"]


class Imported(NamedTuple):
    station: Station
    notes: list[Note]


def read_railml(data: bytes, source: str, name: str) -> Imported:
    """Entities are not expanded, and nothing is fetched."""
    content = data.removeprefix(b"\xef\xbb\xbf")
    blank_lines = content[: len(content) - len(content.lstrip())].count(b"\n")
    parser = etree.XMLParser(resolve_entities=False, no_network=True, remove_comments=True, remove_pis=True)
    try:
        root = etree.fromstring(content.lstrip(), parser)
    except etree.XMLSyntaxError as error:
        line = (error.lineno or 1) + blank_lines
        raise InputError(f"not well-formed XML: {error.msg}", source=source, line=line) from None
    try:
        network = version2.read(root)
        station = sections.form(network, name)
    except InputError as error:
        raise InputError(error.message, source=source, line=error.line and error.line + blank_lines) from None
    except ValidationError as error:
        detail = error.errors()[0]
        raise InputError(f"{detail['input']!r} cannot be used: {detail['msg']}", source=source) from None
    notes = [note._replace(line=note.line and note.line + blank_lines) for note in network.notes]
    return Imported(place(station, network.turns), sorted(notes, key=lambda note: note.line or 0))
