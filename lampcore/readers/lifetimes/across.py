"""Sheets on which the lamps run across, or are ticked off at each look, set out anew with a row for each lamp."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from lampcore.core.batches import Flags, Integers
from lampcore.core.errors import InputError
from lampcore.readers.arrow import string_array
from lampcore.readers.grid.grid import Codes, Grid
from lampcore.readers.grid.sheets import Source
from lampcore.readers.language.lifetime_words import kind_of
from lampcore.readers.language.numbers import read_texts
from lampcore.readers.language.vocabulary import FAILURE_MARKS
from lampcore.readers.language.words import cell_word, unit_of
from lampcore.readers.layout.header_rows import HEADER_SEARCH_ROWS
from lampcore.readers.layout.lamp_names import is_lamp_name
from lampcore.readers.layout.lifetime_headings import TIMES, life_headings
from lampcore.readers.options import ReadOptions
from lampcore.readers.remarks import Log, Noted

#: A sheet with more cells than this is a list, not a rack's log.
_MOST_CELLS = 200_000
_MOST_WORDS = 2000
#: What a log of ticks may hold beside its lamps and its counter.
_BESIDE_TICKS = ("date", "note", "other", "number", "hours")


@dataclass(frozen=True, eq=False)
class _Turned(Grid):
    """From row `top` on, its columns are the sheet's `lines`. Messages still name the cells of the user's sheet."""

    top: int = 0
    lines: tuple[int, ...] = ()

    def place(self, row: int | np.integer, column: int | np.integer) -> str:
        if row < self.top or column >= len(self.lines):
            return super().place(row, column)
        return super().place(self.lines[column], row - self.top)


def with_lamps_down(source: Source, options: ReadOptions) -> Noted[Source]:
    """The file with a row for each lamp on every sheet. A user who gives the header's row is taken at their word."""
    log = Log()
    grids = []
    for grid in source.grids:
        small = options.header_row is None and grid.codes.size <= _MOST_CELLS
        ticked = _from_ticks(grid) if small else None
        turned = _turned(grid) if small and not ticked else None
        if ticked:
            log.note("Each lamp was taken to have failed between the last look that found it working and the next.")
        if turned:
            log.note("The lamps run across the sheet, so each column was read as one.")
        grids.append(ticked or turned or grid)
    return log.noted(replace(source, grids=tuple(grids)))


def _turned(grid: Grid) -> Grid | None:
    """For a table whose headings stand in its first column."""
    if len(grid.filled_rows) > HEADER_SEARCH_ROWS:
        return None
    first = int(np.argmax(grid.codes.any(axis=0)))
    cells = grid.codes[:, first + 1 :]
    wide = np.flatnonzero(np.count_nonzero(cells, axis=1) >= min(3, max(cells.shape[1], 2)))
    if not len(wide):
        return None
    beside = life_headings(grid.strings(cells[wide[0]][~grid.is_number(cells[wide[0]])]))
    if any(heading.role in TIMES for heading in beside):
        return None
    lines = grid.filled_rows[grid.filled_rows >= wide[0]]
    named = [heading.role is not None for heading in life_headings(grid.strings(grid.codes[lines, first]))]
    lines = lines[cells[lines].any(axis=1) | named]
    labels = grid.strings(grid.codes[lines, first])
    headings = life_headings(labels)
    timed = [at for at, heading in zip(lines, headings, strict=True) if heading.role in (*TIMES, "last_seen")]
    unknown = [heading for heading in headings if heading.role is None and heading.text]
    if not any(grid.is_number(cells[at]).sum() > 1 for at in timed) or len(unknown) > 1:
        return None
    if any(h.role == "flux" for h in headings) or any(is_lamp_name(text) and text[-1:].isdigit() for text in labels):
        return None
    kept: dict[str, Any] = {field.name: getattr(grid, field.name) for field in fields(Grid)}
    kept.update(codes=_under(grid.codes[: wide[0]], grid.codes[lines].T), lengths=None)
    return _Turned(**kept, top=int(wide[0]), lines=tuple(lines.tolist()))


def _from_ticks(grid: Grid) -> Grid | None:
    """For a table of words such as `ok` and `failed`, with the lamps along one edge and the looks along the other."""
    worded = np.flatnonzero(~grid.numbers.valid)
    if len(worded) > _MOST_WORDS:
        return None
    lit, dead, blank, crossed = (np.zeros(len(grid.stored), np.bool_) for _ in range(4))
    for code, text in zip(worded, grid.strings(worded), strict=True):
        lit[code], dead[code] = kind_of(text) == "running", kind_of(text) == "failed"
        blank[code], crossed[code] = cell_word(text) == "missing", text in FAILURE_MARKS
    if not dead.any():
        # Beside `ok` alone, a cross is no tick.
        dead = crossed
    ticks = np.flatnonzero((lit | dead)[grid.codes].any(axis=1))
    above = grid.filled_rows[grid.filled_rows < ticks[0]] if len(ticks) else ticks
    if not len(above) or not lit[grid.codes].any():
        return None
    top = int(above[-1])
    table = grid.codes[grid.filled_rows[grid.filled_rows >= top]][:, grid.codes[top:].any(axis=0)]
    for cells in (table, table.T):
        headings = life_headings(grid.strings(cells[0]))
        ticked = _mostly(cells[1:], lit | dead, blank) & (cells[0] > 0)
        lamps = [h.column for h in headings if ticked[h.column] and h.role in (None, "lamp", "number")]
        counters = [h for h in headings if grid.is_number(cells[1:, h.column]).all()]
        counter = next((h for role in ("cycles", "hours") for h in counters if h.role == role), None)
        if counter is None and cells is not table and [h.column for h in counters] == [0]:
            counter = counters[0]
        others = [h for h in headings if h is not counter and h.column not in lamps and cells[1:, h.column].any()]
        if counter and len(lamps) > 1 and all(h.role in _BESIDE_TICKS for h in others):
            odd = cells[1:, lamps][~(lit | dead | blank)[cells[1:, lamps]]]
            if len(odd):
                cell = grid.quote(*np.argwhere(grid.codes[top + 1 :] == odd[0])[0] + (top + 1, 0))
                raise InputError(f'{cell} does not say whether the lamp works. Write "ok" or "failed".')
            unit = f" ({counter.text})" if counter.role in TIMES else ""
            if unit_of(grid.numbers.units[grid.numbers.unit[cells[1, counter.column]]]) == "cycles":
                unit = " (cycles)"
            names = ["Lamp", f"Last seen working{unit}", f"Found failed{unit}"]
            rows = [
                _looks(grid, cells[0, at], cells[1:, counter.column], lit[cells[1:, at]], dead[cells[1:, at]])
                for at in lamps
            ]
            return _with_table(grid, top, names, np.array(rows, np.int32))
    return None


def _mostly(cells: Codes, tick: Flags, blank: Flags) -> Flags:
    """The columns in which most of the filled cells are ticks."""
    return np.asarray(2 * tick[cells].sum(axis=0) > (~blank[cells]).sum(axis=0))


def _looks(grid: Grid, name: int, counter: Codes, lit: Flags, dead: Flags) -> tuple[int, int, int]:
    """The codes of a lamp's name, of the last look that found it lit and of the first that found it dead."""
    order: Integers = np.argsort(np.fmax(grid.numbers.point, grid.numbers.comma)[counter], kind="stable")
    if grid.numbers.either(counter).tolist() == sorted(grid.numbers.either(counter).tolist()):
        order = np.arange(len(counter))
    seen, found = np.flatnonzero(lit[order]), np.flatnonzero(dead[order])
    if len(seen) and len(found) and seen[-1] > found[0]:
        raise InputError(
            f"Lamp {grid.text(name)} is out at {grid.text(counter[order[found[0]]])} but working at "
            f"{grid.text(counter[order[seen[-1]]])}. Correct one of them, or give a replacement a name of its own."
        )
    return name, counter[order[seen[-1]]] if len(seen) else 0, counter[order[found[0]]] if len(found) else 0


def _with_table(grid: Grid, top: int, headings: list[str], rows: Codes) -> Grid:
    import pyarrow as pa

    header = len(grid.stored) + np.arange(len(headings), dtype=np.int32)
    return replace(
        grid,
        codes=_under(grid.codes[:top], np.vstack([header, rows])),
        texts=pa.concat_arrays([grid.texts, string_array(headings)]),
        stored=np.append(grid.stored, read_texts(headings).point),
        lengths=None,
    )


def _under(above: Codes, table: Codes) -> Codes:
    width = max(above.shape[1], table.shape[1])
    return np.vstack([np.pad(part, ((0, 0), (0, width - part.shape[1]))) for part in (above, table)])
