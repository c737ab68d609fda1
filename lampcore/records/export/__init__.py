"""Everything in the store as plain files."""
