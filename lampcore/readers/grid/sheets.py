"""Any file's bytes to its grids, with the user's choice of sheet and corrections applied."""

from dataclasses import dataclass, replace
from pathlib import PureWindowsPath

import numpy as np

from lampcore.core.errors import InputError
from lampcore.core.files import readable
from lampcore.core.formatting import listing
from lampcore.readers.arrow import string_array
from lampcore.readers.grid.delimited import read_delimited
from lampcore.readers.grid.grid import Grid
from lampcore.readers.grid.limits import check_file_size
from lampcore.readers.grid.pdf_tables import read_pdf
from lampcore.readers.grid.pdf_text import is_pdf
from lampcore.readers.grid.split_remarks import with_whole_remarks
from lampcore.readers.grid.workbook import is_workbook, read_workbook
from lampcore.readers.language.numbers import read_texts
from lampcore.readers.options import NO_OPTIONS, Correction, ReadOptions, column_index, column_letter
from lampcore.readers.remarks import Log, Noted
from lampcore.readers.results import Preview, Understood


@dataclass(frozen=True, eq=False)
class Source:
    """An opened file: its name without folder or extension, the grids to read, and the names of all its sheets."""

    stem: str
    grids: tuple[Grid, ...]
    sheets: tuple[str, ...]

    def understood(self, used: list[Grid], table: Understood) -> Understood:
        """What was understood of a table, with what is known of the file."""
        names = tuple(dict.fromkeys(grid.sheet for grid in used if grid.sheet))
        return replace(
            table, encoding=used[0].encoding, separator=used[0].separator, sheets=self.sheets, sheets_used=names
        )


def open_source(data: bytes, filename: str, options: ReadOptions) -> Noted[Source]:
    """The grids that have content and are either chosen or visible."""
    log = Log()
    grids = log.take(_all_grids(data, options))
    sheets = tuple(grid.sheet for grid in grids if grid.sheet)
    if options.sheet is not None and sheets:
        grids = [_named(grids, options.sheet)]
    else:
        log.note(*(f'The hidden sheet "{grid.sheet}" was not read.' for grid in grids if grid.hidden))
        grids = [grid for grid in grids if not grid.hidden]
    grids = [grid for grid in grids if len(grid.filled_rows)]
    if not grids:
        raise InputError("The file is empty. Choose a file that holds a table.")
    for correction in options.corrections:
        grids = log.take(_corrected(grids, correction))
    stem = PureWindowsPath(readable(filename)).stem or "Batch"
    return log.noted(Source(stem, tuple(map(with_whole_remarks, grids)), sheets))


def preview(data: bytes, filename: str, options: ReadOptions = NO_OPTIONS, rows: int = 200) -> tuple[Preview, ...]:
    """The first cells of every sheet as they stand in the file, whether or not a table is recognised in them."""
    return tuple(
        Preview(
            grid.sheet,
            tuple(column_letter(column) for column in range(min(grid.codes.shape[1], 100))),
            tuple(tuple(grid.strings(codes)) for codes in grid.codes[: min(rows, _height(grid)), :100]),
            _height(grid),
            grid.encoding,
            grid.separator,
        )
        for grid in _all_grids(data, options).value
    )


def _height(grid: Grid) -> int:
    return int(grid.filled_rows.max(initial=-1)) + 1


def _all_grids(data: bytes, options: ReadOptions) -> Noted[list[Grid]]:
    check_file_size(len(data))
    if is_workbook(data):
        return read_workbook(data)
    if is_pdf(data):
        return Noted(read_pdf(data))
    grid, remarks = read_delimited(data, options)
    return Noted([grid], remarks)


def _named(grids: list[Grid], name: str) -> Grid:
    for grid in grids:
        if (grid.sheet or "").strip().casefold() == name.strip().casefold():
            return grid
    names = listing([f'"{grid.sheet}"' for grid in grids])
    raise InputError(f'There is no sheet "{name}" to read. Choose among {names}.')


def _corrected(grids: list[Grid], correction: Correction) -> Noted[list[Grid]]:
    import pyarrow as pa

    row, column, text = correction.row - 1, column_index(correction.column), correction.text.strip()
    cell = f"{correction.column}{correction.row}"
    chosen = [_named(grids, correction.sheet)] if correction.sheet and grids[0].sheet else grids
    chosen = [grid for grid in chosen if 0 <= row < grid.codes.shape[0] and column < grid.codes.shape[1]]
    if not chosen:
        raise InputError(f"Cell {cell} lies outside the table, so it cannot be corrected. Check its row and column.")
    if len(chosen) > 1:
        raise InputError(f"Several sheets have a cell {cell}. Name the sheet too, as in {chosen[0].sheet}!{cell}.")
    grid = chosen[0]
    log = Log()
    log.note(f'{grid.quote(row, column)} was corrected to "{text}".')
    codes = grid.codes.copy()
    codes[row, column] = len(grid.stored) if text else 0
    # A correction that can only mean one number is that number, whichever decimal mark the file has.
    typed = read_texts([text])
    value = np.nan if typed.ambiguous(0) or typed.unit[0] else typed.either(0)
    texts = pa.concat_arrays([grid.texts, string_array([text])])
    fixed = replace(grid, codes=codes, texts=texts, stored=np.append(grid.stored, value))
    return log.noted([fixed if other is grid else other for other in grids])
