"""The cells of the tables of a test to failure, read into one part for each table and batch."""

import re
from dataclasses import dataclass, replace

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.core.errors import InputError
from lampcore.features.switching.doubts import NO_STATUS
from lampcore.readers.grid.grid import Grid
from lampcore.readers.grid.limits import check_readings
from lampcore.readers.grid.sheets import Source
from lampcore.readers.language.lifetime_words import said
from lampcore.readers.layout.batch_split import Rows, split_rows
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.decimal_mark import choose_decimal, not_a_number
from lampcore.readers.layout.headings import Heading, describe_columns
from lampcore.readers.layout.integrity import check_rows
from lampcore.readers.layout.lifetime_headings import is_cumulative
from lampcore.readers.layout.metadata import NAME_ROLES
from lampcore.readers.layout.metadata_statements import Facts
from lampcore.readers.lifetimes.columns import plan_lifetimes
from lampcore.readers.lifetimes.conditions import split_by
from lampcore.readers.lifetimes.header import NO_TIMES_YET
from lampcore.readers.lifetimes.inspections import are_looks, look_before, per_row
from lampcore.readers.lifetimes.lines import lamps_stated, without_remarks
from lampcore.readers.lifetimes.marks import doubtful_marks
from lampcore.readers.lifetimes.outcomes import check_convention, outcomes
from lampcore.readers.lifetimes.plan import LifePlan
from lampcore.readers.lifetimes.rows import rows_of_lamps
from lampcore.readers.lifetimes.slips import check_heading, extra_digit
from lampcore.readers.lifetimes.spans import Spans, read_spans
from lampcore.readers.options import DecimalMark, ReadOptions
from lampcore.readers.remarks import NO_REMARKS, Log, Noted, Remarks, warning
from lampcore.readers.results import Understood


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
    last_seen: Floats
    refusal: str | None
    #: Whether its table counts failures and says nothing of the other lamps.
    failures_only: bool = False
    #: The hours that each row's lamps burnt in their cycles, with the label of that column.
    burnt: tuple[Floats, str] | None = None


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
        raise InputError(NO_TIMES_YET)
    return log.noted(LifeTables(parts, source.understood([block.grid for block in blocks], tables[0].understood)))


def _read_table(block: Block, options: ReadOptions) -> Noted[LifeTables]:
    """One table: first its columns, then the cells under each plan."""
    block = without_remarks(block)
    log = Log()
    log.add(check_rows(block.grid, block.header.rows, block.rows))
    check_readings(len(block.rows))
    parts: list[Part] = []
    roles: dict[int, str] = {}
    for plan in log.take(plan_lifetimes(block, options)):
        check_heading(plan)
        own, mark = log.take(_parts(block, plan, options))
        parts += own
        roles |= plan.roles()
    stated = lamps_stated(block)
    # A number that fits its table says nothing of the batch, which may go on in another.
    if stated and (stated != sum(part.count.sum() for part in parts) or any(part.failures_only for part in parts)):
        parts = [replace(part, facts={"units_tested": stated} | part.facts) for part in parts]
    columns = describe_columns(block.header.headings, roles)
    understood = Understood(header_row=block.header.row_number, decimal=mark, columns=columns)
    return log.noted(LifeTables(tuple(parts), understood))


def _parts(block: Block, plan: LifePlan, options: ReadOptions) -> Noted[tuple[list[Part], DecimalMark]]:
    grid = block.grid
    log = Log()
    rows, unrecorded = log.take(rows_of_lamps(block, plan))
    codes = np.concatenate([grid.codes[rows, heading.column] for heading in (plan.time, plan.last_seen) if heading])
    whole = plan.per_unit <= 1
    mark, values = log.take(choose_decimal(grid, [] if whole else [codes], options, codes if whole else None))
    if not len(rows):
        return log.noted(([], mark))
    spans = log.take(read_spans(grid, rows, plan, values, mark))
    # A lamp with nothing recorded is kept as one that is running at zero.
    time, last_seen = np.where(unrecorded, 0, spans.time), spans.last_seen
    failed = np.zeros(len(rows))
    failed[~unrecorded] = log.take(_failures(grid, rows[~unrecorded], plan, spans.where(~unrecorded), options))
    count = _counts(grid, rows, plan.count, values, 1) if plan.count else np.ones(len(rows))
    if not (plan.outcome or plan.count or plan.are_means or plan.last_seen or (spans.running | spans.found).any()):
        log.add(_warn_of_stop(time[~unrecorded]))
    facts, groups = log.take(_batches(grid, rows, plan, mark))
    if plan.outcome:
        recorded = [at[~unrecorded[at]] for at in groups]
        log.add(check_convention(grid, rows, plan.outcome, [(time[at], failed[at]) for at in recorded], options))
    names = _names(grid, rows, plan)
    marked = doubtful_marks(block, rows, plan, names, time, failed)
    failures_only = plan.all_failed is not None and plan.tallies[1] is None and not spans.running.any()
    parts = []
    for own, at in zip(facts, groups, strict=True):
        if plan.all_failed is not None:
            in_time = at[np.lexsort((spans.running[at], time[at]))]
            count[in_time], before = log.take(_tallied(grid, rows[in_time], time[in_time], plan, values))
            last_seen[in_time] = np.where(np.isnan(last_seen[in_time]), before, last_seen[in_time])
        part = Part(
            block.facts | own | plan.facts,
            plan.unit,
            plan.are_means,
            tuple(names[row] for row in at.tolist()),
            time[at],
            failed[at],
            count[at],
            np.where((failed[at] == 1) & (last_seen[at] < time[at]), last_seen[at], np.nan),
            _refusal(grid, rows[at], plan, mark, time[at], failed[at], count[at])
            or extra_digit(grid, rows[at], plan, time[at], failed[at])
            or next((marked[place] for place in at.tolist() if place in marked), None),
            failures_only,
        )
        if plan.burnt:
            heading, per_unit = plan.burnt
            burnt_h = per_unit * grid.numbers.either(grid.codes[rows[at], heading.column], mark)
            part = replace(part, burnt=(np.where(unrecorded[at] & np.isnan(burnt_h), 0, burnt_h), heading.label))
        parts.append(part)
    inspected = any((~np.isnan(part.last_seen)).any() for part in parts)
    if plan.all_failed is None and not plan.last_seen and not inspected and said(plan.time.text, "inspection"):
        log.warn(
            f"Column {plan.time.label} seems to say when lamps were found failed, and was read as when they failed, "
            'which makes the life too long. Add a column "last seen working".'
        )
    return log.noted((parts, mark))


def _names(grid: Grid, rows: Integers, plan: LifePlan) -> list[str]:
    names = grid.strings(grid.codes[rows, plan.lamp.column]) if plan.lamp else [""] * len(rows)
    return [name or f"Row {row + 1}" for name, row in zip(names, rows.tolist(), strict=True)]


def _batches(
    grid: Grid, rows: Integers, plan: LifePlan, mark: DecimalMark
) -> Noted[tuple[list[Facts], list[Integers]]]:
    """Each batch's details, and its positions among the rows."""
    index = np.arange(len(rows))
    log = Log()
    batch, facts = log.take(split_rows(Rows(grid, rows, index, index, mark), plan.details))
    if plan.are_means and not any(heading.role in NAME_ROLES for heading in plan.details):
        batch, facts = log.take(_one_each(grid, rows, plan, mark))
    for heading in plan.conditions:
        batch, facts = log.take(split_by(grid, rows, heading, mark, batch, facts))
    return log.noted((facts, np.split(np.argsort(batch, kind="stable"), np.cumsum(np.bincount(batch))[:-1])))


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


def _tallied(grid: Grid, rows: Integers, time: Floats, plan: LifePlan, values: Floats) -> Noted[tuple[Floats, Floats]]:
    """The lamps that failed, or that left the test still running, at each of a batch's rows in order of time.

    With them comes the look before each row, or NaN if the rows are of the failures' own times.
    """
    of_failures, of_running = plan.tallies
    failures, running = (_counts(grid, rows, h, values, 0) if h else None for h in plan.tallies)
    cumulative = of_failures is not None and is_cumulative(of_failures.text)
    standing = of_running is not None and (of_failures is None or re.search(r"(?i)still|noch|remain", of_running.text))
    failed, left_running, totals = per_row(failures, running, cumulative, bool(standing))
    log = Log()
    before = np.full(len(rows), np.nan)
    if not plan.last_seen and (totals or said(plan.time.text, "inspection") or are_looks(time, failed, left_running)):
        log.note("Each row was read as an inspection, so its failures came at some time since the row before.")
        before = look_before(time)
    return log.noted((failed if plan.all_failed else left_running, before))


def _one_each(grid: Grid, rows: Integers, plan: LifePlan, mark: DecimalMark) -> Noted[tuple[Integers, list[Facts]]]:
    """Means with no batch column: every row is a batch."""
    first = np.zeros(1, np.int64)
    log = Log()
    facts = [
        log.take(split_rows(Rows(grid, rows[at : at + 1], first, first, mark), plan.details))[1][0]
        for at in range(len(rows))
    ]
    if len(rows) > 1 or plan.lamp:
        facts = [own | {"batch": name} for own, name in zip(facts, _names(grid, rows, plan), strict=True)]
    return log.noted((np.arange(len(rows)), facts))


def _failures(grid: Grid, rows: Integers, plan: LifePlan, spans: Spans, options: ReadOptions) -> Noted[Floats]:
    """1 or 0 for each row's outcome; NaN for a cell that cannot be read."""
    if plan.all_failed is not None:
        return Noted(np.where(spans.running, 0.0, float(plan.all_failed)))
    log = Log()
    if plan.outcome is None:
        if not (plan.are_means or "found" in plan.time.meanings or spans.running.any()):
            log.warn(NO_STATUS)
        return log.noted((~spans.running).astype(float))
    failed = log.take(outcomes(grid, rows, plan.outcome, options))
    if plan.check:
        differing = rows[np.abs(log.take(outcomes(grid, rows, plan.check, replace(options, ones=None))) - failed) > 0]
        if len(differing):
            columns = f"{plan.outcome.label} and {plan.check.label}"
            raise InputError(f"Row {differing[0] + 1} says two things in {columns}. Correct one of them.")
    contradicted = (spans.found & (failed == 0)) | (spans.running & (failed == 1))
    if contradicted.any():
        raise InputError(
            f"{grid.quote(rows[np.argmax(contradicted)], plan.outcome.column)} and column {plan.time.label} disagree "
            f"on whether the lamp failed. Correct one of them, or give column {plan.outcome.label} the role ignore."
        )
    return log.noted(np.where(spans.running, 0, failed))


def _refusal(grid: Grid, rows: Integers, plan: LifePlan, mark: DecimalMark, *columns: Floats) -> str | None:
    expected: list[tuple[Heading | None, str]] = [
        (plan.time, f"a number of {plan.unit}"),
        (plan.outcome, "1 or 0, yes or no, failed or running"),
        (
            plan.count,
            "a whole number of lamps" if plan.all_failed is None else "a number of lamps that the rows around it allow",
        ),
    ]
    for values, (heading, what) in zip(columns, expected, strict=True):
        if heading and np.isnan(values).any():
            return not_a_number(grid, rows[np.argmax(np.isnan(values))], heading.column, mark, what)
    return None
