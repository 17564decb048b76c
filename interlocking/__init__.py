"""Signalling: the station model, its table, and the logic generated from it."""
