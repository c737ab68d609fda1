"""The parts of the Life forecast page."""
