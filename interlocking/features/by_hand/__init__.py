"""Points that are worked by hand: the dummy and the crank (GOST 33894-2016, 4.1.5)."""
