"""How fast a station's logic is built and run on this machine."""

import statistics
import tempfile
import time
from contextlib import closing
from pathlib import Path

from interlocking.design import open_design
from runtime import words
from runtime.channels import TwoChannelController
from runtime.cycle import Cycle
from runtime.errors import InputError
from runtime.journal import Journal
from runtime.lasting import LastingState
from test_benches.simulation import Simulation
from test_benches.traffic import Traffic

TRAFFIC_S = 600
SCANS = 2000
# A bench on a busy machine should report a slow cycle, not stop at it.
_WATCHDOG_MS = 600_000


def measure(station: Path) -> dict[str, float]:
    """Scans and cycles are timed after the traffic, with its trains running and every possible route set."""
    began = time.perf_counter()
    design = open_design(station)
    simulation = Simulation(design)
    first_scan_s = time.perf_counter() - began
    if not design.table.routes:
        raise InputError("the station has no routes to measure", source=str(station))

    began, began_ms = time.perf_counter(), simulation.cycle.now_ms
    Traffic(simulation, seed=1).run(TRAFFIC_S)
    times_real_time = (simulation.cycle.now_ms - began_ms) / 1000 / (time.perf_counter() - began)

    for route in design.table.routes:
        if route.main:
            simulation.command(route.command)
    simulation.wait(5)
    scans, cycles = [], []
    for _ in range(SCANS):
        began = time.perf_counter()
        simulation.cycle.scan(simulation.cycle.period_ms)
        simulation.controller.changed_indications()
        between = time.perf_counter()
        simulation.controller.machine.scan(simulation.cycle.now_ms)
        scans.append(time.perf_counter() - between)
        cycles.append(between - began)
    return {
        "routes": len(design.table.routes),
        "first_scan_s": round(first_scan_s, 2),
        "native_scan_us": round(statistics.median(scans) * 1e6, 1),
        "cycle_p99_ms": round(statistics.quantiles(cycles, n=100)[-1] * 1e3, 3),
        "times_real_time": round(times_real_time),
        **_two_channels(simulation),
    }


def _two_channels(simulation: Simulation) -> dict[str, float]:
    """The cycle as in service, from the simulation's present state, with a command in every tenth."""
    routes = simulation.design.table.routes
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(LastingState(Path(folder))) as lasting,
        closing(Journal(Path(folder))) as journal,
    ):
        began = time.perf_counter()
        controller = TwoChannelController(
            simulation.controller.configuration, lasting, watchdog_ms=_WATCHDOG_MS
        )
        start_s = time.perf_counter() - began
        controller.restore(simulation.controller.machine.snapshot())
        cycle = Cycle(controller, simulation.field)
        cycle.now_ms = simulation.cycle.now_ms
        cycle.after_scan.append(lambda: journal.changes(controller.changed_indications()))
        cycles, scans = [], []
        for number in range(SCANS):
            began = time.perf_counter()
            if number % 10 == 0:
                route = routes[number * 37 // 10 % len(routes)]
                text = route.command if number % 20 else words.join("cancel", route.start)
                controller.mailbox.submit(text, "operator")
            cycle.scan(cycle.period_ms)
            cycles.append(time.perf_counter() - began)
            scans.append(controller.diagnostics.scan_ms)
        if controller.protective:
            raise RuntimeError(f"the protective state latched: {controller.protective}")
    return {
        "two_channel_start_s": round(start_s, 2),
        "two_channel_scan_ms": round(statistics.median(scans), 3),
        "two_channel_cycle_p99_ms": round(statistics.quantiles(cycles, n=100)[-1] * 1e3, 3),
    }
