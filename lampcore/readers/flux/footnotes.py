"""Numbers that carry a footnote mark, as in `759.2*`."""

from dataclasses import replace

import numpy as np

from lampcore.readers.arrow import string_array
from lampcore.readers.grid.grid import Grid
from lampcore.readers.grid.sheets import Source
from lampcore.readers.remarks import Log, Noted

_SIGNS = r"(?:[*†‡§]{1,3}|[¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜ]⁾?|⁽[¹²³⁴⁵⁶⁷⁸⁹]⁾|\(\*+\))"
_NUMBER = r"[-+]?[0-9][0-9., ]*%?"
#: Lamps are called `1a` and `2 (b)` too, so letters and digits mark only a number that has decimals or three digits.
_LONG_NUMBER = r"(?:[0-9][0-9., ]*[.,][0-9]+|[0-9]{3,})%?"
_MARKED = (
    rf"^(?:({_NUMBER}) ?{_SIGNS}|\*+ ?({_LONG_NUMBER})|({_LONG_NUMBER}) ?[(\[][1-9a-c][)\]]|([0-9]+[.,][0-9]+)[bc])$"
)


def without_footnote_marks(source: Source) -> Noted[Source]:
    """The file with such cells as plain numbers, and a warning that names the first of each sheet."""
    log = Log()
    return log.noted(replace(source, grids=tuple(log.take(_unmarked(grid)) for grid in source.grids)))


def _unmarked(grid: Grid) -> Noted[Grid]:
    import pyarrow as pa
    import pyarrow.compute as pc

    codes = np.flatnonzero(~grid.numbers.valid | (grid.numbers.unit > 0))
    codes = codes[grid.matches(codes, _MARKED)]
    places = np.argwhere(np.isin(grid.codes, codes)) if len(codes) else np.empty((0, 2), np.int64)
    if not len(places):
        return Noted(grid)
    plain = pc.utf8_trim_whitespace(pc.replace_substring_regex(string_array(grid.strings(codes)), _MARKED, r"\1\2\3\4"))
    texts = pa.concat_arrays([grid.texts, plain])
    recode = np.arange(len(grid.stored), dtype=np.int32)
    recode[codes] = pc.index_in(plain, value_set=texts).to_pylist()
    stored = np.append(grid.stored, np.full(len(codes), np.nan))
    more = f", as were {len(places) - 1:,} more" if len(places) > 1 else ""
    log = Log()
    log.warn(f"{grid.quote(*places[0])} was read without its footnote mark{more}.{_footnote(grid, places[0])}")
    return log.noted(replace(grid, codes=recode[grid.codes], texts=texts, stored=stored))


def _footnote(grid: Grid, place: np.ndarray) -> str:
    """The line below that begins with the same mark."""
    mark = grid.text(grid.codes[tuple(place)]).strip("0123456789.,%+- ")
    for row in grid.filled_rows[grid.filled_rows > place[0]][-20:]:
        line = " ".join(filter(None, grid.row(row)))
        if len(line) > len(mark) + 3 and line.startswith(mark):
            return f' The footnote says "{line[len(mark) :].strip(" :)")[:120]}".'
    return ""
