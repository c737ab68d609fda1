"""From a page's address to its report, as a draft or issued."""
