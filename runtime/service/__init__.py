"""The runtime in service: signed logic on two channels, between real I/O and OPC UA, with a journal."""
