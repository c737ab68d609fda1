"""Files of flux readings: header -> tables (columns, series, rows, cells) -> pieces -> batches. See `read`."""
