"""One file for each set of rules."""
