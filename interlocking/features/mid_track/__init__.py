"""Points in the middle of a reception and departure track (GOST 33894-2016, 4.3.5 д and е)."""
