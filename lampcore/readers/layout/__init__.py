"""Cells to tables, with their headings, details and batches."""
