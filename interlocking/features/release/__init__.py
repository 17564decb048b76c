"""Release of a route as a whole, and after a reversal (GOST 33894-2016, 4.3.5 and 4.3.6)."""
