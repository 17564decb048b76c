"""Reading the logic's state, symbolic or real, in the railway's words."""

from collections.abc import Callable
from typing import NamedTuple

from interlocking.logic.wiring import Wiring
from runtime.iec import Program
from runtime.iec.terms import FALSE, Term, Terms, Word


class State:
    """The cells at one end of a scan."""

    def __init__(self, terms: Terms, program: Program, wiring: Wiring, cell: Callable[[int], Term]) -> None:
        self.terms = terms
        self._program = program
        self._wiring = wiring
        self._cell = cell

    def term(self, path: str) -> Term:
        return self._cell(self._program.cell(path).index)

    def __call__(self, path: str) -> int:
        value = self.term(path)
        assert isinstance(value, int)
        return value

    def has(self, path: str, value: int | str) -> int:
        """Whether a number has that value, or an enumeration that member."""
        if isinstance(value, str):
            value = self._program.cell(path).type.members.index(value.upper())
        return self.terms.equal(self.term(path), self.terms.constant(value))

    def wire(self, tag: str) -> int:
        """A lamp that a signal does not have is never lit."""
        variable = self._wiring.wires.get(tag)
        return FALSE if variable is None else self(variable)

    def delay(self, timer: str, least_s: float, most_s: float) -> int:
        value = self.term(f"{timer}.PT")
        fixed = value.constant if isinstance(value, Word) else None
        return int(fixed is not None and least_s * 1000 <= fixed <= most_s * 1000)

    def proceed(self, signal: str, train: bool) -> int:
        """By the lamps' wires, whatever the logic says of itself."""
        lamps = ("Yellow", "Green") if train else ("White",)
        return self.terms.any(self.wire(f"Signal/{signal}/{lamp}") for lamp in lamps)


class Property(NamedTuple):
    """It must hold of every scan. `holds` takes the states before and after; inputs are read after."""

    code: str
    name: str
    holds: Callable[[State, State], int]


Invariant = Callable[[State], int]
