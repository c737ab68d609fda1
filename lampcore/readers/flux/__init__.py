"""Files of flux readings."""
