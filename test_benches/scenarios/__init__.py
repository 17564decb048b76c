"""Scenarios: plain text that works a station and says what must follow."""
