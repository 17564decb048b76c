"""How fast a station's logic is built and run on this machine."""

import statistics
import time
from pathlib import Path

from interlocking.design import open_design
from runtime.errors import InputError
from test_benches.simulation import Simulation
from test_benches.traffic import Traffic

TRAFFIC_S = 600
SCANS = 2000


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
    }
