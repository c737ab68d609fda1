"""The parts of the Maintenance plan page."""
