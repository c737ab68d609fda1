"""Signs that a text file's rows are not what was meant: numbers split at their commas, or a last line cut short."""

from collections.abc import Sequence

import numpy as np

from lampcore.core.batches import Integers
from lampcore.core.errors import InputError
from lampcore.readers.grid.grid import Grid
from lampcore.readers.layout.headings import heading_of
from lampcore.readers.remarks import NO_REMARKS, Remarks, warning


def check_rows(grid: Grid, header_rows: Sequence[int], rows: Integers) -> Remarks:
    """Refuse rows that an unquoted comma has shifted, and warn of a file that ends in the middle of a row."""
    if grid.lengths is None or not len(rows):
        return NO_REMARKS
    if grid.separator in (",", " ") and header_rows:
        width = int(grid.lengths[list(header_rows)].max())
        long = rows[grid.lengths[rows] > width] if grid.codes.shape[1] > width else rows[:0]
        # Beside longer rows that are all alike, an empty cell at the end is only a trailing separator.
        start = width if len(long) == len(rows) and np.ptp(grid.lengths[long]) == 0 else width - 1
        beyond = grid.codes[long, width:]
        shifted = grid.is_number(beyond).any(axis=1)
        if start < width and len(long):
            headed = grid.codes[list(header_rows), start].any()
            column = grid.is_number(grid.codes[rows[grid.lengths[rows] == width], start])
            shifted |= grid.is_number(grid.codes[long, start]) & (not headed or (len(column) > 0 and not column.any()))
        if shifted.any():
            raise InputError(
                f"Row {long[shifted][0] + 1} has more cells than the header, so a number may have been split at a "
                "comma or a space. Give every column a heading, and save the file with semicolons or as a workbook."
            )
    last = int(rows[-1])
    if grid.ends_mid_line and last == len(grid.lengths) - 1 and len(rows) > 1 and not _is_labelled(grid, last):
        column = grid.lengths[last] - 1
        above, value = grid.numbers.either(grid.codes[rows[-2:], column])
        if grid.lengths[last] < grid.lengths[rows[:-1]].min() or 0 < value < above / 5:
            return warning(f"The file seems to end in the middle of row {last + 1}. Check that it is complete.")
    return NO_REMARKS


def _is_labelled(grid: Grid, row: int) -> bool:
    """Whether a row is a summary or a remark, which need not resemble the rows above it."""
    label = next(filter(None, grid.row(row)))
    return label.endswith(":") or heading_of(label).role not in (None, "lamp", "number", "batch")
