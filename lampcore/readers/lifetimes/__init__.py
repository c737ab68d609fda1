"""Files of cycles or hours to failure."""
