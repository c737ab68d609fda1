"""The cells of a table of flux readings, gathered into one piece for each batch."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lampcore.core.batches import Floats, Integers
from lampcore.readers.flux.columns import FluxColumns, kind_of
from lampcore.readers.flux.rows import is_summary_row, lamp_rows, marked_failed, strays
from lampcore.readers.grid.grid import Codes, Grid, fill_down
from lampcore.readers.grid.limits import check_readings
from lampcore.readers.language.decimal_mark import choose_decimal, not_a_number
from lampcore.readers.language.times import cell_times, choose_time_unit, with_thousands
from lampcore.readers.language.words import cell_word, meanings, says_failed, table, unit_of
from lampcore.readers.layout.batch_split import Rows, is_vague, numbered, paired, split_rows
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.headings import ABSOLUTE_UNITS, HOURS_PER, heading_of, time_unit_of
from lampcore.readers.layout.metadata import CONDITION_ROLES, Facts, identity
from lampcore.readers.layout.remarks import projected_rows
from lampcore.readers.options import DecimalMark, ReadOptions
from lampcore.readers.results import Log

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


def gather(block: Block, plan: FluxColumns, options: ReadOptions, log: Log) -> Gathered:
    """Read every flux cell of a table, with its lamp, its hour and its batch."""
    grid = block.grid
    rows, lamp, names = lamp_rows(block, plan, log)
    codes = np.column_stack([grid.codes[:, series.heading.column][rows] for series in plan.series])
    stated = _stated_unit(block, plan)
    times = grid.codes[rows, plan.hours.column] if plan.hours else np.empty(0, np.int32)
    in_hours = (options.time_unit or stated) in (None, "hours", "minutes", "seconds")
    mark, values = choose_decimal(
        grid, [codes] if in_hours else [codes, times], options, log, times if in_hours else None
    )
    state, marks = _states(block, codes, values, plan)
    hours, unit = _hours(block, plan, rows, lamp, values, stated, options, log)
    flux = _one_scale(grid, codes, values[codes])
    if plan.outcomes:
        state[marked_failed(grid, plan, rows, state == _EMPTY, flux > 0, hours, lamp, log)] = _FAILED
    state = _without_unread(block, plan, rows, state, hours, log)
    if (projected := projected_rows(block, plan, rows, hours[:, 0], log)).any():
        state[projected] = _EMPTY
    state[strays(grid, plan, rows, names, lamp, flux, log)] = _EMPTY
    check_readings(int(np.count_nonzero(state)))
    used = state.any(axis=1)
    if not used.any():
        return Gathered([], mark, unit)
    if not used.all():
        rows, lamp, state, marks = rows[used], lamp[used], state[used], marks[used]
        hours, flux = hours[used], flux[used]
    conditions = plan.hours and any(heading.role in CONDITION_ROLES or is_vague(heading) for heading in plan.details)
    hour = np.searchsorted(np.unique(hours[:, 0]), hours[:, 0]) if conditions else np.zeros(len(rows), np.int64)
    batch, facts = split_rows(Rows(grid, rows, lamp, hour, mark), plan.details, log)
    shared = block.facts | _quantity(block, plan, codes)
    cells = _Cells(grid, plan, rows, state, hours, flux, marks, mark)
    return Gathered(_pieces(cells, batch, [shared | own for own in facts], lamp, names), mark, unit)


def _stated_unit(block: Block, plan: FluxColumns) -> str | None:
    if plan.hours:
        return time_unit_of(f"{plan.hours.group} {plan.hours.text}", plan.hours.unit)
    columns = {s.heading.column for s in plan.series if s.hour and not s.hour[1]}
    plain = [h for h in block.header.headings if h.column in columns]
    corner = [h for h in block.header.headings if h.column < plan.series[0].heading.column]
    units = [time_unit_of(h.group, None) for h in plain] + [time_unit_of(h.text, h.unit) for h in corner]
    units += [time_unit_of(h.text.strip("0123456789_ "), None) for h in plain]
    return next(filter(None, units), None)


def _states(block: Block, codes: Codes, values: Floats, plan: FluxColumns) -> tuple[NDArray[np.int8], NDArray[np.int8]]:
    """What each flux cell holds, and whether its heading or its own unit calls it absolute or relative."""
    grid = block.grid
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
    titled = _titled_kind(block)
    marks = np.broadcast_to(np.array([_MARKS[series.kind or titled] for series in plan.series], np.int8), codes.shape)
    if unit.any():
        own = unit_marks[grid.numbers.unit[codes]]
        marks = np.where(own > 0, own, marks)
    return state[codes], marks


def _titled_kind(block: Block) -> str | None:
    """What the unit in a title, such as `Flux (lm)`, promises for the columns that have none of their own."""
    for title in block.titles[-1:]:
        kind = kind_of(title)
        if (kind == "relative" and "%" in title) or (kind == "absolute" and heading_of(title).role == "flux"):
            return kind
    return None


def _one_scale(grid: Grid, codes: Codes, flux: Floats) -> Floats:
    """Cells typed as `98 %` become fractions beside cells that a spreadsheet formats so, which hold fractions."""
    if "%" not in grid.numbers.units:
        return flux
    signed = grid.numbers.unit[codes] == grid.numbers.units.index("%")
    bare = flux[~signed & (flux > 0)]
    return np.where(signed, flux / 100, flux) if len(bare) and np.median(bare) < 2 else flux


def _hours(
    block: Block,
    plan: FluxColumns,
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
    if options.decimal is None and (options.time_unit or stated) in (None, "hours"):
        values = with_thousands(grid, codes, values, log)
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
    block: Block, plan: FluxColumns, rows: Integers, state: NDArray[np.int8], hours: Floats, log: Log
) -> NDArray[np.int8]:
    """Empty the cells of rows that are text or summaries, and list the rows that give no reading."""
    grid = block.grid
    errors = np.argwhere(state == _ERROR)
    if len(errors):
        cell = grid.quote(rows[errors[0, 0]], plan.series[errors[0, 1]].heading.column)
        log.warnings.append(f"Spreadsheet errors, such as {cell}, were read as readings not taken.")
        state[state == _ERROR] = _EMPTY
    if (state == _NUMBER).all() and not np.isnan(hours[:, 0]).any():
        return state
    measured = ((state == _NUMBER) | (state == _FAILED)).any(axis=1)
    timeless = np.isnan(hours[:, 0])
    worded = ~measured & (timeless | (plan.hours is None) & ((state == _BAD).sum(axis=1) > 1))
    timed = np.flatnonzero(~timeless)
    for at in np.flatnonzero(timeless & measured)[:5000]:
        if is_summary_row(grid, int(rows[at]), len(timed) > 0 and not timed[0] < at < timed[-1]):
            log.skip(grid, rows[at : at + 1], "A summary, not a reading")
            state[at] = _EMPTY
    log.skip(grid, rows[worded], "Text, not a reading")
    state[worded] = _EMPTY
    log.skip(grid, rows[~measured & ~worded & ~state.any(axis=1)], "No reading: not measured, or not yet")
    return state


def _quantity(block: Block, plan: FluxColumns, codes: Codes) -> Facts:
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
    plan: FluxColumns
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
    keys: dict[object, int] = {}
    column_batch = np.array([keys.setdefault(identity(entry.facts), len(keys)) for entry in series])
    batch = (row_batch[:, None] * len(keys) + column_batch if len(series) > 1 else row_batch).ravel()
    # Positions in the flattened table, batch by batch. A full table that is already in order needs no copying.
    at: Integers | slice = slice(None) if cells.state.all() else np.flatnonzero(cells.state)
    batch = numbered(batch[at])[0] if len(keys) > 1 else batch[at]
    if (batch[1:] < batch[:-1]).any():
        order = np.argsort(batch, kind="stable")
        at, batch = order if isinstance(at, slice) else at[order], batch[order]

    def flat(values: NDArray[Any]) -> NDArray[Any]:
        return np.broadcast_to(values, cells.state.shape).ravel()[at]

    bounds = np.searchsorted(batch, np.arange(batch[-1] + 2))
    lamp = row_lamp[:, None]
    if cells.plan.lamp is None:
        spellings: dict[str, int] = {}
        lamp = np.array([spellings.setdefault(entry.lamp, len(spellings)) for entry in series])
        names = list(spellings)
    lamp = flat(lamp)
    own_lamp, firsts = numbered(batch * len(names) + lamp if batch[-1] else lamp)
    lamp_bounds = np.searchsorted(firsts, bounds)
    if batch[-1]:
        own_lamp -= lamp_bounds[batch]
    own_names = np.array(names, object)[lamp[firsts]].tolist()
    hours, flux, marks, rows = flat(cells.hours), flat(cells.flux), flat(cells.marks), flat(cells.rows[:, None])
    bad = np.flatnonzero((flat(cells.state) == _BAD) | np.isnan(hours))[::-1]
    first_bad = dict(zip(batch[bad].tolist(), bad.tolist(), strict=True))

    def cell(position: int) -> tuple[int, int]:
        return divmod(position if isinstance(at, slice) else int(at[position]), len(series))

    pieces = []
    for number, (start, end) in enumerate(pairwise(bounds.tolist())):
        row, column = cell(start)
        facts = row_facts[row_batch[row]] | series[column].facts
        lamps = tuple(own_names[lamp_bounds[number] : lamp_bounds[number + 1]])
        refusal = cells.refusal(*cell(first_bad[number])) if number in first_bad else None
        part = slice(start, end)
        lamps = (facts["lamp"],) if lamps == ("",) and "lamp" in facts else lamps
        pieces.append(Piece(facts, lamps, own_lamp[part], hours[part], flux[part], marks[part], rows[part], refusal))
    return pieces
