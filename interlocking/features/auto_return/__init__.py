"""Points that go back to normal by themselves after a route (GOST 33894-2016, 4.3.5)."""
