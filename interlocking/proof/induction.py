"""Induction over one scan, object by object."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from interlocking import forking
from interlocking.logic.wiring import Wiring
from interlocking.proof.invariants import invariants
from interlocking.proof.solver import Window
from interlocking.proof.state import GRANT, Property, State, Subject
from runtime.iec import Program, symbolic
from runtime.iec.terms import TRUE, Terms

Progress = Callable[[str, int, int], None]
"""Told the stage, and how many of its obligations are done, of how many."""

# What a signal's survey finds hangs on all its routes, and seldom matters to another object's claims.
_FINDINGS = ["ready", "holds", "owned", "whole", "used", "first_seen", "vacant", "vacated", "settled"]
_FINDINGS += ["passed", "moving", "releasing"]


class _Fact(NamedTuple):
    before: int
    after: int
    about: tuple[Subject, ...]
    reads: frozenset[int]


@dataclass
class _Job:
    """The claims that one solver takes, each with the fact or the property that it belongs to."""

    about: tuple[Subject, ...]
    claims: list[tuple[int, _Fact | Property]] = field(default_factory=list)


def real_state(terms: Terms, program: Program, wiring: Wiring, cells: Sequence[int]) -> State:
    types = program.types
    return State(terms, program, wiring, lambda index: symbolic.lift(terms, types[index], cells[index]))


def unproved(
    program: Program, wiring: Wiring, properties: Sequence[Property], progress: Progress, workers: int = 0
) -> Iterator[Property]:
    """The properties that do not follow from those invariants that hold at the start and after each scan."""
    return _Induction(program, wiring).doubts(properties, progress, workers)


class _Induction:
    def __init__(self, program: Program, wiring: Wiring) -> None:
        self._terms = terms = Terms()
        # Which row is asked for hangs on every point, and the logic must be safe whichever it is.
        loose = [program.cell("cmd.row").index] if wiring.options & {"auxiliary", "call_on"} else []
        self._was, self._now = (
            State(terms, program, wiring, cells.__getitem__) for cells in symbolic.scan(terms, program, loose)
        )
        start = real_state(terms, program, wiring, program.main.instance.initial)
        self._facts = [
            _Fact(before, after, each.about, terms.support(before))
            for each in invariants(wiring)
            for first, before, after in zip(*map(each.facts, (start, self._was, self._now)), strict=True)
            if first == TRUE
        ]
        self._veils = {self._now("cmd.granted") >> 1: GRANT, self._now("cmd.refused") >> 1: GRANT}
        for name, routes in wiring.routes_from.items():
            for finding in _FINDINGS if routes else ():
                self._veils[self._now(f"{wiring.route(name)}.{finding}") >> 1] = ("signal", name)
        self._jobs: list[_Job] = []

    def doubts(self, properties: Sequence[Property], progress: Progress, workers: int) -> Iterator[Property]:
        """All is tried on the facts as they stand. If one of them fails, it is dropped, and all is redone."""
        claims = [(claim, each) for each in properties for claim in each.claims(self._was, self._now)]
        failed: set[_Fact | Property] = set()
        while True:
            jobs: dict[tuple[Subject, ...], _Job] = {}
            for fact in self._facts:
                about = tuple(each for each in fact.about if each == fact.about[0] or each[0] != "section")
                jobs.setdefault(about, _Job(about)).claims.append((fact.after, fact))
            for claim, each in claims:
                if each not in failed:
                    jobs.setdefault(each.about, _Job(each.about)).claims.append((claim, each))
            self._jobs = sorted(jobs.values(), key=lambda job: -len(job.claims))
            self._index()
            for number, places in enumerate(forking.each(self.failures, len(jobs), workers)):
                owners = {self._jobs[number].claims[place][1] for place in places}
                failed |= owners
                yield from (each for each in owners if isinstance(each, Property))
                progress("proof", number + 1, len(jobs))
            if failed.isdisjoint(self._facts):
                return
            self._facts = [fact for fact in self._facts if fact not in failed]

    def _index(self) -> None:
        self._about: dict[Subject, list[int]] = defaultdict(list)
        self._by_node: dict[int, list[_Fact]] = defaultdict(list)
        for fact in self._facts:
            for subject in fact.about:
                self._about[subject].append(fact.before)
            if len(fact.about) == 1 and fact.reads:
                self._by_node[max(fact.reads)].append(fact)

    def failures(self, number: int) -> list[int]:
        """The places of that job's claims that do not follow: first from the logic nearby, then from all."""
        job = self._jobs[number]
        hidden = {node for node, subject in self._veils.items() if subject not in job.about}
        with closing(Window(self._terms, hidden)) as near:
            near.show(claim for claim, _ in job.claims)
            near.assume(fact for subject in job.about for fact in self._about[subject])
            met = near.variables.keys()
            near.assume([f.before for node in met for f in self._by_node.get(node, ()) if met >= f.reads])
            places = _failing(near, job, range(len(job.claims)))
        if not places:
            return []
        with closing(Window(self._terms)) as whole:
            whole.assume(fact.before for fact in self._facts)
            return _failing(whole, job, places)


def _failing(window: Window, job: _Job, places: Sequence[int]) -> list[int]:
    """The places of the facts and properties that fail. Many claims at once are much the quickest."""
    if window.follows(*(job.claims[place][0] for place in places)):
        return []
    owned: dict[_Fact | Property, list[int]] = defaultdict(list)
    for place in places:
        owned[job.claims[place][1]].append(place)
    groups = list(owned.values())
    if len(groups) == 1:
        return groups[0]
    halves = (groups[: len(groups) // 2], groups[len(groups) // 2 :])
    return [place for half in halves for place in _failing(window, job, list(chain(*half)))]
