"""A PLC that knows no railway: compiler, scan cycle and command mailbox."""
