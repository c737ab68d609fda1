"""The cells of a table of flux readings, gathered into one piece for each batch."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from lampcore.batches import Flags, Floats, Integers
from lampcore.readers.blocks import Block
from lampcore.readers.decay_columns import Plan, time_unit_of
from lampcore.readers.decay_rows import lamp_rows, marked_failed, without_strays
from lampcore.readers.decimal_mark import choose_decimal, not_a_number
from lampcore.readers.facts import Facts, identity
from lampcore.readers.grid import Codes, Grid, fill_down
from lampcore.readers.headings import ABSOLUTE_UNITS, HOURS_PER
from lampcore.readers.limits import check_readings
from lampcore.readers.options import DecimalMark, ReadOptions
from lampcore.readers.results import Log
from lampcore.readers.splitting import Rows, numbered, paired, split_rows
from lampcore.readers.times import cell_times, choose_time_unit
from lampcore.readers.words import cell_word, meanings, says_failed, table, unit_of

#: What a reading's heading or cell says that it is.
UNMARKED, ABSOLUTE, RELATIVE = 0, 1, 2
_MARKS = {None: UNMARKED, "absolute": ABSOLUTE, "relative": RELATIVE}
_EMPTY, _NUMBER, _FAILED, _ERROR, _BAD = range(5)


@dataclass(frozen=True, eq=False)
class Piece:
    """One batch's readings from one table, with the flux as written. `refusal` names a cell that cannot be read."""

    facts: Facts
    lamps: tuple[str, ...]
    lamp: Integers
    hours: Floats
    flux: Floats
    marks: NDArray[np.int8]
    rows: Integers
    refusal: str | None = None


@dataclass(frozen=True, eq=False)
class Gathered:
    """A table's pieces, and how its numbers were read."""

    pieces: list[Piece]
    decimal: DecimalMark
    time_unit: str


def gather(block: Block, plan: Plan, options: ReadOptions, log: Log) -> Gathered:
    """Read every flux cell of a table, with its lamp, its hour and its batch."""
    grid = block.grid
    rows, lamp, names = lamp_rows(block, plan, log)
    codes = grid.codes[:, [series.heading.column for series in plan.series]][rows]
    stated = _stated_unit(block, plan)
    times = grid.codes[rows, plan.hours.column] if plan.hours else np.empty(0, np.int32)
    in_hours = (options.time_unit or stated) in (None, "hours", "minutes", "seconds")
    mark, values = choose_decimal(
        grid, [codes] if in_hours else [codes, times], options, log, times if in_hours else None
    )
    state, marks = _states(grid, codes, values, plan)
    hours, unit = _hours(block, plan, rows, lamp, values, stated, options, log)
    state[marked_failed(grid, plan, rows, state == _EMPTY, values[codes] > 0, hours, lamp, log)] = _FAILED
    state = _without_unread(block, plan, rows, state, hours, log)
    plan, state = without_strays(grid, plan, rows, names, lamp, values[codes], state, log)
    check_readings(int(np.count_nonzero(state)))
    used = state.any(axis=1)
    if not used.any():
        return Gathered([], mark, unit)
    if not used.all():
        rows, lamp, codes, state, marks, hours = (part[used] for part in (rows, lamp, codes, state, marks, hours))
    hour = np.unique(hours[:, 0], return_inverse=True)[1] if plan.hours and plan.details else np.zeros_like(lamp)
    batch, facts = split_rows(Rows(grid, rows, lamp, hour, mark), plan.details, log)
    flux = np.where(state == _NUMBER, values[codes], np.nan)
    shared = block.facts | _quantity(block, plan, codes)
    cells = _Cells(grid, plan, rows, state, hours, flux, marks, mark)
    return Gathered(_pieces(cells, batch, [shared | own for own in facts], lamp, names), mark, unit)


def _stated_unit(block: Block, plan: Plan) -> str | None:
    if plan.hours:
        return time_unit_of(f"{plan.hours.group} {plan.hours.text}", plan.hours.unit)
    plain = [s.heading for s in plan.series if s.hour and not s.hour[1]]
    corner = [h for h in block.header.headings if h.column < plan.series[0].heading.column]
    units = [time_unit_of(h.group, None) for h in plain] + [time_unit_of(h.text, h.unit) for h in corner]
    units += [time_unit_of(h.text.strip("0123456789_ "), None) for h in plain]
    return next(filter(None, units), None)


def _states(grid: Grid, codes: Codes, values: Floats, plan: Plan) -> tuple[NDArray[np.int8], NDArray[np.int8]]:
    """What each flux cell holds, and whether its heading or its own unit calls it absolute or relative."""
    used = grid.distinct(codes)
    units = [unit_of(text) for text in grid.numbers.units]
    unit_marks = np.array(
        [RELATIVE if u == "percent" else ABSOLUTE if u in ABSOLUTE_UNITS else UNMARKED for u in units], np.int8
    )
    unit = grid.numbers.unit[used]
    state = np.zeros(len(values), np.int8)
    state[used] = np.where(np.isnan(values[used]) | ((unit > 0) & (unit_marks[unit] == UNMARKED)), _BAD, _NUMBER)
    worded = used[~grid.numbers.valid[used]][:5000]
    for code, text in zip(worded, grid.strings(worded), strict=True):
        word = cell_word(text)
        state[code] = _FAILED if says_failed(text) else {"missing": _EMPTY, "error": _ERROR}.get(word or "", _BAD)
    marks = np.broadcast_to(np.array([_MARKS[series.kind] for series in plan.series], np.int8), codes.shape)
    if unit.any():
        own = unit_marks[grid.numbers.unit[codes]]
        marks = np.where(own > 0, own, marks)
    return state[codes], marks


def _hours(
    block: Block,
    plan: Plan,
    rows: Integers,
    lamp: Integers,
    values: Floats,
    stated: str | None,
    options: ReadOptions,
    log: Log,
) -> tuple[Floats, str]:
    """The hour of each flux cell, NaN where it has none, and the unit in which plain numbers were read."""
    grid, shape = block.grid, (len(rows), len(plan.series))
    if plan.hours is None:
        given = np.array([series.hour for series in plan.series], float)
        plain = given[:, 1] == 0
        unit = choose_time_unit(stated, given[plain, 0], "the header", options, log)
        return np.broadcast_to((given[:, 0] * np.where(plain, HOURS_PER[unit], 1)).round(6), shape), unit
    codes = grid.codes[rows, plan.hours.column]
    if plan.lamp and _once_a_round(codes, lamp):
        codes = fill_down(codes)
    numbers, own = cell_times(grid, codes, values)
    unit = choose_time_unit(stated, numbers, f"column {plan.hours.label}", options, log)
    hours = np.broadcast_to(np.where(np.isnan(own), numbers * HOURS_PER[unit], own).round(6)[codes][:, None], shape)
    initial = np.array([series.hour is not None for series in plan.series])
    return (np.where(initial, 0.0, hours) if initial.any() else hours), unit


def _once_a_round(codes: Codes, lamp: Integers) -> bool:
    """Whether the hour is written only on the first row of each round."""
    if codes.all() or not len(codes) or not codes[0] or np.count_nonzero(codes) > len(codes) / 2:
        return False
    return int(paired(lamp, np.cumsum(codes > 0)).max()) + 1 == len(codes)


def _without_unread(
    block: Block, plan: Plan, rows: Integers, state: NDArray[np.int8], hours: Floats, log: Log
) -> NDArray[np.int8]:
    """Empty the cells of rows that are text or summaries, and list the rows that give no reading."""
    from lampcore.readers.decay_rows import is_summary_row

    grid = block.grid
    errors = np.argwhere(state == _ERROR)
    if len(errors):
        cell = grid.quote(rows[errors[0, 0]], plan.series[errors[0, 1]].heading.column)
        log.warnings.append(f"Spreadsheet errors, such as {cell}, were read as readings not taken.")
        state[state == _ERROR] = _EMPTY
    measured = ((state == _NUMBER) | (state == _FAILED)).any(axis=1)
    timeless = np.isnan(hours[:, 0])
    worded = ~measured & (timeless | (plan.hours is None) & ((state == _BAD).sum(axis=1) > 1))
    for at in np.flatnonzero(timeless & measured)[:5000]:
        if is_summary_row(grid, int(rows[at])):
            log.skip(grid, rows[at : at + 1], "A summary, not a reading")
            state[at] = _EMPTY
    log.skip(grid, rows[worded], "Text, not a reading")
    state[worded] = _EMPTY
    log.skip(grid, rows[~measured & ~worded & ~state.any(axis=1)], "No reading: not measured, or not yet")
    return state


def _quantity(block: Block, plan: Plan, codes: Codes) -> Facts:
    grid = block.grid
    units = [series.heading.unit for series in plan.series]
    units += [unit_of(grid.numbers.units[unit]) for unit in grid.numbers.unit[codes[0]]]
    units = ["radiant" if unit == "watts" else unit for unit in units]
    texts = [f"{series.heading.text} {series.heading.group}" for series in plan.series[:50]]
    units += [kind for text in texts for kind in meanings(text, table("QUALITIES"))]
    found = next((unit for unit in units if unit in ("luminous", "radiant", "photon")), None)
    return {"quantity": found} if found else {}


@dataclass(frozen=True, eq=False)
class _Cells:
    """Arrays of rows x series."""

    grid: Grid
    plan: Plan
    rows: Integers
    state: NDArray[np.int8]
    hours: Floats
    flux: Floats
    marks: NDArray[np.int8]
    decimal: DecimalMark

    def refusal(self, row: int, series: int) -> str:
        """Why a cell cannot be read."""
        if self.plan.hours and np.isnan(self.hours[row, series]):
            return not_a_number(self.grid, self.rows[row], self.plan.hours.column, self.decimal, "burning hours")
        what = 'a flux reading, or the word "failed"'
        return not_a_number(self.grid, self.rows[row], self.plan.series[series].heading.column, self.decimal, what)


def _pieces(
    cells: _Cells, row_batch: Integers, row_facts: list[Facts], row_lamp: Integers, names: list[str]
) -> list[Piece]:
    series = cells.plan.series
    row, column = np.nonzero(cells.state)
    keys: dict[object, int] = {}
    column_batch = np.array([keys.setdefault(identity(entry.facts), len(keys)) for entry in series])
    batch, starts = numbered(row_batch[row] * len(keys) + column_batch[column])
    if len(starts) > 1 and (batch[1:] < batch[:-1]).any():
        order = np.argsort(batch, kind="stable")
        row, column, batch = row[order], column[order], batch[order]
    bounds = np.searchsorted(batch, np.arange(len(starts) + 1))
    if cells.plan.lamp is None:
        spellings: dict[str, int] = {}
        lamp = np.array([spellings.setdefault(entry.lamp, len(spellings)) for entry in series])[column]
        names = list(spellings)
    else:
        lamp = row_lamp[row]
    own_lamp, firsts = numbered(batch * len(names) + lamp)
    lamp_bounds = np.searchsorted(firsts, bounds)
    own_lamp -= lamp_bounds[batch]
    own_names = [names[at] for at in lamp[firsts].tolist()]
    hours, flux, marks, rows = (
        cells.hours[row, column],
        cells.flux[row, column],
        cells.marks[row, column],
        cells.rows[row],
    )
    bad: Flags = (cells.state[row, column] == _BAD) | np.isnan(hours)
    first_bad = dict(zip(batch[bad][::-1].tolist(), np.flatnonzero(bad)[::-1].tolist(), strict=True))
    pieces = []
    for at, (start, end) in enumerate(zip(bounds[:-1].tolist(), bounds[1:].tolist(), strict=True)):
        facts = row_facts[row_batch[row[start]]] | series[column[start]].facts
        lamps = tuple(own_names[lamp_bounds[at] : lamp_bounds[at + 1]])
        refusal = cells.refusal(row[first_bad[at]], column[first_bad[at]]) if at in first_bad else None
        part = slice(start, end)
        lamps = (facts["lamp"],) if lamps == ("",) and "lamp" in facts else lamps
        pieces.append(Piece(facts, lamps, own_lamp[part], hours[part], flux[part], marks[part], rows[part], refusal))
    return pieces
