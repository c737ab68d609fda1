"""The Reports page: the list of issued reports, one of them, and issuing."""
