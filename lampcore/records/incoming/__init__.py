"""From an uploaded or typed file to a new record, or to the next revision of a stored one."""
