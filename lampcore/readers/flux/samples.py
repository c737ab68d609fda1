"""What the first rows of a column show about it."""

from collections.abc import Sequence

import numpy as np

from lampcore.core.batches import Integers
from lampcore.core.formatting import listing
from lampcore.readers.grid.grid import Codes, Grid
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
    return all(cell_word(text) in ("failed", "missing", "error") for text in others) and (
        bool(numbers.any()) or is_lamp_name(heading.text)
    )


def which_column(found: Sequence[Heading], headings: Sequence[Heading], role: str, what: str) -> AmbiguousFileError:
    """The question to ask where several columns fit one role."""
    question = f"Columns {listing([h.label for h in found])} could each be {what}. Which is it?"
    return AmbiguousFileError(question, "columns", [column_key(h, headings) for h in found], role)
