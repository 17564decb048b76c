"""The operator's panel, for runtimes in service and for simulated drafts."""

from engineering_web.panel.fields import Field, note_field
from engineering_web.panel.pages import blueprint, simulate
from engineering_web.panel.posts import start_simulation

__all__ = ["Field", "blueprint", "note_field", "simulate", "start_simulation"]
