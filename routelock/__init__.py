"""The `routelock` command."""
