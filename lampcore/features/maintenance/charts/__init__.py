"""The result, drawn."""
