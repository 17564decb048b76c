"""The simulated field behind I/O stations, over real S7 and OPC UA."""
