"""A file of cycles or hours to failure, or of batch means, to its batches."""

import re
from dataclasses import dataclass, replace
from functools import partial
from typing import cast

import numpy as np

from lampcore.core.batches import Floats, Integers, Lifetimes, RefusedBatch, SwitchingBatch, SwitchingDetails
from lampcore.core.errors import InputError
from lampcore.core.formatting import listing
from lampcore.readers.grid.grid import Grid
from lampcore.readers.grid.integrity import check_rows
from lampcore.readers.grid.limits import check_readings
from lampcore.readers.grid.sheets import Source, open_source
from lampcore.readers.language.decimal_mark import choose_decimal, not_a_number
from lampcore.readers.language.names import is_lamp_name, not_lamps, stems
from lampcore.readers.language.numbers import read_texts
from lampcore.readers.language.words import meanings, table, unit_of
from lampcore.readers.layout.batch_split import Rows, named, split_rows
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.find_tables import tables_in
from lampcore.readers.layout.headings import HOURS_PER, Heading, check_overrides, describe_columns
from lampcore.readers.layout.metadata import Facts, batch_names, identity
from lampcore.readers.lifetimes.columns import LifePlan, first_header, header_at, plan_lifetimes
from lampcore.readers.lifetimes.inspections import is_cumulative, per_row
from lampcore.readers.lifetimes.outcomes import outcomes
from lampcore.readers.options import NO_OPTIONS, ROLES, DecimalMark, ReadOptions
from lampcore.readers.results import LifetimesFile, Log, Understood

_DETAILS = {
    "declared_life": "declared_life_h", "preheated": "preheated", "product": "product", "maker": "maker",
    "watts": "watts",
}  # fmt: skip
_SUMMARIES = ("summary", "mean", "count", "failures", "life", "declared_life")
_STILL_RUNNING = r"^[>≥]=? ?[0-9]|[0-9] ?\+$"


@dataclass(frozen=True, eq=False)
class _Part:
    """One batch's rows from one table."""

    facts: Facts
    unit: str
    are_means: bool
    lamps: list[str]
    time: Floats
    failed: Floats
    count: Floats
    refusal: str | None


def read_lifetimes(data: bytes, filename: str, options: ReadOptions = NO_OPTIONS) -> LifetimesFile:
    """The batches of a test to failure, in file order. Zero and negative times are passed on as they are."""
    log = Log()
    return lifetimes_from(open_source(data, filename, options, log), options, log)


def lifetimes_from(source: Source, options: ReadOptions, log: Log) -> LifetimesFile:
    """As `read_lifetimes`, for a file that is already open."""
    blocks = tables_in(source, partial(first_header, options=options), partial(header_at, options=options), log)
    check_overrides(options, [heading for block in blocks for heading in block.header.headings], ROLES)
    found: dict[object, list[_Part]] = {}
    understood = None
    for block in blocks:
        check_rows(block.grid, list(block.header.rows), block.rows, log)
        check_readings(len(block.rows))
        plans = plan_lifetimes(block, options, log)
        for plan in plans:
            parts, mark = _parts(block, plan, options, log)
            for part in parts:
                found.setdefault((identity(part.facts), part.unit, part.are_means), []).append(part)
        roles = {column: role for plan in plans for column, role in plan.roles().items()}
        columns = describe_columns(block.header.headings, roles)
        header_row = min(block.header.rows, default=-1) + 1
        understood = understood or Understood(header_row=header_row, decimal=mark, columns=columns)
    if not found or understood is None:
        raise InputError("The table has no cycles or hours yet. Fill in those that each lamp has reached.")
    names = batch_names([parts[0].facts for parts in found.values()], source.stem)
    batches = [_batch(name, parts) for name, parts in zip(names, found.values(), strict=True)]
    for batch, parts in zip(batches, found.values(), strict=True):
        stated = parts[0].facts.get("units_tested")
        if isinstance(batch, SwitchingBatch) and stated and 0 < (listed := batch.lifetimes.count.sum()) != stated:
            log.warnings.append(
                f"{batch.name} is said to have {stated:,} lamps, but {listed:,} were read. List any still running."
            )
    if all(isinstance(batch, RefusedBatch) for batch in batches):
        raise InputError(cast(RefusedBatch, batches[0]).reason)
    return LifetimesFile(tuple(batches), *log.closed(), source.understood([b.grid for b in blocks], understood))


def _parts(block: Block, plan: LifePlan, options: ReadOptions, log: Log) -> tuple[list[_Part], DecimalMark]:
    grid = block.grid
    rows = _lamp_rows(block, plan, log)
    codes = grid.codes[rows, plan.time.column]
    whole = plan.per_unit <= 1
    mark, values = choose_decimal(grid, [] if whole else [codes], options, log, codes if whole else None)
    if not len(rows):
        return [], mark
    time, running = _times(grid, codes, values, mark, plan)
    failed, count = _failures(grid, rows, plan, running, values, log)
    if not (plan.outcome or plan.count or plan.are_means or running.any()):
        _warn_of_stop(time, log)
    index = np.arange(len(rows))
    batch, facts = split_rows(Rows(grid, rows, index, index, mark), plan.details, log)
    if plan.are_means and not any(heading.role in ("batch", "product", "maker") for heading in plan.details):
        batch, facts = _one_each(grid, rows, plan, mark, log)
    names = grid.strings(grid.codes[rows, plan.lamp.column]) if plan.lamp else [""] * len(rows)
    names = [name or f"Row {row + 1}" for name, row in zip(names, rows.tolist(), strict=True)]
    order = np.argsort(batch, kind="stable")
    parts = []
    for own, at in zip(facts, np.split(order, np.cumsum(np.bincount(batch))[:-1]), strict=True):
        if plan.all_failed is not None:
            in_time = at[np.argsort(time[at], kind="stable")]
            count[in_time] = _tallied(grid, rows[in_time], plan, values, log)
        refusal = _refusal(grid, rows[at], plan, mark, time[at], failed[at], count[at])
        lamps = [names[row] for row in at.tolist()]
        part = _Part(
            block.facts | own | plan.facts, plan.unit, plan.are_means, lamps, time[at], failed[at], count[at], refusal
        )
        parts.append(part)
    return parts, mark


def _warn_of_stop(time: Floats, log: Log) -> None:
    longest = np.fmax.reduce(time)
    tied = np.count_nonzero(time == longest)
    if tied > max(1, len(time) / 5):
        log.warnings.append(
            f"{tied:,} lamps share the highest count, as when a test is stopped. "
            f'If they had not failed, write ">{longest:.0f}" for them: the life is too short otherwise.'
        )


def _counts(grid: Grid, rows: Integers, heading: Heading, values: Floats, empty: int) -> Floats:
    """A column of whole numbers of lamps; NaN for a cell that is none."""
    codes = grid.codes[rows, heading.column]
    count = np.where(codes == 0, empty, values[codes])
    return np.where((count < 0) | (count > 1e9) | (np.floor(count) != count), np.nan, count)


def _tallied(grid: Grid, rows: Integers, plan: LifePlan, values: Floats, log: Log) -> Floats:
    """The lamps that failed, or that left the test still running, at each of a batch's rows in order of time."""
    failures, running = (_counts(grid, rows, h, values, 0) if h else None for h in plan.tallies)
    cumulative = plan.tallies[0] is not None and is_cumulative(plan.tallies[0].text)
    if running is None:
        log.warnings.append('No column counts lamps that did not fail. Add one headed "running" if some still run.')
    return per_row(failures, running, cumulative)[not plan.all_failed]


def _one_each(grid: Grid, rows: Integers, plan: LifePlan, mark: DecimalMark, log: Log) -> tuple[Integers, list[Facts]]:
    """Means with no batch column: every row is a batch."""
    first = np.zeros(1, np.int64)
    facts = [
        split_rows(Rows(grid, rows[at : at + 1], first, first, mark), plan.details, log)[1][0]
        for at in range(len(rows))
    ]
    if len(rows) > 1 or plan.lamp:
        names = grid.strings(grid.codes[rows, plan.lamp.column]) if plan.lamp else [""] * len(rows)
        facts = [own | {"batch": name or f"Row {row + 1}"} for own, name, row in zip(facts, names, rows, strict=True)]
    return np.arange(len(rows)), facts


def _lamp_rows(block: Block, plan: LifePlan, log: Log) -> Integers:
    """The rows that are neither summaries, nor text, nor lamps with nothing recorded yet."""
    grid, rows = block.grid, block.rows
    read = [heading.column for heading in (plan.time, plan.outcome, plan.count) if heading]
    blank = np.count_nonzero(grid.codes[rows][:, read], axis=1) == 0
    if plan.time.column == np.argmax(grid.codes[rows].any(axis=0)):
        lone = np.count_nonzero(grid.codes[rows], axis=1) == 1
        blank |= lone & grid.matches(grid.codes[rows, plan.time.column], r"^[^0-9]*\pL \pL")
    if not plan.facts:
        log.skip(grid, rows[blank], "No cycles or hours")
    unrecorded = blank & (grid.codes[rows, plan.lamp.column] > 0) if plan.lamp and not plan.facts else blank[:0]
    if unrecorded.any() and np.argmax(unrecorded) < np.flatnonzero(~blank).max(initial=-1):
        log.warnings.append(f"Row {rows[np.argmax(unrecorded)] + 1} has no {plan.unit}, so that lamp was left out.")
    waiting = grid.strings(grid.codes[rows[unrecorded], plan.lamp.column]) if plan.lamp and unrecorded.any() else []
    if lamps := list(filter(is_lamp_name, waiting[:1000])):
        log.warnings.append(
            f"No {plan.unit} are given for {listing(lamps)}. Leaving out lamps that still run makes the life too "
            'short: write what they have reached, as in ">8000".'
        )
    rows = rows[~blank]
    label = int(np.argmax(grid.codes[rows].any(axis=0))) if len(rows) else 0
    for column in {label, plan.lamp.column if plan.lamp else label} - {h.column for h in (plan.outcome,) if h}:
        index, names = named(grid, grid.codes[rows, column])
        others = [at for at, role in not_lamps(names).items() if role in _SUMMARIES]
        others = sorted({*others, *([] if plan.are_means else _figures(names))})
        if others and len(others) < len(names):
            log.skip(grid, rows[np.isin(index, others)], "A summary, not a lamp")
            rows = rows[~np.isin(index, others)]
    return rows


def _figures(names: list[str]) -> list[int]:
    """The positions of `B10`, `B50`, `Required` and the like among the last names, unless lamps are called so."""
    start = max(len(names) - 20, 0)
    last = dict(enumerate(zip(names[start:], stems(names[start:]), strict=True), start))
    lives = [at for at, (name, _) in last.items() if re.fullmatch(r"B[15]0( life)?", name)]
    if any(stem == "B" and at not in lives for at, (_, stem) in last.items()):
        lives = []
    return lives + [at for at, (name, stem) in last.items() if name == stem and meanings(name, table("PLANNED"))]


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
    grid: Grid, rows: Integers, plan: LifePlan, running: np.ndarray, values: Floats, log: Log
) -> tuple[Floats, Floats]:
    """1 or 0 for each row's outcome, and its number of lamps; NaN for a cell that cannot be read."""
    count = _counts(grid, rows, plan.count, values, 1) if plan.count else np.ones(len(rows))
    if plan.all_failed is not None:
        return np.full(len(rows), float(plan.all_failed)), count
    if plan.outcome:
        failed = outcomes(grid, rows, plan.outcome, log)
        if plan.check and (differs := np.abs(outcomes(grid, rows, plan.check, log) - failed) > 0).any():
            columns = f"{plan.outcome.label} and {plan.check.label}"
            raise InputError(f"Row {rows[np.argmax(differs)] + 1} says two things in {columns}. Correct one of them.")
        return np.where(running, np.where(failed == 1, np.nan, 0), failed), count
    if not plan.are_means and not running.any():
        log.warnings.append(
            'No column says which lamps failed, so all were taken as failed. Add "failed" if some still run.'
        )
    return (~running).astype(float), count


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


def _batch(name: str, parts: list[_Part]) -> SwitchingBatch | RefusedBatch:
    first = parts[0]
    if refusal := next((part.refusal for part in parts if part.refusal), None):
        return RefusedBatch(name, refusal)
    details = SwitchingDetails(**{_DETAILS[role]: value for role, value in first.facts.items() if role in _DETAILS})
    details = replace(details, unit="hours" if first.unit == "hours" else "cycles")
    time, failed, count = (np.concatenate([getattr(part, f) for part in parts]) for f in ("time", "failed", "count"))
    if first.are_means:
        if len(time) > 1:
            return RefusedBatch(name, f"{name} has {len(time):,} means. Give each row a batch name of its own.")
        return SwitchingBatch(name, Lifetimes.empty(), replace(details, mean=float(time[0])))
    lamps = [lamp for part in parts for lamp in part.lamps]
    seen: set[str] = set()
    for lamp in lamps:
        if lamp in seen and not lamp.startswith("Row "):
            remedy = 'Give each lamp one row, or add a "batch" column if the file holds several batches.'
            return RefusedBatch(name, f"Lamp {lamp} appears twice. {remedy}")
        seen.add(lamp)
    keep = count > 0
    if not keep.any():
        return RefusedBatch(name, "Every count is zero, so there are no lamps. Correct the counts.")
    kept = tuple(lamp for lamp, counted in zip(lamps, keep, strict=True) if counted)
    return SwitchingBatch(name, Lifetimes(kept, time[keep], failed[keep] == 1, count[keep].astype(np.int64)), details)
