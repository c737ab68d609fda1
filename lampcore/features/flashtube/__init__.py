"""Pump flashtubes: the discharge circuit, the load on the tube, five failure-rate models and their sensitivity."""
