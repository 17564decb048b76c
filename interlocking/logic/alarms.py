"""Which indications are alarms."""

from pathlib import Path

from interlocking import features
from runtime.configuration import Indication


def alarm_for(kind: str, name: str, attribute: str) -> Indication.Alarm | None:
    rule = features.words("alarms", Path(__file__).with_name("alarms.yaml")).get(f"{kind}.{attribute}")
    if rule is None:
        return None
    return Indication.Alarm(
        when={"true": True, "false": False}.get(rule["when"], rule["when"]),
        severity=int(rule["severity"]),
        text={"en": rule["en"].format(name), "ru": rule["ru"].format(name)},
    )
