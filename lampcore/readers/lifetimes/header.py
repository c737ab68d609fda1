"""The header of a table of cycles or hours to failure."""

import numpy as np

from lampcore.readers.grid.grid import Grid
from lampcore.readers.layout.blocks import Header, NoTableError
from lampcore.readers.layout.header_rows import HEADER_SEARCH_ROWS, given_header, header_texts, plain_header
from lampcore.readers.layout.headings import heading_of, with_roles
from lampcore.readers.layout.lifetime_headings import TIMES, life_headings
from lampcore.readers.layout.metadata import split_label
from lampcore.readers.lifetimes.spans import BOUNDED
from lampcore.readers.options import ReadOptions
from lampcore.readers.remarks import Noted, warning

NO_TIMES = 'No column of cycles or hours to failure was found. Head the columns "lamp", "cycles" and "failed".'
NO_TIMES_YET = "The table has no cycles or hours yet. Fill in those that each lamp has reached."


def first_header(grid: Grid, options: ReadOptions) -> Noted[Header]:
    """The first header that names cycles or hours; failing that, the first row of words, or none."""
    given = given_header(grid, options)
    for row in grid.filled_rows[:HEADER_SEARCH_ROWS] if given is None else ():
        header = header_at(grid, int(row), options)
        if header:
            return Noted(header)
    row = plain_header(grid) if given is None else given
    header = _header(grid, -1 if given is None and grid.is_number(grid.codes[row]).any() else row, options)
    numeric = [h for h in header.headings if _starts_with_numbers(grid, header, h.column)]
    # The first lamps may have words in place of numbers.
    numeric += [h for h in header.headings if h.role in TIMES and _starts_with_numbers(grid, header, h.column, 200)]
    if not header.rows and any(heading_of(text).role not in (None, "lamp") for text in grid.row(row)[:1]):
        raise NoTableError(NO_TIMES)
    if not any(h.role in (None, "value", "batch", *TIMES) or split_label(h.text)[0] for h in numeric):
        below = grid.codes[header.end + 1 :]
        is_form = any(h.role in TIMES and not below[:, h.column].any() for h in header.headings)
        raise NoTableError(NO_TIMES_YET if is_form else NO_TIMES)
    if not any(h.role in TIMES for h in numeric):
        return Noted(header, warning("No heading names cycles or hours, so the numbers were read as cycles."))
    return Noted(header)


def header_at(grid: Grid, row: int, options: ReadOptions) -> Header | None:
    """The header in this row, if it names cycles or hours and has numbers below it."""
    if grid.is_number(grid.codes[row]).any() or any(text.endswith(":") for text in grid.row(row)):
        return None
    header = _header(grid, row, options)
    found = any(h.role in TIMES and _starts_with_numbers(grid, header, h.column) for h in header.headings)
    return header if found else None


def _header(grid: Grid, row: int, options: ReadOptions) -> Header:
    rows, texts = header_texts(grid, row)
    return Header(tuple(rows), tuple(with_roles(life_headings(texts), options)))


def _starts_with_numbers(grid: Grid, header: Header, column: int, depth: int = 4) -> bool:
    start = np.searchsorted(grid.filled_rows, header.end, side="right")
    rows = grid.filled_rows[start : start + depth]
    codes = grid.codes[rows, column]
    if "found" in header.headings[column].meanings:
        # It is empty until a lamp fails, so the look before stands in.
        before = next((h.column for h in header.headings if h.role == "last_seen"), column)
        codes = np.where(grid.is_number(codes), codes, grid.codes[rows, before])
    has_digit = grid.matches(codes, BOUNDED)
    is_header = len(rows) > 0 and not grid.is_number(grid.codes[rows[0]]).any() and not has_digit[0]
    return bool((grid.is_number(codes) | has_digit).any()) and not (is_header and _names_time(grid, int(rows[0])))


def _names_time(grid: Grid, row: int) -> bool:
    return any(heading_of(text).role in TIMES for text in grid.row(row))
