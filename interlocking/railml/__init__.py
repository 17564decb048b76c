"""railML in: from a file's tracks to a station with sections, laid out as a schematic."""

import codecs
import re
from pathlib import PurePath
from typing import NamedTuple

from lxml import etree
from pydantic import ValidationError

from interlocking.railml import version2
from interlocking.railml.assembly import assemble
from interlocking.railml.network import Note, unique
from interlocking.station.model import Station
from runtime.errors import InputError
from runtime.files import decode

__all__ = ["Imported", "read_railml"]

_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)


class Imported(NamedTuple):
    station: Station
    notes: list[Note]


def read_railml(data: bytes, source: str, name: str = "") -> Imported:
    """Without a name, the station is called after the file."""
    root = _parse(data, source)
    try:
        network = version2.read(root)
        station = assemble(network, unique(name or PurePath(source).stem, ()))
    except InputError as error:
        raise InputError(error.message, source=source, line=error.line) from None
    except ValidationError as error:
        detail = error.errors()[0]
        raise InputError(f"{detail['input']!r} cannot be used: {detail['msg']}", source=source) from None
    return Imported(station, sorted(network.notes, key=lambda note: note.line or 0))


def _parse(data: bytes, source: str) -> etree._Element:
    """Entities are refused, and nothing is fetched. A byte-order mark overrules the declared encoding."""
    marked = data.startswith(_MARKS)
    content = decode(data, source).encode() if marked else re.sub(rb"\r(?!\n)", b"\n", data)
    # Blanks are not allowed before the declaration; behind it they keep every line's number.
    content = re.sub(rb"\A(\s+)(<\?xml[^>]*>)", rb"\2\1", content)
    parser = etree.XMLParser(
        encoding="utf-8" if marked else None,
        resolve_entities=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )
    try:
        root = etree.fromstring(content, parser)
    except etree.XMLSyntaxError as error:
        raise InputError(f"not well-formed XML: {error.msg}", source=source, line=error.lineno or 1) from None
    # The parser would still expand an entity inside an attribute, when that is read.
    if (doctype := root.getroottree().docinfo.internalDTD) is not None and doctype.entities():
        raise InputError("XML entities are not expanded; save the file without its DOCTYPE", source=source)
    return root
