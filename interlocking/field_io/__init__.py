"""The wiring to I/O stations: addresses, their checks, and the PLC's side of a link."""
