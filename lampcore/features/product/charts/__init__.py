"""The charts of a product."""
