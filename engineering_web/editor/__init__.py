"""The plan editor. Edits are made by `interlocking.editing`; each one is saved as a revision."""

from engineering_web.editor.pages import blueprint

__all__ = ["blueprint"]
