"""Push buttons at local posts."""

from collections.abc import Collection, Mapping
from functools import partial

from test_benches.field.world import Device, World

PRESS_MS = 500


class Buttons(Device):
    """`press WORD NAME BUTTON` holds one down for half a second."""

    def __init__(
        self, world: World, word: str, kind: str, names: Collection[str], wires: Mapping[str, str]
    ) -> None:
        super().__init__(world)
        self._down: dict[str, int] = {}
        for name in names:
            for wire in wires.values():
                world.put(f"{kind}/{name}/{wire}", False)
        if names:
            world.steps.names[f"WIRED_{word.upper()}"] = names
            usage = f"press {word} WIRED_{word.upper()} {'|'.join(wires)}"
            world.steps.add(usage, partial(self._press, kind, wires))

    def _press(self, kind: str, wires: Mapping[str, str], name: str, button: str) -> None:
        tag = f"{kind}/{name}/{wires[button]}"
        self._down[tag] = self.world.now_ms + PRESS_MS
        self.world.put(tag, True)

    def advance(self, seconds: float) -> bool:
        for tag in [tag for tag, until in self._down.items() if until <= self.world.now_ms]:
            del self._down[tag]
            self.world.put(tag, False)
        return bool(self._down)
