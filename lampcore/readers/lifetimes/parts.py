"""The cells of the tables of a test to failure, read into one part for each table and batch."""

import re
from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.core.errors import InputError
from lampcore.readers.grid.grid import Grid
from lampcore.readers.grid.limits import check_readings
from lampcore.readers.grid.sheets import Source
from lampcore.readers.language.numbers import read_texts
from lampcore.readers.language.words import unit_of
from lampcore.readers.layout.batch_split import Rows, split_rows
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.decimal_mark import choose_decimal, not_a_number
from lampcore.readers.layout.headings import HOURS_PER, Heading, describe_columns
from lampcore.readers.layout.integrity import check_rows
from lampcore.readers.layout.metadata import Facts
from lampcore.readers.lifetimes.columns import LifePlan, plan_lifetimes
from lampcore.readers.lifetimes.inspections import is_cumulative, per_row
from lampcore.readers.lifetimes.outcomes import outcomes
from lampcore.readers.lifetimes.rows import rows_of_lamps
from lampcore.readers.options import DecimalMark, ReadOptions
from lampcore.readers.remarks import NO_REMARKS, Log, Noted, Remarks, warning
from lampcore.readers.results import Understood

_STILL_RUNNING = r"^[>≥]=? ?[0-9]|[0-9] ?\+$"


@dataclass(frozen=True, eq=False)
class Part:
    """One batch's rows from one table."""

    facts: Facts
    unit: str
    are_means: bool
    lamps: tuple[str, ...]
    time: Floats
    failed: Floats
    count: Floats
    refusal: str | None


@dataclass(frozen=True, eq=False)
class LifeTables:
    """The parts of all tables in file order, and how the first table was read."""

    parts: tuple[Part, ...]
    understood: Understood


def read_parts(source: Source, blocks: tuple[Block, ...], options: ReadOptions) -> Noted[LifeTables]:
    """The lamps of every table. A file in which no table has any is refused."""
    log = Log()
    tables = [log.take(_read_table(block, options)) for block in blocks]
    parts = tuple(part for found in tables for part in found.parts)
    if not parts:
        raise InputError("The table has no cycles or hours yet. Fill in those that each lamp has reached.")
    return log.noted(LifeTables(parts, source.understood([block.grid for block in blocks], tables[0].understood)))


def _read_table(block: Block, options: ReadOptions) -> Noted[LifeTables]:
    """One table: first its columns, then the cells under each plan."""
    log = Log()
    log.add(check_rows(block.grid, block.header.rows, block.rows))
    check_readings(len(block.rows))
    parts: list[Part] = []
    roles: dict[int, str] = {}
    for plan in log.take(plan_lifetimes(block, options)):
        own, mark = log.take(_parts(block, plan, options))
        parts += own
        roles |= plan.roles()
    columns = describe_columns(block.header.headings, roles)
    understood = Understood(header_row=block.header.row_number, decimal=mark, columns=columns)
    return log.noted(LifeTables(tuple(parts), understood))


def _parts(block: Block, plan: LifePlan, options: ReadOptions) -> Noted[tuple[list[Part], DecimalMark]]:
    grid = block.grid
    log = Log()
    rows = log.take(rows_of_lamps(block, plan))
    codes = grid.codes[rows, plan.time.column]
    whole = plan.per_unit <= 1
    mark, values = log.take(choose_decimal(grid, [] if whole else [codes], options, codes if whole else None))
    if not len(rows):
        return log.noted(([], mark))
    time, running = _times(grid, codes, values, mark, plan)
    failed, count = log.take(_failures(grid, rows, plan, running, values))
    if not (plan.outcome or plan.count or plan.are_means or running.any()):
        log.add(_warn_of_stop(time))
    index = np.arange(len(rows))
    batch, facts = log.take(split_rows(Rows(grid, rows, index, index, mark), plan.details))
    if plan.are_means and not any(heading.role in ("batch", "product", "maker") for heading in plan.details):
        batch, facts = log.take(_one_each(grid, rows, plan, mark))
    names = grid.strings(grid.codes[rows, plan.lamp.column]) if plan.lamp else [""] * len(rows)
    names = [name or f"Row {row + 1}" for name, row in zip(names, rows.tolist(), strict=True)]
    order = np.argsort(batch, kind="stable")
    parts = []
    for own, at in zip(facts, np.split(order, np.cumsum(np.bincount(batch))[:-1]), strict=True):
        if plan.all_failed is not None:
            in_time = at[np.argsort(time[at], kind="stable")]
            count[in_time] = log.take(_tallied(grid, rows[in_time], plan, values))
        refusal = _refusal(grid, rows[at], plan, mark, time[at], failed[at], count[at])
        lamps = tuple(names[row] for row in at.tolist())
        part = Part(
            block.facts | own | plan.facts, plan.unit, plan.are_means, lamps, time[at], failed[at], count[at], refusal
        )
        parts.append(part)
    return log.noted((parts, mark))


def _warn_of_stop(time: Floats) -> Remarks:
    longest = np.fmax.reduce(time)
    tied = np.count_nonzero(time == longest)
    if tied > max(1, len(time) / 5):
        return warning(
            f"{tied:,} lamps share the highest count, as when a test is stopped. "
            f'If they had not failed, write ">{longest:.0f}" for them: the life is too short otherwise.'
        )
    return NO_REMARKS


def _counts(grid: Grid, rows: Integers, heading: Heading, values: Floats, empty: int) -> Floats:
    """A column of whole numbers of lamps; NaN for a cell that is none."""
    codes = grid.codes[rows, heading.column]
    count = np.where(codes == 0, empty, values[codes])
    return np.where((count < 0) | (count > 1e9) | (np.floor(count) != count), np.nan, count)


def _tallied(grid: Grid, rows: Integers, plan: LifePlan, values: Floats) -> Noted[Floats]:
    """The lamps that failed, or that left the test still running, at each of a batch's rows in order of time."""
    failures, running = (_counts(grid, rows, h, values, 0) if h else None for h in plan.tallies)
    cumulative = plan.tallies[0] is not None and is_cumulative(plan.tallies[0].text)
    log = Log()
    if running is None:
        log.warn('No column counts lamps that did not fail. Add one headed "running" if some still run.')
    failed, left_running = per_row(failures, running, cumulative)
    return log.noted(failed if plan.all_failed else left_running)


def _one_each(grid: Grid, rows: Integers, plan: LifePlan, mark: DecimalMark) -> Noted[tuple[Integers, list[Facts]]]:
    """Means with no batch column: every row is a batch."""
    first = np.zeros(1, np.int64)
    log = Log()
    facts = [
        log.take(split_rows(Rows(grid, rows[at : at + 1], first, first, mark), plan.details))[1][0]
        for at in range(len(rows))
    ]
    if len(rows) > 1 or plan.lamp:
        names = grid.strings(grid.codes[rows, plan.lamp.column]) if plan.lamp else [""] * len(rows)
        facts = [own | {"batch": name or f"Row {row + 1}"} for own, name, row in zip(facts, names, rows, strict=True)]
    return log.noted((np.arange(len(rows)), facts))


def _times(
    grid: Grid, codes: np.ndarray, values: Floats, mark: DecimalMark, plan: LifePlan
) -> tuple[Floats, np.ndarray]:
    """Cycles or hours, NaN where a cell is neither, and which are written as `>8000` or `8000+`."""
    units = [unit_of(text) for text in grid.numbers.units[1:]]
    per = [HOURS_PER.get(u or "", np.nan) if plan.unit == "hours" else 1.0 if u == "cycles" else np.nan for u in units]
    time = values[codes] * np.array([plan.per_unit, *per])[grid.numbers.unit[codes]]
    running = grid.matches(codes, _STILL_RUNNING)
    if running.any():
        bare = read_texts([re.sub(r"^[>≥]=? ?| ?\+$", "", text) for text in grid.strings(codes[running])])
        number = np.fmax(bare.point, bare.comma) if plan.per_unit <= 1 else bare.under(mark)
        time[running] = np.where(bare.unit == 0, number * plan.per_unit, np.nan)
    return time, running


def _failures(
    grid: Grid, rows: Integers, plan: LifePlan, running: np.ndarray, values: Floats
) -> Noted[tuple[Floats, Floats]]:
    """1 or 0 for each row's outcome, and its number of lamps; NaN for a cell that cannot be read."""
    count = _counts(grid, rows, plan.count, values, 1) if plan.count else np.ones(len(rows))
    if plan.all_failed is not None:
        return Noted((np.full(len(rows), float(plan.all_failed)), count))
    log = Log()
    if plan.outcome:
        failed = log.take(outcomes(grid, rows, plan.outcome))
        if plan.check:
            differing = rows[np.abs(log.take(outcomes(grid, rows, plan.check)) - failed) > 0]
            if len(differing):
                columns = f"{plan.outcome.label} and {plan.check.label}"
                raise InputError(f"Row {differing[0] + 1} says two things in {columns}. Correct one of them.")
        return log.noted((np.where(running, np.where(failed == 1, np.nan, 0), failed), count))
    if not plan.are_means and not running.any():
        log.warn('No column says which lamps failed, so all were taken as failed. Add "failed" if some still run.')
    return log.noted(((~running).astype(float), count))


def _refusal(grid: Grid, rows: Integers, plan: LifePlan, mark: DecimalMark, *columns: Floats) -> str | None:
    expected: list[tuple[Heading | None, str]] = [
        (plan.time, f"a number of {plan.unit}"),
        (plan.outcome, "1 or 0, yes or no, failed or running"),
        (plan.count, "a whole number of lamps"),
    ]
    for values, (heading, what) in zip(columns, expected, strict=True):
        if heading and np.isnan(values).any():
            return not_a_number(grid, rows[np.argmax(np.isnan(values))], heading.column, mark, what)
    return None
