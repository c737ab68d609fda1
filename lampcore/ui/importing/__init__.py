"""Bringing files in: the Import page's parts, most of which the Record tab uses too."""
