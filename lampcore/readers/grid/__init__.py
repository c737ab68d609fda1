"""Bytes to cells: text files and workbooks."""
