"""Columns of test conditions, such as the humidity or the minutes on, split a table's batches further."""

import re

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.core.errors import InputError
from lampcore.readers.grid.grid import Grid, fill_down
from lampcore.readers.language.words import cell_word, unit_of, words
from lampcore.readers.layout.batch_split import numbered, paired
from lampcore.readers.layout.headings import HOURS_PER, Heading
from lampcore.readers.layout.lifetime_headings import SWITCHED, plain_unit
from lampcore.readers.layout.metadata_statements import Facts
from lampcore.readers.options import DecimalMark
from lampcore.readers.remarks import Log, Noted

#: Values further apart than this share are different conditions. A measured value scatters by less.
_STEP = 0.03
_NAMES = {"on_minutes": "{:g} min on", "off_minutes": "{:g} min off"}


def split_by(
    grid: Grid, rows: Integers, heading: Heading, mark: DecimalMark, batch: Integers, facts: list[Facts]
) -> Noted[tuple[Integers, list[Facts]]]:
    """Each row's batch and each batch's details, once the rows that differ in this column are apart."""
    codes = fill_down(grid.codes[rows, heading.column])
    values = _values(grid, rows, heading, codes, mark)
    if np.isnan(values).any():
        distinct, index = np.unique(codes, return_inverse=True)
        group = np.unique([words(text) for text in grid.strings(distinct)], return_inverse=True)[1][index]
    else:
        distinct, index = np.unique(values, return_inverse=True)
        group = np.append(0, np.cumsum(np.diff(distinct) > _STEP * np.abs(distinct[1:])))[index]
    split, starts = numbered(paired(batch, group))
    log = Log()
    if len(starts) > max(len(facts), len(rows) / 2):
        log.warn(
            f"Column {heading.label} differs from lamp to lamp, so it was not taken for a condition of the test. "
            "Give it the role batch if it is one."
        )
        return log.noted((batch, facts))
    parts = np.bincount(batch[starts])
    result = []
    for at, start in enumerate(starts.tolist()):
        own, value = dict(facts[batch[start]]), float(np.median(values[split == at]))
        if heading.role in SWITCHED and value > 0:
            own[heading.role] = value
        if parts[batch[start]] > 1:
            name = _name(heading, grid.text(codes[start]), value)
            own["batch"] = f"{own['batch']} / {name}" if "batch" in own else name
        result.append(own)
    if len(starts) > len(facts):
        log.note(f"Column {heading.label} gives a condition of the test, so each of its values is a batch.")
    return log.noted((split, result))


def _values(grid: Grid, rows: Integers, heading: Heading, codes: np.ndarray, mark: DecimalMark) -> Floats:
    """The column's numbers, in minutes if it is of the regime. An empty cell there states nothing."""
    values = grid.numbers.either(codes, mark)
    if heading.role not in SWITCHED:
        return values
    for at in np.flatnonzero(~(values >= 0)):
        if cell_word(grid.text(codes[at])) != "missing":
            raise InputError(f"{grid.quote(rows[at], heading.column)} is not a number of minutes. Correct the cell.")
    units = [unit_of(text) or plain_unit(heading) or "minutes" for text in grid.numbers.units]
    minutes = np.array([60 * HOURS_PER.get(unit, np.nan) for unit in units])[grid.numbers.unit[codes]]
    return np.nan_to_num(np.round(values * minutes, 9))


def _name(heading: Heading, cell: str, value: float) -> str:
    if heading.role in _NAMES:
        return _NAMES[heading.role].format(value)
    if np.isnan(value) or re.search(r"[^\W\d_]", cell):
        return cell or f"No {heading.text}"
    return f"{heading.text} {value:.4g}"
