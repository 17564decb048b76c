"""The station as a schematic: where things stand, and how they are drawn."""
