"""The PLC's side of a link, as an external source for TIA Portal. It keeps the rules of `runtime.images`."""

from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from interlocking.logic.program import comment
from plc_io.endpoints import S7
from runtime import images
from runtime.configuration import Configuration

_TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")),
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    keep_trailing_newline=True,
)


def sources(configuration: Configuration) -> dict[str, str]:
    """For each S7 station, by its name."""
    io, plant = configuration.io, configuration.name
    return {
        name: _TEMPLATES.get_template("link.scl").render(
            title=f"{plant}: I/O station {name}",
            station=io.stations[name],
            stale_ms=io.stale_ms,
            own_label=images.label(io, plant, name, "in"),
            peer_label=images.label(io, plant, name, "out"),
            images=images,
            comment=comment,
        )
        for name, endpoint in io.endpoints({}).items()
        if endpoint.scheme == S7
    }
