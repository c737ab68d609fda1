"""The parts of the Switching test page."""
