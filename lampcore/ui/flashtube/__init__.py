"""The parts of the Flashtube page."""
