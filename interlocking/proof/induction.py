"""Induction over one scan, with CaDiCaL."""

import multiprocessing
import os
import sys
from collections.abc import Callable, Sequence
from functools import partial

from pysat.solvers import Cadical195

from interlocking.logic.wiring import Wiring
from interlocking.proof.invariants import invariants
from interlocking.proof.state import Property, State
from runtime.iec import Program, symbolic
from runtime.iec.terms import TRUE, Terms

Progress = Callable[[str, int, int], None]
"""Told the stage, and how many of its obligations are done, of how many."""

_job: tuple[Terms, Sequence[int]]


def real_state(terms: Terms, program: Program, wiring: Wiring, cells: Sequence[int]) -> State:
    types = program.types
    return State(terms, program, wiring, lambda index: symbolic.lift(terms, types[index], cells[index]))


def unproved(
    program: Program, wiring: Wiring, properties: Sequence[Property], progress: Progress
) -> list[Property]:
    """The properties that do not follow from those invariants that hold at the start and after each scan."""
    # A value that many blocks may set is a long chain of choices.
    sys.setrecursionlimit(max(sys.getrecursionlimit(), 100_000))
    terms = Terms()
    was, now = (State(terms, program, wiring, cells.__getitem__) for cells in symbolic.scan(terms, program))
    start = real_state(terms, program, wiring, program.main.instance.initial)
    helpers = [(fact(was), fact(now)) for fact in invariants(wiring) if fact(start) == TRUE]
    while True:
        assumed = [before for before, _ in helpers]
        kept = _follow(terms, assumed, [after for _, after in helpers], partial(progress, "invariants"))
        if all(kept):
            break
        helpers = [helper for helper, holds in zip(helpers, kept, strict=True) if holds]
    shown = _follow(
        terms, assumed, [each.holds(was, now) for each in properties], partial(progress, "properties")
    )
    return [each for each, holds in zip(properties, shown, strict=True) if not holds]


def _follow(
    terms: Terms, assumed: Sequence[int], goals: Sequence[int], progress: Callable[[int, int], None]
) -> list[bool]:
    """Whether each goal follows from the assumptions. The workers inherit the graph by forking."""
    global _job
    _job = (terms, assumed)
    results = []
    with multiprocessing.get_context("fork").Pool(os.cpu_count()) as pool:
        for result in pool.imap(_follows, goals, chunksize=4):
            results.append(result)
            progress(len(results), len(goals))
    return results


class _Solver:
    """Gates become clauses only when a goal's cone reaches them."""

    def __init__(self, terms: Terms, assumed: Sequence[int]) -> None:
        self._gates = terms.gates
        self._variables: dict[int, int] = {}
        self.sat = Cadical195()
        self.sat.add_clause([self.literal(TRUE)])
        for fact in assumed:
            self.sat.add_clause([self.literal(fact)])

    def literal(self, literal: int) -> int:
        variable = self._variables.get(literal >> 1)
        if variable is None:
            variable = self._variables[literal >> 1] = len(self._variables) + 1
            if gate := self._gates[literal >> 1]:
                a, b = self.literal(gate[0]), self.literal(gate[1])
                for clause in ([-variable, a], [-variable, b], [variable, -a, -b]):
                    self.sat.add_clause(clause)
        return -variable if literal & 1 else variable


_solver: _Solver | None = None


def _follows(goal: int) -> bool:
    global _solver
    _solver = _solver or _Solver(*_job)
    return _solver.sat.solve(assumptions=[_solver.literal(goal ^ 1)]) is False
