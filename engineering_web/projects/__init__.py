"""The list of projects, and each one's history."""

from engineering_web.projects.pages import blueprint

__all__ = ["blueprint"]
