"""Opening the database, and bringing its tables up to date."""

from pathlib import Path
from typing import Any, TypeVar

from alembic import command
from alembic.config import Config
from alembic.util import CommandError
from sqlalchemy import URL, Engine, Select, create_engine, event, make_url
from sqlalchemy.exc import ArgumentError, DBAPIError
from sqlalchemy.orm import sessionmaker

from engineering_web.storage.models import MAX_INTEGER, Base
from runtime.errors import InputError

_R = TypeVar("_R", bound=Base)


class NotFound(LookupError):
    """A page that lets it pass answers 404."""


class Database:
    def __init__(self, url: str | URL, secret: bytes) -> None:
        """`secret` seals the runtimes' passwords, so that a copy of the database alone does not give them."""
        self.engine = _engine(url)
        self._secret = secret
        self._transaction = sessionmaker(self.engine, expire_on_commit=False).begin
        try:
            with self.engine.begin() as connection:
                config = Config(attributes={"connection": connection})
                scripts = str(Path(__file__).parent / "migrations")
                config.set_main_option("script_location", scripts.replace("%", "%%"))
                command.upgrade(config, "head")
        except (DBAPIError, CommandError) as error:
            self.close()
            cause = error.orig if isinstance(error, DBAPIError) else "a later version of Routelock wrote it"
            raise InputError(f"cannot be used: {cause}".strip(), source=str(self.engine.url)) from None

    def close(self) -> None:
        self.engine.dispose()

    def _add(self, record: _R) -> _R:
        with self._transaction() as session:
            session.add(record)
        return record

    def _find(self, table: type[_R], *key: int | str) -> _R | None:
        if any(isinstance(part, int) and abs(part) > MAX_INTEGER for part in key):
            return None
        with self._transaction() as session:
            return session.get(table, key)

    def _get(self, table: type[_R], *key: int | str) -> _R:
        if (record := self._find(table, *key)) is None:
            raise NotFound(table.__name__, *key)
        return record

    def _all(self, query: Select[_R]) -> list[_R]:
        with self._transaction() as session:
            return list(session.scalars(query))


def _engine(address: str | URL) -> Engine:
    try:
        url = make_url(address)
    except (ArgumentError, ValueError):
        url = URL.create("unknown")
    if url.get_backend_name() in ("postgresql", "postgres"):
        try:
            return create_engine(url.set(drivername="postgresql+psycopg"), pool_pre_ping=True)
        except ImportError:
            raise InputError("PostgreSQL needs its driver: install routelock[postgresql]") from None
    if url.drivername != "sqlite" or url.database in (None, "", ":memory:"):
        raise InputError("a database is written like postgresql://USER@127.0.0.1/NAME or sqlite:///FILE")
    engine = create_engine(url, connect_args={"timeout": 30})

    @event.listens_for(engine, "connect")
    def prepare(connection: Any, _: object) -> None:
        connection.execute("PRAGMA journal_mode = WAL")
        connection.execute("PRAGMA foreign_keys = ON")

    return engine
