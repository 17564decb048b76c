"""Which indications are alarms."""

from runtime.configuration import Indication

# By kind and attribute: the value that is the fault, its severity, and its text in English and Russian.
_ALARMS = {
    ("point", "trailed"): (True, 900, "point {} is trailed", "взрез стрелки {}"),
    ("point", "failed"): (True, 700, "point {} did not finish its throw", "стрелка {} не завершила перевод"),
    ("signal", "lamp_fault"): (True, 600, "a lamp of signal {} has failed", "неисправна лампа светофора {}"),
    ("supply", "on"): (False, 800, "the power supply has failed", "нет электропитания"),
}


def alarm_for(kind: str, name: str, attribute: str) -> Indication.Alarm | None:
    if (kind, attribute) not in _ALARMS:
        return None
    when, severity, en, ru = _ALARMS[kind, attribute]
    return Indication.Alarm(when=when, severity=severity, text={"en": en.format(name), "ru": ru.format(name)})
