"""Changes to a stored record, and its history."""
