"""Each runs on SQLite, and on the PostgreSQL server whose URL is in ROUTELOCK_TEST_POSTGRESQL."""

import os
import secrets
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import create_engine, make_url, text
from sqlalchemy.exc import IntegrityError

from engineering_web.storage import Conflict, NotFound, Store
from engineering_web.storage.models import Base
from plc_io.opcua_common import Login, LoginError
from runtime.errors import InputError

SECRET = b"s" * 32


def station(name):
    return f"format: 1\nname: {name}\n"


@pytest.fixture(params=["sqlite", "postgresql"])
def url(request, tmp_path):
    if request.param == "sqlite":
        yield f"sqlite:///{tmp_path}/store.sqlite"
        return
    if not (server := os.environ.get("ROUTELOCK_TEST_POSTGRESQL")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("ROUTELOCK_TEST_POSTGRESQL is not set")
    server, name = make_url(server), f"test_{secrets.token_hex(8)}"
    engine = create_engine(server.set(drivername="postgresql+psycopg"), isolation_level="AUTOCOMMIT")
    with engine.connect() as connection:
        connection.execute(text(f"CREATE DATABASE {name}"))
        yield server.set(database=name).render_as_string(hide_password=False)
        connection.execute(text(f"DROP DATABASE {name} WITH (FORCE)"))
    engine.dispose()


@pytest.fixture
def store(url):
    with closing(Store(url, SECRET)) as store:
        yield store


@pytest.fixture
def project(store):
    return store.create_project(station("Берёзовка"), "designer").id


def test_the_migrations_make_the_tables_of_the_models(store):
    with store.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Base.metadata) == []


def test_revisions_stay_as_they_were_saved_after_a_restart(store, project, url):
    assert store.save(project, station("Ольховка"), 1, "second").number == 2
    assert store.save(project, station("Ольховка"), 2, "second").number == 2
    store.save(project, "not: [yet", 2, "third")
    with closing(Store(url, SECRET)) as again:
        assert [(each.number, each.author) for each in again.history(project)] == [
            (3, "third"),
            (2, "second"),
            (1, "designer"),
        ]
        assert again.revision(project, 1).text == station("Берёзовка")
        assert again.head(project).text == "not: [yet"
        assert again.project(project).name == "Ольховка"
        assert abs(again.head(project).at - datetime.now(UTC)) < timedelta(minutes=10)


def test_of_many_who_save_at_once_one_wins_and_the_rest_are_told(store, project):
    def save(author):
        try:
            return store.save(project, station(author), 1, author).author, True
        except Conflict as conflict:
            return conflict.newer.author, False

    with ThreadPoolExecutor(8) as pool:
        winners, saved = zip(*pool.map(save, "abcdefgh"), strict=True)
    assert saved.count(True) == 1
    assert set(winners) == {store.head(project).author} == {store.project(project).name}
    assert len(store.history(project)) == 2


def test_a_result_belongs_to_one_revision(store, project):
    store.put_result(project, 1, "proof", b"old")
    store.put_result(project, 1, "proof", b"\0\xff")
    store.save(project, station("B"), 1, "designer")
    assert (store.result(project, 1, "proof"), store.result(project, 2, "proof")) == (b"\0\xff", None)
    assert store.numbers_with(project, "proof") == {1}
    with pytest.raises(IntegrityError):
        store.put_result(project, 3, "proof", b"")


def test_a_signature_replaces_that_in_its_role(store, project):
    store.add_user("designer", ["designer"], "")
    assert store.add_key("k", "designer", "designer", "public", "private")
    assert not store.add_key("k", "designer", "checker", "public", None)
    for digest in "ab":
        store.put_signature(project, 1, "designer", key_id="k", digest=digest, line=b"line")
    assert [each.digest for each in store.signatures(project, 1)] == ["b"]
    store.revoke_key("k")
    assert (store.signing_key("k").revoked, store.signing_key("k").private) == (True, None)


@pytest.mark.parametrize("number", [0, 2, 2**31, 2**70])
def test_what_is_not_there_is_not_found(store, project, number):
    for ask in (store.head, store.runtime, lambda number: store.revision(project, number)):
        with pytest.raises(NotFound):
            ask(number)


def test_any_text_is_only_text(store):
    odd = "'; DROP TABLE users; -- 100%_\\"
    assert store.add_user(odd, ["viewer"], "") and not store.add_user(odd, ["designer"], "")
    assert store.user(odd).roles == ["viewer"]
    with pytest.raises(NotFound):
        store.user("\0")
    store.audit(odd, "signed", "a\0b\udc80")
    store.audit("other", "signed", "1000")
    assert [each.subject for each in store.audit_log(10, containing="100%")] == ["a\ufffdb\ufffd"]
    assert [each.user for each in store.audit_log(10, before=2)] == [odd]


def test_tries_at_once_cannot_pass_the_limit_which_lapses(store):
    def attempt(_=None, window=timedelta(hours=1)):
        return store.attempt("login a", 5, window)

    with ThreadPoolExecutor(8) as pool:
        allowed = sum(pool.map(attempt, range(16)))
    assert allowed + sum(attempt() for _ in range(6)) == 5
    assert store.attempt("login b", 5, timedelta(hours=1))
    assert attempt(window=timedelta(0))


def test_the_database_alone_does_not_give_a_runtimes_password(store, project, url):
    login = Login("web", "пароль контроллера")
    runtime = store.put_runtime("post", "opc.tcp://127.0.0.1:4840", login, None, project)
    assert store.login(store.runtime(runtime.id)) == login
    assert login.password.encode() not in runtime.sealed_password
    with closing(Store(url, b"o" * 32)) as thief, pytest.raises(LoginError):
        thief.login(thief.runtime(runtime.id))
    store.remove_runtime(runtime.id)
    assert store.put_runtime("post", runtime.endpoint, login, None, project).id != runtime.id


def test_a_database_of_a_later_version_is_left_alone(store, url):
    with store.engine.begin() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = '9999'"))
    with pytest.raises(InputError, match="a later version"):
        Store(url, SECRET)


def test_an_unusable_database_is_explained_without_its_password(tmp_path):
    (tmp_path / "junk").write_text("no database " * 100)
    for url, cause in [
        ("nonsense", "is written like"),
        ("mysql://127.0.0.1/a", "is written like"),
        (f"sqlite:///{tmp_path}/junk", "not a database"),
        (f"postgresql://user:hidden@/a?host={tmp_path}", "cannot be used"),
    ]:
        with pytest.raises(InputError, match=cause) as raised:
            Store(url, SECRET)
        assert "hidden" not in str(raised.value)
