"""Local-control areas, which a shunting supervisor works (GOST 33894-2016, 4.3.9 to 4.3.11, 4.4.10)."""
