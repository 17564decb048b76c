"""Tags to and from the wire. Imports nothing else of Routelock."""
