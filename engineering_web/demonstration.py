"""What `routelock demo` sets up: users, a project, its simulation, and a runtime to deploy it to."""

import logging
import threading
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from flask import Flask

from engineering_web.accounts import passwords
from engineering_web.auth import Role
from engineering_web.panel import Field, note_field, start_simulation
from engineering_web.runtimes.links import identity
from engineering_web.storage import Revision, Store
from interlocking.design import Design
from interlocking.logic import wire
from interlocking.station import file
from plc_io.opcua_common import LinkError
from runtime.access.users import Users
from runtime.errors import InputError
from runtime.files import write_file
from test_benches.io_stations.process import FieldProcess
from test_benches.runtime_process import RuntimeProcess
from test_benches.serving import SimulatorProcess

_ROLES = (Role.DESIGNER, Role.CHECKER, Role.MAINTAINER, Role.OPERATOR, Role.ADMINISTRATOR, Role.VIEWER)
_POST_LOGINS = {
    "dispatcher": "dispatcher",
    "parent": "parent-station",
    "operator": "zone-operator",
    "local": "local-post",
}


def add_users(store: Store, design: Design) -> dict[str, str]:
    """One for each role and for each kind of post, with their passwords, unless there are users already."""
    posts: dict[str, list[str]] = defaultdict(list)
    for post in wire(design).posts:
        if post.role in _POST_LOGINS:
            posts[_POST_LOGINS[post.role]].append(post.name)
    logins = {name: passwords.generate() for name in (() if store.users() else (*_ROLES, *posts))}
    with ThreadPoolExecutor() as pool:
        for name, hashed in zip(logins, list(pool.map(passwords.hashed, logins.values())), strict=True):
            store.add_user(name, [Role.OPERATOR if name in posts else name], hashed)
            store.set_posts(name, posts.get(name, ()))
    return logins


def revision_of(store: Store, text: str) -> Revision:
    """Of the project that began with this text: its newest, unless that is unfinished."""
    firsts = (store.revision(project.id, 1) for project in store.projects())
    first = next((each for each in firsts if each.text == text), None)
    if first is None:
        return store.head(store.create_project(text, Role.DESIGNER).id)
    with suppress(InputError):
        Design.of(file.parse((head := store.head(first.project_id)).text))
        return head
    return first


@contextmanager
def running(
    app: Flask, revision: Revision, announce: Callable[[str, SimulatorProcess], None]
) -> Iterator[None]:
    """Starts the simulation, and then a real runtime that trusts the users' keys. No page waits for either.

    `announce` gets the path of the simulation's panel, and its process.
    """
    trust = app.config["DEMO_TRUST"] = app.config["DATA_FOLDER"] / "demo" / "trust"
    trust.mkdir(parents=True, exist_ok=True)
    ending = threading.Event()

    def keep() -> None:
        try:
            announce(*start_simulation(app, revision.project_id, revision.number, field="s7"))
            if not ending.is_set():
                _serve(app, revision, trust, ending)
        except (InputError, LinkError) as error:
            logging.getLogger(__name__).error("The demonstration is not complete: %s", error)

    thread = threading.Thread(target=keep)
    thread.start()
    try:
        yield
    finally:
        ending.set()
        thread.join()


def _serve(app: Flask, revision: Revision, trust: Path, ending: threading.Event) -> None:
    store: Store = app.extensions["store"]
    project = store.project(revision.project_id)
    name, folder = f"demo-{project.id}", trust.parent / str(project.id)
    station = folder / "field.yaml"

    def deployed() -> str:
        number = next((each.number for each in store.deployments(project.id) if each.runtime == name), None)
        return store.revision(project.id, number or revision.number).text

    write_file(station, played := deployed())
    field = FieldProcess(station)
    # Its users get new passwords at each start.
    Users(folder / "data").path.unlink(missing_ok=True)
    runtime = RuntimeProcess(folder, trust, file.parse(played).station.name, field)
    runtime.gate.trust.add(identity(app).certificate)
    with ExitStack() as playing, runtime:
        entry = next((each.id for each in store.runtimes() if each.name == name), None)
        listed = store.put_runtime(
            name, runtime.endpoint, runtime.login("web"), runtime.pin, project.id, entry
        )
        note_field(app, listed, Field(field.endpoint, field.login.password if field.login else ""))
        playing.enter_context(field)
        while not ending.wait(1):
            # The simulated station is rebuilt as deployed.
            if (text := deployed()) != played:
                playing.close()
                write_file(station, played := text)
                playing.enter_context(field)
