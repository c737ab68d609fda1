"""The settings that page addresses carry. Saved links depend on every key and value here."""
