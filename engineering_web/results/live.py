"""The values of a revision's variables, read over the panel's link to a simulator or a runtime."""

import json
import time
from collections.abc import Sequence
from contextlib import suppress

from flask_babel import gettext

from engineering_web.panel.post import PROTECTIVE_CAUSE, Post
from engineering_web.panel.posts import posts
from engineering_web.storage import Revision, Runtime, storage
from plc_io.opcua_common import LinkError
from runtime.watch import READ_VARIABLES

SIMULATOR = "simulator"


class NotLive(Exception):
    """The text says why, in the user's language."""


def sources(revision: Revision) -> dict[str, str]:
    """The names, by id, of its simulator and of its project's runtimes."""
    found = {SIMULATOR: gettext("Simulator")} if _simulator(revision) else {}
    return found | {id: runtime.name for id, runtime in _runtimes(revision).items()}


def read(revision: Revision, source: str, logic: str, names: Sequence[str]) -> dict[str, object]:
    """Only from a program whose digest is `logic`: another's variables may have the same names."""
    runtime = _runtimes(revision).get(source)
    post = posts().runtime(runtime.id) if runtime else _simulator(revision) if source == SIMULATOR else None
    if post is None:
        raise NotLive(gettext("It is not running."))
    post.watched = time.monotonic()
    if (client := post._client) is not None and client.fresh:
        with suppress(LinkError):
            accepted, running, values = client.call(READ_VARIABLES, " ".join(names))
            if running != logic:
                raise NotLive(gettext("It does not run this revision's logic."))
            if client.values().get(PROTECTIVE_CAUSE):
                raise NotLive(gettext("It is in the protective state, so its logic stands still."))
            return dict(zip(names, json.loads(values), strict=True)) if accepted else {}
    raise NotLive(gettext("There is no link to it."))


def _simulator(revision: Revision) -> Post | None:
    wanted = (revision.project_id, revision.number)
    return next((p for p in posts().simulations().values() if (p.project_id, p.number) == wanted), None)


def _runtimes(revision: Revision) -> dict[str, Runtime]:
    return {str(each.id): each for each in storage().runtimes() if each.project_id == revision.project_id}
