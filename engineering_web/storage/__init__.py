"""What the web tool keeps, in SQLite or PostgreSQL. Changing a record that it gave stores nothing."""

from flask import current_app

from engineering_web.storage.database import NotFound
from engineering_web.storage.models import Project, Revision, Runtime, User
from engineering_web.storage.people import People
from engineering_web.storage.registry import Registry
from engineering_web.storage.revisions import Conflict, Revisions

__all__ = ["Conflict", "NotFound", "Project", "Revision", "Runtime", "Store", "User", "storage"]


class Store(Revisions, People, Registry):
    """Any thread may use it, with or without a request."""


def storage() -> Store:
    store: Store = current_app.extensions["store"]
    return store
