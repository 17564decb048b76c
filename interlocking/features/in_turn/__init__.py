"""The points of a route are thrown one after another (GOST 33894-2016, 4.1.5)."""
