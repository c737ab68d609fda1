"""The Record tab: a stored record's history, and the ways to change it."""
