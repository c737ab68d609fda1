"""Where a plain header stands, and the texts of its headings."""

import numpy as np

from lampcore.core.errors import InputError
from lampcore.readers.grid.grid import Grid
from lampcore.readers.language.words import unit_of
from lampcore.readers.options import ReadOptions

#: A header is looked for among this many rows with content.
HEADER_SEARCH_ROWS = 200


def plain_header(grid: Grid) -> int:
    """The first row that is all words and nearly as wide as the table."""
    rows = grid.filled_rows[:HEADER_SEARCH_ROWS]
    cells = grid.codes[rows]
    filled = (cells > 0).sum(axis=1)
    wide = filled >= 0.75 * np.median(filled[len(rows) // 2 :])
    return int(rows[np.argmax(wide & ~grid.is_number(cells).any(axis=1))])


def given_header(grid: Grid, options: ReadOptions) -> int | None:
    """The header row that the user gave, counted from 0; -1 for none at all."""
    if options.header_row is not None and options.header_row > grid.filled_rows[-1]:
        raise InputError(f"There is nothing below row {options.header_row}. Give the row that holds the headings.")
    return None if options.header_row is None else options.header_row - 1


def header_texts(grid: Grid, row: int) -> tuple[list[int], list[str]]:
    """The rows and the headings of the header in `row`, with a row of units below it; none for row -1."""
    if row < 0:
        return [], [""] * grid.codes.shape[1]
    texts = grid.row(row)
    following = grid.filled_rows[np.searchsorted(grid.filled_rows, row, side="right") :][:2]
    if len(following) > 1 and not grid.is_number(grid.codes[following[0]]).any():
        below = grid.row(following[0])
        # A lone `A` in the first column is a lamp with nothing recorded, and no ampere.
        is_lamp = len(below[0]) == 1 and below[0].isupper() and not any(below[1:])
        if not is_lamp and all(not text or text[0] in "([-" or unit_of(text) for text in below):
            joined = [f"{a} ({b.strip('()[]')})" if b else a for a, b in zip(texts, below, strict=True)]
            return [row, int(following[0])], joined
    return [row], texts
