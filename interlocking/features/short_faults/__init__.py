"""Faults that were too short to close a signal are shown and recorded (GOST 33894-2016, 4.5.3.6)."""
