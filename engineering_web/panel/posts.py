"""The posts that the application keeps: one for each runtime that is watched, and a few simulations."""

import secrets
import threading
import time

from flask import Flask, current_app, url_for

from engineering_web.app import on_close
from engineering_web.panel.fields import field_of
from engineering_web.panel.post import Post
from engineering_web.panel.registered import RuntimePost, settings_of
from engineering_web.panel.simulated import SimulatedPost
from engineering_web.runtimes.links import identity
from engineering_web.storage import Revision, storage
from interlocking.design import Design
from interlocking.station import file
from plc_io.opcua_common import LinkError
from test_benches.serving import SimulatorProcess

MAX_SIMULATIONS = 4
UNWATCHED_S = 60
"""A simulation whose panel nobody has had open for so long gives way to a new one."""


class TooMany(Exception):
    """As many simulations run as may, and all are in use."""


class Posts:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._runtimes: dict[int, RuntimePost] = {}
        self._simulations: dict[str, SimulatedPost] = {}
        self._leaving: list[Post] = []

    def runtime(self, runtime_id: int) -> RuntimePost:
        """Raises `NotFound`. An entry that has been edited gets a new post."""
        entry = storage().runtime(runtime_id)
        field = field_of(current_app, entry)
        with self._lock:
            post = self._runtimes.get(runtime_id)
            if post is None or (settings_of(post.entry), post.noted) != (settings_of(entry), field):
                self._dismiss(post)
                post = self._runtimes[runtime_id] = RuntimePost(entry, storage(), identity(), field)
            return post

    def simulation(self, id: str) -> SimulatedPost | None:
        return self._simulations.get(id)

    def simulations(self) -> dict[str, SimulatedPost]:
        return {id: post for id, post in self._simulations.copy().items() if not post.ended}

    def simulate(self, revision: Revision, author: str, field: str | None = None, kept: bool = False) -> str:
        """The id of the revision's simulation, which all share. Raises `TooMany`, or the station's error."""
        design = Design.of(file.parse(revision.text, "station.yaml"))
        with self._lock:
            running = self._simulations = self.simulations()
            for id, post in running.items():
                if (post.project_id, post.number) == (revision.project_id, revision.number):
                    return id
            if len(running) >= MAX_SIMULATIONS:
                long_ago = time.monotonic() - UNWATCHED_S
                spare = [id for id, post in running.items() if not post.kept and post.watched < long_ago]
                if not spare:
                    raise TooMany
                self._dismiss(running.pop(min(spare, key=lambda id: running[id].watched)))
            running[id := secrets.token_hex(6)] = SimulatedPost(revision, design, author, field, kept)
            return id

    def stop(self, id: str) -> Post | None:
        with self._lock:
            self._dismiss(post := self._simulations.pop(id, None))
        return post

    def close(self) -> None:
        with self._lock:
            for posts in (self._runtimes, self._simulations):
                while posts:
                    self._dismiss(posts.popitem()[1])
            for post in self._leaving:
                post.close()

    def _dismiss(self, post: Post | None) -> None:
        if post is not None:
            post.close(wait=False)
            self._leaving = [*(each for each in self._leaving if not each.ended), post]


def install(app: Flask) -> None:
    kept = app.extensions["posts"] = Posts()
    on_close(kept.close, app)


def posts(app: Flask | None = None) -> Posts:
    kept: Posts = (app or current_app).extensions["posts"]
    return kept


def start_simulation(
    app: Flask, project_id: int, number: int, field: str | None = None
) -> tuple[str, SimulatorProcess]:
    """Starts one that never gives way to others, and waits for it. Raises `LinkError` if it does not start.

    Returns its panel's path and its process. With `field`, its field is a process behind that protocol.
    """
    with app.test_request_context():
        id = posts().simulate(storage().revision(project_id, number), "", field, kept=True)
        path, post = url_for("panel.page", simulation=id), posts().simulation(id)
    assert post is not None
    while post.simulator is None:
        if post.ended:
            raise LinkError(post.problem)
        time.sleep(0.05)
    return path, post.simulator
