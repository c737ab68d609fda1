"""The cells of a table of flux readings, gathered into one piece for each batch."""

from dataclasses import dataclass, replace
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from lampcore.core import formatting
from lampcore.core.batches import Floats, Integers, SeriesKind
from lampcore.core.errors import InputError
from lampcore.readers.flux.columns import FluxColumns
from lampcore.readers.flux.outcome_columns import EXCLUDED_VALUE, Count, fate_headed, said_under, tells_failure_hour
from lampcore.readers.flux.pieces import (
    ABSOLUTE,
    BAD,
    BLANK,
    ERROR,
    FAILED,
    LOSS,
    LOSS_FRACTION,
    MARK,
    NUMBER,
    RELATIVE,
    UNMARKED,
    Cells,
    Piece,
    cut_into_pieces,
)
from lampcore.readers.flux.projections import projected_rows
from lampcore.readers.flux.rows import LampRows, is_summary_row, lamp_rows, quantities_in_rows, strays, tells_fates
from lampcore.readers.flux.series import base_of, kind_of
from lampcore.readers.flux.tallies import tallies
from lampcore.readers.flux.times import cell_times, choose_time_unit, with_thousands
from lampcore.readers.grid.grid import UNCALCULATED, Codes, Grid, fill_down
from lampcore.readers.grid.limits import check_readings
from lampcore.readers.language.fates import statement
from lampcore.readers.language.vocabulary import FAILURE_MARKS
from lampcore.readers.language.words import cell_word, meanings, says_failed, table, unit_of
from lampcore.readers.layout.batch_split import Rows, is_vague, named, paired, split_rows
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.decimal_mark import choose_decimal
from lampcore.readers.layout.headings import ABSOLUTE_UNITS, HOURS_PER, heading_of, time_unit_of
from lampcore.readers.layout.metadata import CONDITION_ROLES, Facts
from lampcore.readers.layout.metadata_lines import states_level
from lampcore.readers.options import ZEROS, AmbiguousFileError, DecimalMark, ReadOptions, Zeros
from lampcore.readers.remarks import Log, Noted, Remarks, warning

_MARKS = {None: UNMARKED, "absolute": ABSOLUTE, "relative": RELATIVE, "loss": LOSS, "loss-fraction": LOSS_FRACTION}
_MOST_CURVE_ROWS = 50
_MOST_WORDED = 5000


@dataclass(frozen=True, eq=False)
class Gathered:
    """A table's pieces, and how its numbers were read."""

    pieces: tuple[Piece, ...]
    decimal: DecimalMark
    time_unit: str


def gather(block: Block, plan: FluxColumns, options: ReadOptions) -> Noted[Gathered]:
    """Read every flux cell of a table, with its lamp, its hour and its batch."""
    _check_base(block, plan)
    log = Log()
    lamps = log.take(lamp_rows(block, plan))
    cells = log.take(_read_cells(block, plan, lamps, options))
    cells = log.take(_with_marks(cells, options.marks))
    cells = _with_failures(cells)
    cells = log.take(_without_unread(cells))
    cells = log.take(_without_projections(block, cells))
    cells = cells.with_state(log.take(tallies(cells)), BLANK)
    cells = log.take(_without_strays(cells))
    check_readings(int(np.count_nonzero(cells.state)))
    pieces = log.take(_by_batch(cells))
    return log.noted(Gathered(pieces, cells.decimal, cells.time_unit))


def gather_beside(block: Block, plan: FluxColumns, options: ReadOptions) -> list[tuple[SeriesKind | Count, Piece]]:
    """A table's colour, power and counts: a piece for each quantity and batch, with the values in place of flux."""
    found = []
    for kind, own in _plans_beside(block, plan):
        lamps = lamp_rows(block, own, kind if own.series is plan.series else None).value
        cells = _read_cells(block, own, lamps, options).value
        numbers = np.isfinite(cells.flux) & ~np.isnan(cells.hours)
        cells = replace(cells, state=np.where(numbers, NUMBER, BLANK).astype(np.int8))
        found += [(kind, piece) for piece in _by_batch(cells).value]
    return found


def _check_base(block: Block, plan: FluxColumns) -> None:
    for text in (*(series.heading.text for series in plan.series if not series.heading.chosen), *block.titles[-1:]):
        if base_of(text) == "previous":
            raise InputError(
                f'"{text[:80]}" compares each reading with the one before. '
                "Give the flux itself, or its share of the initial flux."
            )


def _plans_beside(block: Block, plan: FluxColumns) -> list[tuple[SeriesKind | Count, FluxColumns]]:
    """A plan for each quantity that has columns of its own, or rows of its own in the flux columns."""
    kinds = dict.fromkeys(series.measures for series in plan.beside if series.measures)
    plans = [(kind, replace(plan, series=tuple(s for s in plan.beside if s.measures == kind))) for kind in kinds]
    if plan.quantity and plan.series:
        plans += [(kind, plan) for kind in quantities_in_rows(block, plan.quantity)]
    elif plan.lamp and plan.series and plan.hours is None and len(block.rows) <= _MOST_CURVE_ROWS:
        labelled = replace(plan, lamp=None, quantity=plan.lamp)
        plans += [(kind, labelled) for kind in quantities_in_rows(block, plan.lamp) if kind in get_args(Count)]
    return plans


def _read_cells(block: Block, plan: FluxColumns, lamps: LampRows, options: ReadOptions) -> Noted[Cells]:
    """Each cell as it is written, with its hour."""
    grid, rows = block.grid, lamps.rows
    codes = np.column_stack([grid.column(rows, series.heading.column) for series in plan.series])
    for heading in plan.excluded:
        if heading.text.casefold() == EXCLUDED_VALUE and not plan.series[0].measures:
            codes = np.where(codes > 0, codes, grid.codes[rows, heading.column][:, None])
    stated = _stated_unit(block, plan)
    times = grid.distinct(grid.column(rows, plan.hours.column)) if plan.hours else np.empty(0, np.int64)
    log = Log()
    if (options.time_unit or stated) in (None, "hours", "minutes", "seconds"):
        decimal, values = log.take(choose_decimal(grid, [codes], options, whole=times))
    else:
        decimal, values = log.take(choose_decimal(grid, [codes, times], options))
    state, marks = _states(block, codes, values, plan)
    hours, time_unit = log.take(_hours(grid, plan, lamps, times, values, stated, options))
    flux = _one_scale(grid, codes, values[codes])
    facts = block.facts | _quantity(block, plan, codes)
    return log.noted(Cells(grid, plan, lamps, state, hours, flux, marks, facts, decimal, time_unit))


def _with_marks(cells: Cells, meaning: Zeros | None) -> Noted[Cells]:
    """An `x` or an `F` becomes a failure or no reading, as the user says."""
    marked = cells.state == MARK
    if not marked.any():
        return Noted(cells)
    timed = marked & ~np.isnan(cells.hours)
    cells = cells.with_state(marked, BLANK)
    if not timed.any():
        return Noted(cells)
    row, series = np.argwhere(timed)[0]
    cell = cells.grid.quote(cells.lamps.rows[row], cells.plan.series[series].heading.column)
    if meaning is None:
        raise AmbiguousFileError(
            f"Does {cell} mean that the lamp had failed, or that it was not measured?", "marks", ZEROS
        )
    log = Log()
    log.note(f"Marks such as {cell} were read as {'failures' if meaning == 'failed' else 'readings not taken'}.")
    return log.noted(cells.with_state(timed, FAILED if meaning == "failed" else BLANK))


def _with_failures(cells: Cells) -> Cells:
    """In a table with a row for each reading, an empty cell is a failure where its row's status or remark says so."""
    plan, grid = cells.plan, cells.grid
    if not plan.outcomes or plan.lamp is None:
        return cells
    marked = np.zeros(len(cells.state), np.bool_)
    for heading in plan.outcomes:
        index, texts = named(grid, grid.codes[cells.lamps.rows, heading.column])
        says = [said_under(heading, text) if text else None for text in texts]
        failed = [
            says_failed(text) or (said is not None and said.fate == "failed")
            for text, said in zip(texts, says, strict=True)
        ]
        if plan.hours is None or not tells_failure_hour(heading):
            marked |= np.array(failed, np.bool_)[index]
    blank = (cells.state == BLANK) & ~np.isnan(cells.hours)
    if plan.hours:
        return cells.with_state(marked[:, None] & blank, FAILED)
    # A lamp that never lit has no reading to which its failure could be tied.
    never_read = marked & blank.all(axis=1)
    return cells.with_state(never_read[:, None] & (cells.hours == cells.hours[:1].min(initial=np.inf)), FAILED)


def _without_unread(cells: Cells) -> Noted[Cells]:
    """Empty the cells of rows that are text or summaries, and list the rows that give no reading."""
    grid, plan, rows, hours = cells.grid, cells.plan, cells.lamps.rows, cells.hours
    if (cells.state == NUMBER).all() and not np.isnan(hours[:, 0]).any():
        return Noted(cells)
    state = cells.state.copy()
    errors = np.argwhere(state == ERROR)
    log = Log()
    if len(errors):
        log.add(_errors_named(cells, errors))
        state[state == ERROR] = BLANK
    measured = ((state == NUMBER) | (state == FAILED)).any(axis=1)
    timeless = np.isnan(hours[:, 0])
    worded = ~measured & (timeless | (plan.hours is None) & ((state == BAD).sum(axis=1) > 1))
    timed = np.flatnonzero(~timeless)
    for at in np.flatnonzero(timeless & measured)[:_MOST_WORDED]:
        if tells_fates(grid, int(rows[at])):
            state[at] = BLANK
        elif is_summary_row(grid, int(rows[at]), len(timed) > 0 and not timed[0] < at < timed[-1]):
            log.skip(grid.sheet, rows[at : at + 1], "A summary, not a reading")
            state[at] = BLANK
    log.skip(grid.sheet, rows[worded], "Text, not a reading")
    state[worded] = BLANK
    log.skip(grid.sheet, rows[~measured & ~worded & ~state.any(axis=1)], "No reading: not measured, or not yet")
    return log.noted(replace(cells, state=state))


def _errors_named(cells: Cells, errors: Integers) -> Remarks:
    """A warning of spreadsheet errors. Formulas with no stored value are refused, since they stand for readings."""
    grid = cells.grid
    rows, columns = (
        cells.lamps.rows[errors[:, 0]],
        np.array([s.heading.column for s in cells.plan.series])[errors[:, 1]],
    )
    formulas = np.flatnonzero(grid.matches(grid.codes[rows, columns], f"^{UNCALCULATED}$"))
    formulas = formulas[~np.isnan(cells.hours[errors[formulas, 0], errors[formulas, 1]])]
    if len(formulas):
        first = formulas[0]
        hour = formatting.hours(cells.hours[errors[first, 0], errors[first, 1]])
        raise InputError(
            f"Formulas with no stored value stand for {formatting.count(len(formulas), 'reading')}, the first at "
            f"{hour} in {grid.place(rows[first], columns[first])}. "
            "Open the file in a spreadsheet program and save it again."
        )
    return warning(f"Spreadsheet errors, such as {grid.quote(rows[0], columns[0])}, were read as readings not taken.")


def _without_projections(block: Block, cells: Cells) -> Noted[Cells]:
    projected, remarks = projected_rows(block, cells.plan, cells.lamps.rows, cells.hours[:, 0])
    return Noted(cells.with_state(projected, BLANK), remarks)


def _without_strays(cells: Cells) -> Noted[Cells]:
    stray, remarks = strays(cells.grid, cells.plan, cells.lamps, cells.flux, cells.state > BLANK)
    return Noted(cells.with_state(stray, BLANK), remarks)


def _by_batch(cells: Cells) -> Noted[tuple[Piece, ...]]:
    """The rows that have readings, split by their batches' names and conditions."""
    used = np.asarray(cells.state.any(axis=1))
    if not used.any():
        return Noted(())
    cells = cells.only_rows(used)
    plan, lamps, hours = cells.plan, cells.lamps, cells.hours[:, 0]
    if plan.hours and any(heading.role in CONDITION_ROLES or is_vague(heading) for heading in plan.details):
        hour = np.searchsorted(np.unique(hours), hours)
    else:
        hour = np.zeros(len(hours), np.int64)
    reasons = [*plan.excluded, *(heading for heading in plan.outcomes if fate_headed(heading.text) == "withdrawn")]
    rows = Rows(cells.grid, lamps.rows, lamps.lamp, hour, cells.decimal, frozenset(h.column for h in reasons))
    (batch, facts), remarks = split_rows(rows, plan.details)
    return Noted(cut_into_pieces(cells, batch, facts), remarks)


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
    units = [unit_of(text) for text in grid.numbers.units]
    unit_marks = np.array(
        [RELATIVE if u == "percent" else ABSOLUTE if u in ABSOLUTE_UNITS else UNMARKED for u in units], np.int8
    )
    of_code = np.where(np.isnan(values), np.int8(BAD), np.int8(NUMBER))
    with_unit = np.flatnonzero(grid.numbers.unit > 0)
    of_code[with_unit[unit_marks[grid.numbers.unit[with_unit]] == UNMARKED]] = BAD
    state = of_code[codes]
    used = grid.distinct(codes[state == BAD])
    worded = used[~grid.numbers.valid[used]][:_MOST_WORDED]
    if len(worded):
        of_code[worded] = [_state_of_words(text) for text in grid.strings(worded)]
        state = of_code[codes]
    titled = _titled_kind(block)
    is_loss = titled is not None and titled.startswith("loss")
    kinds = [titled if is_loss and s.kind == "relative" else s.kind or titled for s in plan.series]
    marks = np.broadcast_to(np.array([_MARKS[kind] for kind in kinds], np.int8), codes.shape)
    if len(with_unit):
        own = unit_marks[grid.numbers.unit[codes]]
        marks = np.where((own > 0) & (marks < LOSS), own, marks)
    return state, marks


def _state_of_words(text: str) -> int:
    """A lamp that is said to be withdrawn has no reading. What is said of it is read with the other remarks."""
    if text in FAILURE_MARKS:
        return MARK
    said = statement(text)
    if said and said.fate in ("withdrawn", "removed"):
        return BLANK
    if says_failed(text) or (said and said.fate == "failed"):
        return FAILED
    return {"missing": BLANK, "error": ERROR}.get(cell_word(text) or "", BAD)


def _titled_kind(block: Block) -> str | None:
    """What the unit in a title, such as `Flux (lm)`, promises for the columns that have none of their own."""
    for title in (*block.header.corner, *block.titles[-1:], block.grid.sheet or ""):
        if (kind_of(title) or "").startswith("loss"):
            return kind_of(title)
    for title in block.titles[-1:]:
        kind = kind_of(title)
        is_flux = heading_of(title).role == "flux" or base_of(title) == "rated"
        if (kind == "relative" and "%" in title and not states_level([title])) or (kind == "absolute" and is_flux):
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
    grid: Grid,
    plan: FluxColumns,
    lamps: LampRows,
    times: Integers,
    values: Floats,
    stated: str | None,
    options: ReadOptions,
) -> Noted[tuple[Floats, str]]:
    """The hour of each flux cell, NaN where it has none, and the unit in which plain numbers were read.

    `times` are the codes that occur in the column of hours.
    """
    shape = (len(lamps.rows), len(plan.series))
    log = Log()
    if plan.hours is None:
        given = np.array([series.hour for series in plan.series], float)
        plain = given[:, 1] == 0
        unit = log.take(choose_time_unit(stated, given[plain, 0], "the header", options))
        return log.noted((np.broadcast_to((given[:, 0] * np.where(plain, HOURS_PER[unit], 1)).round(6), shape), unit))
    codes = grid.column(lamps.rows, plan.hours.column)
    if plan.lamp and _once_a_round(codes, lamps.lamp):
        codes = fill_down(codes)
    if options.decimal is None and (options.time_unit or stated) in (None, "hours"):
        values = log.take(with_thousands(grid, times, values))
    numbers, own = cell_times(grid, times, values)
    unit = log.take(choose_time_unit(stated, numbers, f"column {plan.hours.label}", options))
    of_code = np.full(times.max(initial=0) + 1, np.nan)
    of_code[times] = np.where(np.isnan(own), numbers * HOURS_PER[unit], own).round(6)
    hours = np.broadcast_to(of_code[codes][:, None], shape)
    initial = np.array([series.hour is not None for series in plan.series])
    if initial.any():
        hours = np.where(initial, 0.0, hours)
    return log.noted((hours, unit))


def _once_a_round(codes: Codes, lamp: Integers) -> bool:
    """Whether the hour is written only on the first row of each round."""
    if codes.all() or not len(codes) or not codes[0] or np.count_nonzero(codes) > len(codes) / 2:
        return False
    return int(paired(lamp, np.cumsum(codes > 0)).max()) + 1 == len(codes)


def _quantity(block: Block, plan: FluxColumns, codes: Codes) -> Facts:
    grid = block.grid
    units = [series.heading.unit for series in plan.series]
    units += [unit_of(grid.numbers.units[unit]) for unit in grid.numbers.unit[codes[:1].ravel()]]
    units = ["radiant" if unit == "watts" else unit for unit in units]
    texts = [f"{series.heading.text} {series.heading.group}" for series in plan.series[:50]]
    units += [kind for text in texts for kind in meanings(text, table("QUALITIES"))]
    found = next((unit for unit in units if unit in ("luminous", "radiant", "photon")), None)
    return {"quantity": found} if found else {}
