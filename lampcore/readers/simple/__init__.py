"""Plain tables: calibration pairs, decay rates, flashtube designs and scores."""
