"""The lamps and hours that a flux test needs, and where a running one stands."""
