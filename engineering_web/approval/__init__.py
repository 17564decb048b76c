"""From a checked revision to a deployed one: people's keys, and their signatures."""

from engineering_web.approval.pages import blueprint

__all__ = ["blueprint"]
