"""Files of cycles or hours to failure: columns -> rows -> parts -> batches. See `read`."""
