"""Words, numbers and units, as labs write them."""
