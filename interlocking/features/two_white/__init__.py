"""Two white lights, for shunting on to a clear track (GOST 33894-2016, 4.3.2)."""
