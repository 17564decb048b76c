"""Testing the checkers, by changing the logic: `python -m test_benches.mutation STATION COUNT`."""

import json
import random
import re
import sys
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from interlocking.design import open_design
from interlocking.logic import configuration_of, configure, wire
from interlocking.proof.induction import unproved
from interlocking.proof.movements import Railway
from interlocking.proof.properties import properties
from runtime.errors import InputError
from runtime.iec import compile_source
from test_benches.acceptance.programme import cases_of, programme
from test_benches.scenarios.run import run
from test_benches.scenarios.target import VirtualTarget
from test_benches.simulation import Simulation

_CHANGES = {
    "term dropped": (r" AND (?:NOT )?[a-z][\w.]*(?=;| AND| OR| THEN|\)|\n)", ""),
    "contact inverted": (r"NOT (?=[a-z])|(?<= AND )(?=[a-z][\w.]*(?:;| AND| OR| THEN|\)))", None),
    "delay shortened": (r"(?<=: TIME := T#)\d+m?s", "500ms"),
    "table entry dropped": (
        r"ok := (?:OVER_SECTION|NEED_\w+|NOT_AGAINST|TAKE_HOLD)\(rt_[^;]*;",
        "ok := TRUE;",
    ),
}


class Mutant(NamedTuple):
    kind: str
    start: int
    end: int
    new: str

    def apply(self, source: str) -> str:
        return source[: self.start] + self.new + source[self.end :]

    def describe(self, source: str) -> str:
        line = source.count("\n", 0, self.start)
        texts = (text.split("\n")[line].strip() for text in (source, self.apply(source)))
        return f"{self.kind}, line {line + 1}: " + "  =>  ".join(texts)


def mutants(source: str) -> Iterator[Mutant]:
    code = re.sub(r"\(\*.*?\*\)", lambda comment: " " * len(comment[0]), source, flags=re.DOTALL)
    for kind, (pattern, new) in _CHANGES.items():
        for match in re.finditer(pattern, code):
            yield Mutant(
                kind, match.start(), match.end(), ("" if match[0] else "NOT ") if new is None else new
            )


def caught(station: Path, mutant: Mutant) -> tuple[bool, bool]:
    """By the induction, and by the acceptance tests."""
    design = open_design(station)
    wiring, railway = wire(design), Railway(design.station)
    configuration = configuration_of(wiring)
    changed = configuration.model_copy(update={"source": mutant.apply(configuration.source)})
    wanted = list(properties(railway, wiring))
    by_proof = bool(unproved(compile_source(changed.source), wiring, wanted, lambda *_: None, 1))
    target = VirtualTarget(Simulation(design, changed))
    return by_proof, any(
        run(case, target).failure for case in cases_of(programme(railway), design.layout, changed)
    )


def measure(station: Path, count: int) -> dict[str, object]:
    source = configure(open_design(station)).source
    possible = list(mutants(source))
    chosen = sorted(random.Random(0).sample(possible, min(count, len(possible))), key=lambda each: each.start)
    with ProcessPoolExecutor(mp_context=get_context("spawn")) as pool:
        outcomes = list(pool.map(partial(caught, station), chosen))
    survivors = [m.describe(source) for m, outcome in zip(chosen, outcomes, strict=True) if not any(outcome)]
    return {
        "possible": len(possible),
        "mutants": len(chosen),
        "caught_by_proof": sum(proof for proof, _ in outcomes),
        "caught_by_tests": sum(tests for _, tests in outcomes),
        "caught": sum(map(any, outcomes)),
        "survivors": survivors,
    }


if __name__ == "__main__":
    try:
        print(json.dumps(measure(Path(sys.argv[1]), int(sys.argv[2])), ensure_ascii=False, indent=2))
    except (InputError, IndexError, ValueError) as error:
        sys.exit(f"{error}\n{__doc__}")
