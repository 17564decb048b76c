"""Lamps proved lit and dark, reserve filaments, and the night mode (GOST 33894-2016, 4.1.6)."""
