"""A test report as a PDF: its printed tables joined into one table of flux for each condition, and checked."""
