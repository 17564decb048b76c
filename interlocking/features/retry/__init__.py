"""A failed throw is tried again under dispatcher control (GOST 33894-2016, 4.1.5)."""
