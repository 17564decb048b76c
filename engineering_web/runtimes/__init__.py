"""The list of runtimes, with what each runs and how it fares."""

from engineering_web.runtimes.pages import blueprint

__all__ = ["blueprint"]
