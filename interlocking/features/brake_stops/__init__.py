"""Fixed brake stops, which hold wagons on a track (GOST 33894-2016, 4.1.7 and 4.3.13)."""
