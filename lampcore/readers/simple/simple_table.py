"""A plain table, a header and its rows, for readers of any kind of upload to build on."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.core.errors import InputError
from lampcore.core.formatting import listing
from lampcore.readers.grid.grid import Grid
from lampcore.readers.grid.sheets import open_source
from lampcore.readers.language.words import cell_word, compile_phrases, meanings, unit_of, words
from lampcore.readers.layout.decimal_mark import choose_decimal, not_a_number
from lampcore.readers.layout.header_rows import HEADER_SEARCH_ROWS, given_header, header_texts, plain_header
from lampcore.readers.layout.headings import Heading, column_key, headings_of, with_roles
from lampcore.readers.layout.integrity import check_rows
from lampcore.readers.options import AmbiguousFileError, ReadOptions
from lampcore.readers.remarks import Log, Noted, Remarks


@dataclass(frozen=True, eq=False)
class Table:
    """Columns are indexes into `headers`, and rows are indexes into the rows below the header that have content."""

    grid: Grid
    headings: tuple[Heading, ...]
    rows: Integers
    options: ReadOptions
    #: What was assumed in opening the file and finding the table.
    remarks: Remarks
    stem: str

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def headers(self) -> tuple[str, ...]:
        """Each column's heading as written; empty where it has none."""
        return tuple(heading.text for heading in self.headings)

    @property
    def row_numbers(self) -> list[int]:
        """Each row's number in the user's spreadsheet."""
        return [int(row) + 1 for row in self.rows]

    def find(self, role: str, synonyms: Sequence[str]) -> int | None:
        """The column that the user gave this role, or else whose heading is one of `synonyms`, or else contains one.

        Several columns that fit equally are a question.
        """
        free = [heading for heading in self.headings if not heading.chosen]
        phrases = compile_phrases({role: ",".join(synonyms)})
        exact = {words(synonym) for synonym in synonyms}
        found = (
            [h for h in self.headings if h.chosen and h.role == role]
            or [h for h in free if words(h.text) in exact]
            or [h for h in free if meanings(h.text, phrases)]
        )
        if len(found) > 1:
            question = f"Columns {listing([h.label for h in found])} could each be the {role}. Which is it?"
            raise AmbiguousFileError(question, "columns", [column_key(h, self.headings) for h in found], role)
        return found[0].column if found else None

    def texts(self, column: int) -> list[str]:
        """A column's cells as text."""
        return self.grid.strings(self.grid.codes[self.rows, column])

    def numbers(self, column: int, whole: bool = False, unit: str | None = None) -> Noted[Floats]:
        """A column's numbers as written (`5 %` is 5), with NaN for an empty cell.

        `whole` says that the quantity is never given to three decimals, so that `12.000` can only be thousands.
        A cell may repeat its column's unit, which is `unit` if the heading has none. Any other is refused.
        """
        grid, codes = self.grid, self.grid.codes[self.rows, column]
        groups = [codes]
        if grid.numbers.ambiguous(codes).any():
            groups = [cells for cells in grid.codes[self.rows].T if grid.is_number(cells[cells > 0]).all()] or groups
        (mark, parsed), remarks = choose_decimal(grid, groups, self.options, codes if whole else None)
        values = parsed[codes]
        for at in np.flatnonzero(np.isnan(values)):
            if cell_word(grid.text(codes[at])) != "missing":
                raise InputError(not_a_number(grid, self.rows[at], column, mark))
        self._check_units(column, self.headings[column].unit or unit)
        return Noted(values, remarks)

    def place(self, row: int, column: int) -> str:
        """`row 12, column C`, for a message."""
        return self.grid.place(self.rows[row], column)

    def _check_units(self, column: int, expected: str | None) -> None:
        numbers, heading = self.grid.numbers, self.headings[column]
        units = numbers.unit[self.grid.codes[self.rows, column]]
        for index in np.unique(units[units > 0]):
            text = numbers.units[index]
            kind = unit_of(text) or (words(text) if f" {words(text)} " in f" {words(heading.text)} " else None)
            expected = expected or kind
            if kind is None or kind != expected or (kind == "kelvin" and heading.role != "temperature"):
                cell = self.grid.quote(self.rows[np.argmax(units == index)], column)
                raise InputError(f"{cell} has a unit that its column does not. Put the unit in the heading instead.")


def read_table(data: bytes, filename: str, options: ReadOptions, synonyms: Mapping[str, Sequence[str]]) -> Table:
    """The file's table. `synonyms`, the words expected for each role, help to find its sheet and header row."""
    log = Log()
    source = log.take(open_source(data, filename, options))
    phrases = compile_phrases({role: ",".join(names) for role, names in synonyms.items()})
    scored = []
    for grid in source.grids:
        rows = grid.filled_rows[:HEADER_SEARCH_ROWS]
        known = [len({m for text in grid.row(row) for m in meanings(text, phrases)}) for row in rows]
        scored.append((max(known), grid, int(rows[np.argmax(known)]) if max(known) > 1 else plain_header(grid)))
    best = max(score for score, _, _ in scored)
    fitting = [(grid, row) for score, grid, row in scored if score == best and len(grid.filled_rows) > 1]
    if len(fitting) > 1:
        names = [grid.sheet or "" for grid, _ in fitting]
        raise AmbiguousFileError(f"Sheets {listing(names)} each have a table. Which is to be read?", "sheet", names)
    grid, row = fitting[0] if fitting else scored[0][1:]
    given = given_header(grid, options)
    row = row if given is None else given
    header_rows, texts = header_texts(grid, row)
    rows = grid.filled_rows[grid.filled_rows > max(header_rows, default=-1)]
    if row >= 0:
        # A header that is repeated further down is no row.
        rows = rows[(grid.codes[rows] != grid.codes[row]).any(axis=1)]
    if not len(rows):
        raise InputError("The file has no rows below its header. Choose a file with a table, or set the header row.")
    log.add(check_rows(grid, header_rows, rows))
    return Table(grid, tuple(with_roles(headings_of(texts), options)), rows, options, log.remarks(), source.stem)
