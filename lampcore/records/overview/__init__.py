"""The lab at a glance: each record's summary, and what needs doing."""
