"""How each unit is to become WebAssembly: inlined, one function, or many; and where its frame lives."""

from collections import Counter
from typing import NamedTuple

from runtime.iec import ir
from runtime.iec.types import Scalar

# Sizes count IR nodes. Blocks larger than this run faster as shared code, which stays in the cache.
_INLINE_SIZE = 150
_INLINE_GROWTH = 20_000
# Compile time grows faster than a function's size, so larger bodies are cut into pieces.
_WHOLE_SIZE = 3000
_MOST_LOCALS = 100


class Plan(NamedTuple):
    number: int
    inline: bool
    cut: bool
    locals: frozenset[int]
    """Offsets of the frame's variables that need no address."""


def plans(main: ir.Unit) -> dict[ir.Unit, Plan]:
    sizes: dict[ir.Unit, int] = {}
    callees: dict[ir.Unit, Counter[ir.Unit]] = {}
    addressed: dict[ir.Unit, set[int]] = {}
    sites: Counter[ir.Unit] = Counter()

    def survey(unit: ir.Unit) -> None:
        size, called, taken = len(unit.frame), Counter[ir.Unit](), set[int]()
        for node in ir.walk(unit.body):
            size += 1
            if isinstance(node, ir.Call | ir.Run):
                called[node.unit] += 1
                taken.update(place.offset for place in _references(node) if place.base == "frame")
        for callee in called:
            if callee not in sizes:
                survey(callee)
        sizes[unit], callees[unit], addressed[unit] = size, called, taken
        sites.update(called)

    survey(main)
    result: dict[ir.Unit, Plan] = {}
    for unit in sizes:
        sizes[unit] += sum(sizes[each] * n for each, n in callees[unit].items() if result[each].inline)
        size = sizes[unit]
        cut = size > _WHOLE_SIZE
        scalars = [each.offset for each in unit.frame if isinstance(each.type, Scalar)]
        local = frozenset(() if cut else scalars[:_MOST_LOCALS]) - addressed[unit]
        result[unit] = Plan(
            len(result), size <= _INLINE_SIZE and size * sites[unit] <= _INLINE_GROWTH, cut, local
        )
    return result


def _references(call: ir.Call | ir.Run) -> list[ir.Place]:
    if isinstance(call, ir.Run):
        return list(call.references)
    pairs = zip(call.unit.parameters, call.arguments, strict=True)
    return [given for pin, given in pairs if pin.area == "VAR_IN_OUT" and isinstance(given, ir.Place)]
