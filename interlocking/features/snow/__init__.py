"""Devices that clear points of snow (GOST 33894-2016, 4.1.5)."""
