"""A runtime's alarms, with who has acknowledged each. One that ends unseen is kept until somebody does."""

import json
import threading
from collections.abc import Collection
from typing import Any

from runtime.configuration import Language

_KEPT_ENDED = 50


class Alarms:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._known: dict[str, dict[str, Any]] = {}

    def update(self, listing: str) -> None:
        """Takes `Runtime/Alarms`. An alarm that comes back is a new one, and sounds again."""
        standing = {f"{alarm['since']} {alarm['id']}": alarm for alarm in json.loads(listing)}
        with self._lock:
            for key, alarm in standing.items():
                self._known.setdefault(key, {**alarm, "key": key, "acknowledgedBy": None})
            for key, alarm in self._known.items():
                alarm["ended"] = key not in standing
            self._tidy()

    def acknowledge(self, keys: Collection[str], person: str) -> list[str]:
        """Only those that the person was shown. Returns their ids."""
        with self._lock:
            found = [a for key, a in self._known.items() if key in keys and not a["acknowledgedBy"]]
            for alarm in found:
                alarm["acknowledgedBy"] = person
            self._tidy()
        return [alarm["id"] for alarm in found]

    def listed(self, language: Language) -> list[dict[str, Any]]:
        """The standing before the ended, and the gravest first."""
        with self._lock:
            found = [{**a, "text": a["text"].get(language) or a["text"]["en"]} for a in self._known.values()]
        return sorted(found, key=lambda alarm: (alarm["ended"], -alarm["severity"]))

    def _tidy(self) -> None:
        ended = [key for key, alarm in self._known.items() if alarm["ended"]]
        for key in ended:
            if self._known[key]["acknowledgedBy"] or key not in ended[-_KEPT_ENDED:]:
                del self._known[key]
