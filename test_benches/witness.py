"""`routelock field`, which also notes the time of each change of its outputs, beside the station file."""

import json
import runpy
import sys
import time
from collections.abc import Mapping
from pathlib import Path

from test_benches.field import SimulatedField

NOTES = "outputs.jsonl"


def _main() -> None:
    write = SimulatedField.write
    with Path(sys.argv[2]).with_name(NOTES).open("a", buffering=1) as notes:

        def noted(self: SimulatedField, outputs: Mapping[str, int]) -> None:
            write(self, outputs)
            print(
                json.dumps([time.monotonic(), [tag for tag, on in self.world.outputs.items() if on]]),
                file=notes,
            )

        print(json.dumps([time.monotonic(), []]), file=notes)
        SimulatedField.write = noted  # type: ignore[method-assign]
        runpy.run_module("routelock", run_name="__main__")


if __name__ == "__main__":
    _main()
