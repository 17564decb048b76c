"""Protection of a track while its wagons are inspected (GOST 33894-2016, 4.3.12 and 4.1.5)."""
