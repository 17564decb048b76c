"""The simulated field, scenarios and benchmarks."""
