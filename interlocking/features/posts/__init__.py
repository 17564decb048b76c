"""One commander at a time (GOST 33894-2016, 4.1.1, 4.1.2, 4.5.1.3), and routes through two zones."""
