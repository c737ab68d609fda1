"""One folder for each analysis: its arithmetic, settings, `analyse`, words, charts, tables and report."""
