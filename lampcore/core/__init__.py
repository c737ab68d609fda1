"""What all features share: measurements, checks, errors, settings, tables, formatting and the chart theme."""
