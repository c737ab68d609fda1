"""Result -> Table, the same on a page, in a download and in a report."""
