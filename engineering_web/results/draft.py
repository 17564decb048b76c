"""All that is derived from one revision's text, each part when it is first needed."""

from collections import defaultdict
from functools import cached_property, lru_cache

from markupsafe import Markup

from interlocking.design import Design
from interlocking.diagram import reading
from interlocking.diagram.model import Network, Owner
from interlocking.drawing import fittings
from interlocking.drawing.plan import svg
from interlocking.logic import configuration_of, wire
from interlocking.logic.wiring import Wiring
from interlocking.station import file
from interlocking.table import striking
from interlocking.table.model import Route
from runtime.configuration import Configuration
from runtime.iec import Program, compile_source

SOURCE = "station.yaml"


class Draft:
    def __init__(self, text: str) -> None:
        """Raises `DesignError`, or the `InputError` of a text that is no station."""
        self.design = Design.of(file.parse(text, SOURCE))

    @cached_property
    def wiring(self) -> Wiring:
        return wire(self.design)

    @cached_property
    def configuration(self) -> Configuration:
        return configuration_of(self.wiring)

    @cached_property
    def program(self) -> Program:
        return compile_source(self.configuration.source)

    @cached_property
    def plan(self) -> Markup:
        return svg(self.design.station, fittings.lamps(self.wiring.tags))

    @cached_property
    def struck(self) -> list[Route]:
        if not any(rule.strike for rule in self.design.station.routes):
            return []
        kept = {route.name for route in self.design.table.routes}
        return [route for route in striking.every_route(self.design.station) if route.name not in kept]

    @cached_property
    def paths(self) -> dict[str, list[int]]:
        """The tracks under each route."""
        routes = (*self.design.table.routes, *self.struck)
        return {route.name: fittings.tracks(self.design.layout, route) for route in routes}

    @cached_property
    def owners(self) -> dict[str, Owner]:
        return reading.owners(self.wiring)

    @cached_property
    def diagrams(self) -> dict[Owner, list[Network]]:
        found: dict[Owner, list[Network]] = defaultdict(list)
        for network in reading.networks(self.program, self.owners):
            found[network.owner].append(network)
        return dict(found)


@lru_cache(maxsize=4)
def draft_of(text: str) -> Draft:
    return Draft(text)
