"""What the first rows of a column show about it."""

from collections.abc import Sequence

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.core.formatting import listing
from lampcore.readers.grid.grid import Codes, Grid, fill_down
from lampcore.readers.language.vocabulary import FAILURE_MARKS
from lampcore.readers.language.words import cell_word
from lampcore.readers.layout.headings import Heading, column_key
from lampcore.readers.layout.lamp_names import is_lamp_name
from lampcore.readers.options import AmbiguousFileError

#: Columns are judged by this many rows.
SAMPLE_ROWS = 5000


def filled_cells(grid: Grid, rows: Integers, heading: Heading) -> Codes:
    """The codes of a column's cells that are not empty."""
    codes = grid.codes[rows, heading.column]
    return codes[codes > 0]


def is_numeric(grid: Grid, rows: Integers, heading: Heading) -> bool:
    """Whether a column holds measurements: mostly numbers, apart from words such as `failed`."""
    codes = filled_cells(grid, rows, heading)
    numbers = grid.is_number(codes)
    if numbers.sum() * 2 >= len(codes) or (is_lamp_name(heading.text) and heading.text[-1].isdigit()):
        return True
    others = grid.strings(np.unique(codes[~numbers])[:20])
    return all(cell_word(text) in ("failed", "missing", "error") or text in FAILURE_MARKS for text in others) and (
        bool(numbers.any()) or is_lamp_name(heading.text)
    )


def row_groups(grid: Grid, rows: Integers, columns: Sequence[int]) -> Integers:
    """A number for each row, shared by the rows that agree in some columns. An empty cell repeats the one above."""
    group = np.zeros(len(rows), np.int64)
    for column in columns:
        group = np.unique(group * 2**31 + fill_down(grid.codes[rows, column]), return_inverse=True)[1]
    return group


def which_column(found: Sequence[Heading], headings: Sequence[Heading], role: str, what: str) -> AmbiguousFileError:
    """The question to ask where several columns fit one role."""
    question = f"Columns {listing([h.label for h in found])} could each be {what}. Which is it?"
    return AmbiguousFileError(question, "columns", [column_key(h, headings) for h in found], role)


def last_digit(values: Floats) -> float:
    """The step to which some values are rounded: 0.1 for `801.4` and `790`."""
    values = values[np.isfinite(values)][:SAMPLE_ROWS]
    steps = (10.0**-decimals for decimals in range(9))
    return next(
        (step for step in steps if np.allclose(values / step, (values / step).round(), rtol=0, atol=1e-4)), 1e-9
    )


def same_but_for_scale(grid: Grid, rows: Integers, first: int, second: int, names: Sequence[int]) -> bool:
    """Whether two columns differ, within their rounding, only by a factor for each lamp, which `names` tell apart."""
    one, other = (grid.numbers.either(grid.codes[rows, column]) for column in (first, second))
    lit = one > 0
    if not np.array_equal(lit, other > 0):
        return False
    one, other = one[lit], other[lit]
    _, firsts, lamp = np.unique(row_groups(grid, rows, names)[lit], return_index=True, return_inverse=True)
    ratio = one / other
    rounding = np.minimum(last_digit(one) / one + last_digit(other) / other, 0.01)
    return len(firsts) < len(lamp) and bool((np.abs(ratio / ratio[firsts][lamp] - 1) <= 1.1 * rounding + 1e-9).all())
