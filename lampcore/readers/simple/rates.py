"""A file of decay rates fitted elsewhere: one row per lamp, with a column of rates per hour."""

import re
from dataclasses import dataclass

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Floats
from lampcore.core.errors import InputError
from lampcore.readers.language.words import unit_of, words
from lampcore.readers.layout.headings import heading_of
from lampcore.readers.options import NO_OPTIONS, ReadOptions
from lampcore.readers.remarks import Log
from lampcore.readers.simple.simple_table import read_table

_SYNONYMS = {
    "rate": ("rate_per_h", "decay rate", "degradation rate", "rate", "beta", "β", "alpha", "α"),
    "lamp": ("lamp", "unit", "sample", "id"),
}
#: A heading such as `rate (%/kh)` or `beta x 1e-6`, whose numbers are not plain rates per hour.
_OTHER_UNIT = re.compile(r"%|‰|ppm|percent|(?<![a-z])kh|10|1[ ,.]000|e-\d|year|annum|month|day|/\s*[yads]r?\b", re.I)
_OTHER_TIMES = {"kilohours", "days", "minutes", "seconds", "calendar", "cycles"}
#: A lamp with this rate per hour loses 30 % in 70 h.
_FASTEST_LIKELY = 0.005


@dataclass(frozen=True, eq=False)
class RatesFile:
    """Lamps without a name of their own are called after their row."""

    name: str
    lamps: tuple[str, ...]
    rate_per_h: Floats
    warnings: tuple[str, ...]


def has_rates(data: bytes, filename: str) -> bool:
    """Whether the file is a table with a column of rates."""
    try:
        return read_table(data, filename, NO_OPTIONS, _SYNONYMS).find("rate", _SYNONYMS["rate"]) is not None
    except InputError:
        return False


def read_rates(data: bytes, filename: str, options: ReadOptions = NO_OPTIONS) -> RatesFile:
    """Read the rates, each the beta of factor = exp(-beta * hours)."""
    table = read_table(data, filename, options, _SYNONYMS)
    column = table.find("rate", _SYNONYMS["rate"])
    if column is None:
        raise InputError('The table has no column for the rate. Add one headed "rate_per_h".')
    cells = [cell for cell in table.texts(column) if "%" in cell or "‰" in cell]
    units = {unit_of(word) for word in words(table.headers[column]).split() if len(word) > 1}
    if cells or units & _OTHER_TIMES or _OTHER_UNIT.search(table.headers[column]):
        raise InputError(
            f'The column "{table.headers[column]}" is not in plain rates per hour. Write 1.4 % per 1,000 h as 1.4e-5, '
            'under the heading "rate_per_h".'
        )
    log = Log()
    log.add(table.remarks)
    rate_per_h = log.take(table.numbers(column))
    too_fast = np.abs(rate_per_h) > _FASTEST_LIKELY
    if too_fast.any():
        row = int(too_fast.argmax())
        raise InputError(
            f"The rate in {table.place(row, column)}, {rate_per_h[row]:g}, is too large for a rate per hour. "
            "Write 1.4 % per 1,000 h as 1.4e-5."
        )
    named = table.find("lamp", _SYNONYMS["lamp"])
    names = table.texts(named) if named is not None and named != column else [""] * len(table)
    lamps = np.array([name or f"Row {row}" for name, row in zip(names, table.row_numbers, strict=True)], object)
    summary = np.array([bool({"mean", "summary"} & set(heading_of(name).meanings)) for name in names])
    given = ~np.isnan(rate_per_h) & ~summary
    if not given.all():
        log.warn(f"Left out, having no rate or not being a lamp: {formatting.listing(list(lamps[~given]))}.")
    return RatesFile(table.stem, tuple(lamps[given]), rate_per_h[given], log.remarks().once_each().warnings)
