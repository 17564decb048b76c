"""A short run of the fault benchmark."""

import pytest

from test_benches import faults
from test_benches.faults.kinds import KINDS


def seeds(*kinds):
    return [list(KINDS).index(kind) for kind in kinds]


@pytest.mark.covers("S4.7.2", "S4.7.6-restart", "S4.5.3.7")
def test_faults_end_safely_and_are_recovered_from():
    kinds = ("traffic held up for a moment", "runtime killed", "disk full", "OPC UA server killed")
    outcomes = faults.run(seeds(*kinds))
    assert [(outcome.kind, outcome.failure) for outcome in outcomes] == [(kind, None) for kind in kinds]


def test_the_benchmark_fails_a_runtime_that_does_not_compare_its_channels():
    (outcome,) = faults.run(seeds("bit flipped in channel B"), broken="comparison")
    assert outcome.failure.startswith("the outputs did not drop")
