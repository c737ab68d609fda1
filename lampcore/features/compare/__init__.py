"""Several flux tests side by side."""
