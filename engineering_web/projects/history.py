"""Every edit is a revision, so the history shows them in sittings."""

from collections.abc import Collection, Sequence
from datetime import timedelta

from engineering_web.storage import Revision

PAUSE = timedelta(minutes=15)


def sittings(revisions: Sequence[Revision], marked: Collection[int]) -> list[list[Revision]]:
    """Runs of one person's edits, newest first like `revisions`. A marked revision always heads one."""
    found: list[list[Revision]] = []
    for revision in revisions:
        later = found[-1][-1] if found else None
        if (
            later is None
            or revision.number in marked
            or revision.number == 1
            or revision.restores
            or later.restores
            or later.author != revision.author
            or later.at - revision.at > PAUSE
        ):
            found.append([])
        found[-1].append(revision)
    return found
