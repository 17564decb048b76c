"""The tables. A change here needs a migration beside it."""

import re
from datetime import UTC, datetime
from typing import Any, ClassVar

from sqlalchemy import (
    JSON,
    DateTime,
    Dialect,
    ForeignKey,
    ForeignKeyConstraint,
    MetaData,
    Text,
    TypeDecorator,
)
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

MAX_INTEGER = 2**31 - 1


def now() -> datetime:
    return datetime.now(UTC)


class _Text(TypeDecorator[str]):
    """Replaces what is no character, and so cannot be stored."""

    impl = Text
    cache_ok = True

    def process_bind_param(self, value: str | None, dialect: Dialect) -> str | None:
        return value and re.sub("[\0\ud800-\udfff]", "\ufffd", value)


class _Utc(TypeDecorator[datetime]):
    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return value and value.replace(tzinfo=UTC)


class Base(DeclarativeBase):
    type_annotation_map: ClassVar[dict[Any, Any]] = {str: _Text, datetime: _Utc, list[str]: JSON}
    metadata = MetaData(
        naming_convention={
            "pk": "%(table_name)s_pk",
            "fk": "%(table_name)s_%(column_0_name)s_fk",
            "uq": "%(table_name)s_%(column_0_name)s_uq",
            "ix": "%(table_name)s_%(column_0_name)s_ix",
        }
    )


class Project(Base):
    """One station. `name` is the station's in the newest revision, whose number is `head`."""

    __tablename__ = "projects"
    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str]
    head: Mapped[int]
    archived: Mapped[bool] = mapped_column(default=False)


class Revision(Base):
    """Never changed or removed. `restores` is the earlier revision whose text it brings back."""

    __tablename__ = "revisions"
    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"), primary_key=True)
    number: Mapped[int] = mapped_column(primary_key=True)
    text: Mapped[str]
    author: Mapped[str]
    at: Mapped[datetime] = mapped_column(default=now)
    restores: Mapped[int | None]


class _OfRevision(Base):
    __abstract__ = True
    project_id: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)
    number: Mapped[int] = mapped_column(primary_key=True, sort_order=-1)


def _revision() -> tuple[ForeignKeyConstraint]:
    return (ForeignKeyConstraint(["project_id", "number"], ["revisions.project_id", "revisions.number"]),)


class Result(_OfRevision):
    __tablename__ = "results"
    __table_args__ = _revision()
    kind: Mapped[str] = mapped_column(primary_key=True)
    data: Mapped[bytes]


class Signature(_OfRevision):
    """`line` is the bundle's signature member, and `digest` that of the bundle which it signs."""

    __tablename__ = "signatures"
    __table_args__ = _revision()
    role: Mapped[str] = mapped_column(primary_key=True)
    key_id: Mapped[str] = mapped_column(ForeignKey("keys.id"))
    digest: Mapped[str]
    line: Mapped[bytes]
    at: Mapped[datetime] = mapped_column(default=now)


class User(Base):
    """Disabled, never removed, so that a name means one person for good."""

    __tablename__ = "users"
    name: Mapped[str] = mapped_column(primary_key=True)
    roles: Mapped[list[str]]
    password_hash: Mapped[str]
    disabled: Mapped[bool] = mapped_column(default=False)
    posts: Mapped[list[str]] = mapped_column(default=list, server_default="[]")


class Session(Base):
    """A login. The browser's signed cookie names it, so removing it here ends it for every copy."""

    __tablename__ = "sessions"
    token: Mapped[str] = mapped_column(primary_key=True)
    user: Mapped[str] = mapped_column(ForeignKey("users.name"))
    at: Mapped[datetime] = mapped_column(default=now)


class Attempt(Base):
    """A try at a password or a passphrase that has not turned out right."""

    __tablename__ = "attempts"
    id: Mapped[int] = mapped_column(primary_key=True)
    target: Mapped[str] = mapped_column(index=True)
    at: Mapped[datetime] = mapped_column(default=now)


class Key(Base):
    """The texts of the key's two files. There is no `private` if its owner signs on the command line."""

    __tablename__ = "keys"
    id: Mapped[str] = mapped_column(primary_key=True)
    owner: Mapped[str] = mapped_column(ForeignKey("users.name"))
    role: Mapped[str]
    public: Mapped[str]
    private: Mapped[str | None]
    at: Mapped[datetime] = mapped_column(default=now)
    revoked: Mapped[bool] = mapped_column(default=False)


class Runtime(Base):
    """`pin` is the fingerprint of its certificate. `Store.login` gives the login."""

    __tablename__ = "runtimes"
    __table_args__ = ({"sqlite_autoincrement": True},)
    id: Mapped[int] = mapped_column(primary_key=True)
    name: Mapped[str] = mapped_column(unique=True)
    endpoint: Mapped[str]
    user: Mapped[str]
    sealed_password: Mapped[bytes]
    pin: Mapped[str | None]
    project_id: Mapped[int] = mapped_column(ForeignKey("projects.id"))


class Deployment(Base):
    """It names its runtime, so as to outlive that one's entry."""

    __tablename__ = "deployments"
    __table_args__ = _revision()
    id: Mapped[int] = mapped_column(primary_key=True)
    project_id: Mapped[int]
    number: Mapped[int]
    runtime: Mapped[str]
    author: Mapped[str]
    at: Mapped[datetime] = mapped_column(default=now)


class AuditEntry(Base):
    __tablename__ = "audit"
    id: Mapped[int] = mapped_column(primary_key=True)
    at: Mapped[datetime] = mapped_column(default=now)
    user: Mapped[str]
    action: Mapped[str]
    subject: Mapped[str]
