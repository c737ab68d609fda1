"""Remarks such as `Failed: 1, 2, 3`, typed into a CSV without quotes, joined again where their commas split them."""

import re
from dataclasses import replace

import numpy as np

from lampcore.readers.arrow import LETTERS, string_array
from lampcore.readers.grid.grid import EMPTY, Grid
from lampcore.readers.language.counted import LAMP_CODE, LAMPS_WORD, is_failed_label
from lampcore.readers.language.words import cell_word, fold, meanings, table

#: Remarks are looked for in this many rows at the top, and as many at the bottom.
_SEARCHED_ROWS = 300
_MOST_LAMPS = 100
#: A first cell with a label, a plural or several words, and a figure.
_LIKE_A_REMARK = rf"([:=]|[{LETTERS}]{{4}}[sn] | .* ).*[0-9]|[0-9].* [{LETTERS}]"


def with_whole_remarks(grid: Grid) -> Grid:
    """The grid in which each such remark is the one cell of its row, as it would be in quotes."""
    if grid.codes.shape[1] < 2:
        return grid
    rows = np.union1d(grid.filled_rows[:_SEARCHED_ROWS], grid.filled_rows[-_SEARCHED_ROWS:])
    rows = rows[grid.codes[rows, :2].all(axis=1) & ~grid.is_number(grid.codes[rows, 0])]
    lists = {row: _labelled_list(grid, row) for row in rows[grid.matches(grid.codes[rows, 0], "^[^0-9]+$")].tolist()}
    worded = ~grid.is_number(grid.codes[rows]).any(axis=1)
    rows = rows[worded | grid.matches(grid.codes[rows, 0], _LIKE_A_REMARK)]
    joined = {row: _joined([cell for cell in grid.row(row) if cell]) for row in rows.tolist()}
    remarks = {row: text for row, text in (*joined.items(), *lists.items()) if text and _tells_of_lamps(text)}
    return _with_lines(grid, remarks) if remarks else grid


def _joined(cells: list[str]) -> str | None:
    """The one text that the cells were, if they go on with a list of lamps or with the thousands of an hour."""
    line = re.sub(r"(\b\d{1,3})\n(?=\d{3} ?h)", r"\1,", "\n".join(cells))
    first, *rest = fold(line).split("\n")
    further = [re.match(rf"(?:and |und )?({LAMP_CODE})(?: |\.?$)", cell) for cell in rest]
    stems = {match[1].rstrip("0123456789") if match else None for match in further}
    if stems == {""}:
        # Bare numbers may as well be readings, so the first cell must have begun their list.
        is_list = re.search(rf"(?:[:=]|{LAMPS_WORD}) ?\d{{1,3}}$", first) is not None
    else:
        is_list = stems <= {code.rstrip("0123456789") for code in re.findall(rf"\b{LAMP_CODE}\b", first)} - {""}
    return line.replace("\n", ", ") if is_list else None


def _labelled_list(grid: Grid, row: int) -> str | None:
    """`Failed: 1, 2, 3` from a cell for the label and one for each lamp, unless the row may be one of a table."""
    label, *cells = grid.strings(np.trim_zeros(grid.codes[row, :_MOST_LAMPS], "b"))
    if len(cells) < 2 or not all(re.fullmatch("[1-9][0-9]?", cell) for cell in cells) or not is_failed_label(label):
        return None
    numbers = list(map(int, cells))
    at = int(np.searchsorted(grid.filled_rows, row))
    beside = grid.codes[np.setdiff1d(grid.filled_rows[max(at - 1, 0) : at + 2], row)]
    as_wide = (np.count_nonzero(beside, axis=1) == len(cells) + 1).any()
    among_numbers = (grid.is_number(beside).sum(axis=1) > 1).any()
    if numbers != sorted(set(numbers)) or as_wide or (among_numbers and not label.endswith(":")):
        return None
    return f"{label.rstrip(': ')}: {', '.join(cells)}"


def _tells_of_lamps(text: str) -> bool:
    return bool(set(meanings(text, table("FATES"))) - {"unrelated"}) or cell_word(text.partition(":")[0]) == "running"


def _with_lines(grid: Grid, lines: dict[int, str]) -> Grid:
    import pyarrow as pa

    rows = list(lines)
    codes = grid.codes.copy()
    codes[rows] = EMPTY
    codes[rows, 0] = len(grid.stored) + np.arange(len(rows))
    lengths = None if grid.lengths is None else grid.lengths.copy()
    if lengths is not None:
        lengths[rows] = 1
    texts = pa.concat_arrays([grid.texts, string_array(list(lines.values()))])
    return replace(grid, codes=codes, texts=texts, stored=np.append(grid.stored, [np.nan] * len(rows)), lengths=lengths)
