"""One module for each kind of report: it finds the records of a link, and asks the feature for its content."""
