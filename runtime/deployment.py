"""What a client asks of a runtime in service. Each function raises `LinkError` if the link or the role fails.

With `person`, a user who has the role `delegate` acts for that person.
"""

import json
import time
from contextlib import suppress
from datetime import datetime
from typing import Any

from plc_io.opcua_client import StationClient
from plc_io.opcua_common import MAX_UPLOAD_BYTES, LinkError
from runtime.configuration import Language
from runtime.mailbox import Reply
from runtime.signing import Refusal

DEPLOY, RECOVER, HANDOVER, JOURNAL = (
    f"Runtime/{name}" for name in ("Deploy", "Recover", "Handover", "Journal")
)
SERIAL = "Runtime/Serial"
RETURN_S = 30


def deploy(
    client: StationClient, bundle: bytes, language: Language = "en", *, person: str | None = None
) -> Reply:
    """An accepted bundle ends every session. This waits, up to `RETURN_S`, until the client has a new one."""
    if len(bundle) > MAX_UPLOAD_BYTES:
        refusal = Refusal("too_large", found=len(bundle), limit=MAX_UPLOAD_BYTES)
        return Reply(False, refusal.text[language], refusal.code)
    before = client.read(SERIAL)
    reply = Reply(*client.upload(DEPLOY, bundle, language, person=person))
    deadline = time.monotonic() + RETURN_S
    while reply.accepted and time.monotonic() < deadline:
        with suppress(LinkError):
            if client.fresh and client.read(SERIAL) != before:
                break
        time.sleep(0.1)
    return reply


def recover(client: StationClient, language: Language = "en", *, person: str | None = None) -> Reply:
    return Reply(*client.call(RECOVER, language, person=person))


def hand_over(
    client: StationClient, note: str = "", language: Language = "en", *, person: str | None = None
) -> Reply:
    """The caller comes on duty."""
    return Reply(*client.call(HANDOVER, note, language, person=person))


def stretch(client: StationClient, since: datetime, until: datetime) -> dict[str, Any]:
    """The `state` at `since` and the later `entries`. Unless it is `complete`, ask on from its `until`."""
    return dict(json.loads(client.call(JOURNAL, since.isoformat(), until.isoformat())[0]))
