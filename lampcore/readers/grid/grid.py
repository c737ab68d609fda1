"""A sheet as a rectangle of cells, in which a text that repeats is stored, and later parsed, only once."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lampcore.core.batches import Flags, Floats, Integers
from lampcore.readers.arrow import matching, string_array, taken
from lampcore.readers.language.numbers import Numbers, parse_numbers
from lampcore.readers.options import column_letter

Codes = NDArray[np.int32]

#: The code of an empty cell.
EMPTY = 0
_PIECE = 2**15
#: The text of a cell that holds a formula whose value the workbook does not store.
UNCALCULATED = "#UNCALCULATED!"


@dataclass(frozen=True, eq=False)
class Grid:
    """`codes[row, column]` indexes `texts`, a pyarrow array of trimmed strings. Both count from 0.

    Equal texts have equal codes, except in a long column of measurements that seldom repeat.
    `stored` is the value of each text in such a column, or that a workbook holds as a number, and NaN for the others.
    `lengths` is the number of cells on each line of a text file.
    """

    codes: Codes
    texts: Any
    stored: Floats
    sheet: str | None = None
    hidden: bool = False
    encoding: str | None = None
    separator: str | None = None
    lengths: Integers | None = None
    ends_mid_line: bool = False

    def __post_init__(self) -> None:
        # Nearly all work is done column by column.
        object.__setattr__(self, "codes", np.asfortranarray(self.codes))

    @cached_property
    def numbers(self) -> Numbers:
        """Each text read as a number, under both decimal marks."""
        return parse_numbers(self.texts, self.stored)

    @cached_property
    def filled_rows(self) -> Integers:
        """The rows that have any content."""
        return np.flatnonzero(self.codes.any(axis=1))

    def text(self, code: int | np.integer) -> str:
        """The text with this code."""
        return str(self.texts[int(code)].as_py())

    def strings(self, codes: Codes | Integers) -> list[str]:
        """The texts with these codes."""
        if len(codes) < 50:
            return [self.text(code) for code in codes]
        return list(taken(self.texts, codes).to_pylist())

    def row(self, row: int | np.integer) -> list[str]:
        """The texts of one row."""
        return self.strings(self.codes[row])

    def column(self, rows: Integers, column: int) -> Codes:
        """The codes of one column in some rows, which ascend. They are not copied if no row is left out."""
        if len(rows) and rows[-1] - rows[0] + 1 == len(rows):
            return self.codes[rows[0] : rows[-1] + 1, column]
        return self.codes[:, column].take(rows)

    def distinct(self, codes: Codes | Integers) -> Integers:
        """The codes that occur, in ascending order."""
        if codes.size * 20 < len(self.stored):
            return np.unique(codes).astype(np.int64)
        seen, flat = np.zeros(len(self.stored), np.bool_), codes.ravel("K")
        # Indexing widens the codes first, which is quicker in pieces that stay in the cache.
        for start in range(0, len(flat), _PIECE):
            seen[flat[start : start + _PIECE].astype(np.intp)] = True
        return np.flatnonzero(seen)

    def is_number(self, codes: Codes) -> Flags:
        """Which of these cells hold a number, with or without a unit."""
        return self.numbers.valid[codes]

    def matches(self, codes: Codes | Integers, pattern: str) -> Flags:
        """Which of these cells contain a match of an RE2 pattern."""
        return matching(taken(self.texts, codes), pattern)

    def place(self, row: int | np.integer, column: int | np.integer) -> str:
        """`row 12, column C`, as the user's spreadsheet shows it."""
        place = f"row {row + 1}, column {column_letter(int(column))}"
        if self.sheet:
            return f'{place} of sheet "{self.sheet}"'
        return place

    def quote(self, row: int | np.integer, column: int | np.integer, longest: int = 40) -> str:
        """`"abc" in row 12, column C`."""
        text = self.text(self.codes[row, column])
        return f'"{text if len(text) <= longest else text[:longest] + "…"}" in {self.place(row, column)}'


def pooled(rows: Sequence[Sequence[str]]) -> tuple[Codes, Any, Floats]:
    """The `codes`, `texts` and `stored` of a small grid of these rows, which may differ in length."""
    pool = {"": EMPTY}
    codes = np.zeros((len(rows), max(map(len, rows))), np.int32)
    for at, row in enumerate(rows):
        codes[at, : len(row)] = [pool.setdefault(text, len(pool)) for text in row]
    return codes, string_array(list(pool)), np.full(len(pool), np.nan)


def fill_down(codes: Codes) -> Codes:
    """Give each empty cell of a column the content of the last filled one above it."""
    if codes.all():
        return codes
    return codes[np.maximum.accumulate(np.where(codes != EMPTY, np.arange(len(codes)), 0))]
