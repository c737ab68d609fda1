"""Bytes to cells: text files, workbooks and PDFs."""
