"""The result, as tables."""
