"""Seeded faults against a real runtime, judged by the field's outputs and the journal's database."""

import random
import tempfile
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from plc_io.opcua_common import LinkError
from test_benches.faults.kinds import KINDS
from test_benches.faults.rig import Failure, Rig, rigged

_PROTOCOLS = ("s7", "opcua")


class Outcome(NamedTuple):
    """`drop_s` is how long the outputs took to drop, where they had to."""

    seed: int
    kind: str
    protocol: str
    failure: str | None
    drop_s: float | None
    acknowledged: int


def run(
    seeds: Sequence[int],
    jobs: int = 1,
    broken: str | None = None,
    tell: Callable[[Outcome], None] = lambda _: None,
) -> list[Outcome]:
    """A seed gives the kind, the protocol and every choice; `broken` names a guard to take out."""
    groups = [[seed for seed in seeds if _protocol(seed) == protocol] for protocol in _PROTOCOLS]
    each = max(1, jobs // sum(map(bool, groups)))
    shares = [group[start::each] for group in groups for start in range(each)]

    def work(share: list[int]) -> list[Outcome]:
        outcomes = []
        for outcome in _in_turn(share, broken):
            tell(outcome)
            outcomes.append(outcome)
        return outcomes

    with ThreadPoolExecutor(jobs) as pool:
        return sorted(outcome for share in pool.map(work, shares) for outcome in share)


def _protocol(seed: int) -> str:
    return _PROTOCOLS[seed // len(KINDS) % len(_PROTOCOLS)]


def _in_turn(seeds: list[int], broken: str | None) -> Iterator[Outcome]:
    """Faults follow each other on one runtime. Only after a failure is it set up anew."""
    while seeds:
        with (
            tempfile.TemporaryDirectory() as folder,
            rigged(Path(folder), _protocol(seeds[0]), broken) as rig,
        ):
            while seeds:
                yield (outcome := _try(rig, seeds.pop(0)))
                if outcome.failure:
                    break


def _try(rig: Rig, seed: int) -> Outcome:
    kind, chance = list(KINDS)[seed % len(KINDS)], random.Random(seed)
    failure, drop_s, before = None, None, len(rig.acknowledged)
    try:
        rig.prepare()
        drop_s = KINDS[kind](rig, chance)
        rig.set_route(chance)
        rig.audit()
    except (Failure, LinkError, TimeoutError) as error:
        failure = f"{error} (last logged: {rig.last_words()})"
    return Outcome(seed, kind, _protocol(seed), failure, drop_s, len(rig.acknowledged) - before)
