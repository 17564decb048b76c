"""One revision as the panel shows it: its plan, its objects and their commands."""

from collections.abc import Iterator

from engineering_web.panel import labels
from engineering_web.storage import Store
from interlocking.design import Design
from interlocking.drawing import fittings
from interlocking.drawing.plan import svg
from interlocking.station import file
from interlocking.table.model import Route
from runtime.configuration import Configuration, Form, Language
from runtime.signing import contents
from runtime.signing.archive import Archive

CONFIRM = "confirm"


class Drawing:
    """`objects` gives the attributes of each kind and name, as node ids spell them."""

    def __init__(self, number: int, design: Design, configuration: Configuration) -> None:
        self.number, self.design, self.configuration = number, design, configuration
        self.ids = [shown.id for shown in configuration.indications]
        self.lamps = fittings.lamps(configuration.tags)
        self.plan = svg(design.station, self.lamps)
        self.objects: dict[tuple[str, str], list[str]] = {
            (_in_ids(thing.kind), thing.name): [] for thing in configuration.vocabulary.things
        }
        for kind, name, attribute in (shown.path for shown in configuration.indications):
            self.objects.setdefault((kind, name), []).append(attribute)
        self.others = sorted(
            (key for key in self.objects if key[0] not in ("Signal", "Point", "Section")),
            key=lambda key: key[0],
        )
        self.lockable = sorted({section for route in design.table.routes for section in route.sections})
        self.routes = [
            {
                "kind": r.kind,
                "start": r.start,
                "end": r.end,
                "endSignal": r.end_signal,
                "tracks": self.tracks_of(r),
            }
            for r in design.table.routes
            if r.main
        ]

    def tracks_of(self, route: Route) -> list[int]:
        return fittings.tracks(self.design.layout, route)

    def offers(self, kind: str | None, name: str | None, language: Language) -> list[labels.Offer]:
        """With no kind, the commands for the whole station. Routes are offered from the table instead."""
        return [offer for form in self._forms(kind, name) for offer in labels.offers(form, name, language)]

    def _forms(self, kind: str | None, name: str | None) -> Iterator[Form]:
        signal = self.design.station.signals.get(name or "") if kind == "Signal" else None
        for form in self.configuration.vocabulary.forms:
            if (form.kind and _in_ids(form.kind)) != kind or form.words == (CONFIRM,):
                continue
            if signal and (form.steps is not None or (form.words == ("auto",) and signal.kind == "shunt")):
                continue
            if form.words == ("call_on",) and "CallOn" not in self.lamps.get(name or "", ()):
                continue
            yield form


def deployed(store: Store, project_id: int, serial: int, digest: str) -> Drawing | None:
    """Made from the very bundle that has this digest: a number alone may be another station's too."""
    if (data := store.result(project_id, serial, "bundle")) is None:
        return None
    members = Archive(data)
    if contents.sha256(members[contents.MANIFEST]) != digest:
        return None
    design = Design.of(file.parse(members[contents.STATION].decode(), contents.STATION))
    return Drawing(serial, design, contents.configuration_in(members))


def _in_ids(kind: str) -> str:
    return kind.title().replace("_", "")
