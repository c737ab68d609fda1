"""Numbers that carry a footnote mark, as in `759.2*`."""

import re
from dataclasses import dataclass, replace

import numpy as np

from lampcore.readers.arrow import string_array, without_codes
from lampcore.readers.grid.grid import EMPTY, Grid
from lampcore.readers.grid.sheets import Source
from lampcore.readers.language.words import meanings, table
from lampcore.readers.remarks import Log, Noted

_SIGNS = r"(?:[*†‡§]{1,3}|[¹²³⁴⁵⁶⁷⁸⁹ᵃᵇᶜ]⁾?|⁽[¹²³⁴⁵⁶⁷⁸⁹]⁾|\(\*+\))"
_NUMBER = r"[-+]?[0-9][0-9., ]*%?"
#: Lamps are called `1a` and `2 (b)` too, so letters and digits mark only a number that has decimals or three digits.
_LONG_NUMBER = r"(?:[0-9][0-9., ]*[.,][0-9]+|[0-9]{3,})%?"
_MARKED_ROUND = r"[0-9] ?(?i:h|hrs?|hours|std)[*†‡]+$"
_MOST_ROUNDS = 50
_MARKED = (
    rf"^(?:({_NUMBER}) ?{_SIGNS}|\*+ ?({_LONG_NUMBER})|({_LONG_NUMBER}) ?[(\[][1-9a-c][)\]]|([0-9]+[.,][0-9]+)[bc])$"
)


@dataclass(frozen=True, eq=False)
class Footnote:
    """The line in a sheet's `row` that begins with a mark, and the row and column of each number that has the mark."""

    grid: Grid
    row: int
    text: str
    places: list[list[int]]


def without_footnote_marks(source: Source) -> Noted[tuple[Source, list[Footnote]]]:
    """The file with such cells as plain numbers, or empty if they are said not to be measured, and its footnotes."""
    log = Log()
    found = [log.take(_unmarked(_with_projected_rounds(grid))) for grid in source.grids]
    footnotes = [footnote for _, own in found for footnote in own]
    return log.noted((replace(source, grids=tuple(grid for grid, _ in found)), footnotes))


def _with_projected_rounds(grid: Grid) -> Grid:
    """A heading such as `5000 h*` is called projected, if its footnote says that it was not measured."""
    import pyarrow as pa

    codes = without_codes(grid.texts, np.flatnonzero(~grid.numbers.valid))
    for code in codes[grid.matches(codes, _MARKED_ROUND)][:_MOST_ROUNDS]:
        text, places = grid.text(code), np.argwhere(grid.codes == code)
        plain = text.rstrip("*†‡")
        if len(places) and meanings(_line(grid, text[len(plain) :], places[0, 0])[1], table("UNMEASURED")):
            grid = replace(
                grid,
                codes=np.where(grid.codes == code, np.int32(len(grid.stored)), grid.codes),
                texts=pa.concat_arrays([grid.texts, string_array([f"{plain} (projected)"])]),
                stored=np.append(grid.stored, np.nan),
            )
    return grid


def _unmarked(grid: Grid) -> Noted[tuple[Grid, list[Footnote]]]:
    import pyarrow as pa
    import pyarrow.compute as pc

    codes = without_codes(grid.texts, np.flatnonzero(~grid.numbers.valid | (grid.numbers.unit > 0)))
    codes = codes[grid.matches(codes, _MARKED)]
    places = np.argwhere(np.isin(grid.codes, codes)) if len(codes) else np.empty((0, 2), np.int64)
    if not len(places):
        return Noted((grid, []))
    marked = grid.strings(codes)
    plain = pc.utf8_trim_whitespace(pc.replace_substring_regex(string_array(marked), _MARKED, r"\1\2\3\4"))
    texts = pa.concat_arrays([grid.texts, plain])
    recode = np.arange(len(grid.stored), dtype=np.int32)
    recode[codes] = pc.index_in(plain, value_set=texts).to_pylist()
    marks = np.array([text.strip("0123456789.,%+- ") for text in marked])
    log = Log()
    lines, unmeasured = [], []
    for mark in dict.fromkeys(marks.tolist()):
        own = places[np.isin(grid.codes[tuple(places.T)], codes[marks == mark])]
        row, text = _line(grid, mark, own[0, 0]) if len(own) else (0, "")
        more = f", as were {len(own) - 1:,} more" if len(own) > 1 else ""
        says = f' The footnote says "{text[:120]}".' if text else ""
        if meanings(text, table("UNMEASURED")):
            recode[codes[marks == mark]] = EMPTY
            # A mark on a round's hour, or on a lamp's number, is of its whole row.
            unmeasured += [row for row, column in own.tolist() if not grid.codes[row, :column].any()]
            log.warn(f"{grid.quote(*own[0])} was left out as no reading{more}.{says}")
        elif len(own):
            log.warn(f"{grid.quote(*own[0])} was read without its footnote mark{more}.{says}")
            lines.append((row, text, own.tolist()))
    stored = np.append(grid.stored, np.full(len(codes), np.nan))
    cells = recode[grid.codes]
    cells[unmeasured] = EMPTY
    grid = replace(grid, codes=cells, texts=texts, stored=stored)
    return log.noted((grid, [Footnote(grid, *line) for line in lines if line[1]]))


def _line(grid: Grid, mark: str, first: int) -> tuple[int, str]:
    """The row and the words of the line that begins with a mark: below its `first` use, or else above it."""
    rows = grid.filled_rows
    for row in (*rows[rows > first][-20:], *rows[rows < first][:20]):
        # An unquoted "6,050 h" has been split in two.
        line = re.sub(r"(?<=\d)\n(?=\d{3}(?!\d))", ",", "\n".join(filter(None, grid.row(row)))).replace("\n", ", ")
        rest = line.removeprefix(mark)
        if rest != line and len(rest) > 3 and rest[0] != mark[-1] and not (mark.isalpha() and rest[0].isalpha()):
            return int(row), rest.strip(" :),=")
    return 0, ""
