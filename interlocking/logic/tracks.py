"""What the features that bear on a whole track ask about it."""

from interlocking.logic.program import Stage, all_of, any_of, call
from interlocking.logic.wiring import Wiring
from interlocking.table.model import Route


class WholeTrack:
    """The track that a section belongs to, with the routes to, from and within it."""

    def __init__(self, wiring: Wiring, section: str) -> None:
        self._wiring = wiring
        self.parts = wiring.layout.runs.whole(section)
        self.signals = [name for name in wiring.routes_from if wiring.layout.approach(name) in self.parts]
        """Those before which a movement stands on it."""

    def touched_by(self, route: Route) -> bool:
        return route.start in self.signals or not set(self.parts).isdisjoint(route.sections)

    def each(self, field: str) -> list[str]:
        return [f"{self._wiring.section(name)}.{field}" for name in self.parts]

    def idle(self) -> str:
        """That it has no route, not even one that is only reserved."""
        return all_of([*self.each("free"), *(f"{self._wiring.route(s)}.number = 0" for s in self.signals)])

    def local(self) -> str:
        return any_of(filter(None, (self._wiring.flag("local", "section", name) for name in self.parts)))


def button(wiring: Wiring, kind: str, name: str, wire: str) -> str:
    """Adds a push button at the post of that object, and gives what is true in the scan of a press."""
    block = wiring.program.variable("FB_BUTTON", f"fb{wire}", name)
    wiring.program.add(
        Stage.COMMAND, call(block, down=wiring.input(kind, name, wire), steady="supply.steady")
    )
    return f"{block}.pressed"
