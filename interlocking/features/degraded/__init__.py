"""Working with faults: auxiliary routes, the call-on and forced points (GOST 33894-2016, 4.4)."""
