"""The station: its model, its file, and its track graph."""
