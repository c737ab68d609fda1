"""The header of a table of cycles or hours to failure, and what each of its columns is for."""

import re
from dataclasses import dataclass, field, replace

import numpy as np

from lampcore.core.errors import InputError
from lampcore.core.formatting import listing
from lampcore.readers.grid.grid import Grid
from lampcore.readers.language.words import cell_word, meanings, says_failed, table, unit_of, words
from lampcore.readers.layout.blocks import Block, Header, NoTableError
from lampcore.readers.layout.column_groups import warn_of_groups
from lampcore.readers.layout.header_rows import HEADER_SEARCH_ROWS, given_header, header_texts, plain_header
from lampcore.readers.layout.headings import (
    HOURS_PER,
    Heading,
    column_key,
    describes_failure,
    heading_of,
    headings_of,
    time_unit_of,
    with_roles,
)
from lampcore.readers.layout.lamp_names import is_lamp_name
from lampcore.readers.layout.metadata import FACT_ROLES, NAME_ROLES, Facts, split_label
from lampcore.readers.lifetimes.inspections import is_cumulative
from lampcore.readers.lifetimes.outcomes import are_letters
from lampcore.readers.options import AmbiguousFileError, ReadOptions
from lampcore.readers.remarks import Log, Noted, warning

_TIMES = ("cycles", "mean", "life", "hours")
_OUTCOMES = ("failed", "failures", "running", "status")
_RATE = r"(?i)(\bper |/ ?)(day|hour|d|h)\b"
_FLUX = "The file holds flux readings, not cycles or hours to failure. Use it for a life forecast."
_NO_TIMES = 'No column of cycles or hours to failure was found. Head the columns "lamp", "cycles" and "failed".'


@dataclass(frozen=True)
class LifePlan:
    """The columns to read. A plain number under `time` is `per_unit` of `unit`, which is "cycles" or "hours"."""

    time: Heading
    unit: str
    per_unit: float
    are_means: bool
    lamp: Heading | None
    outcome: Heading | None
    count: Heading | None
    details: tuple[Heading, ...]
    facts: Facts = field(default_factory=dict)
    #: A second column of outcomes, which must agree with the first.
    check: Heading | None = None
    #: Where lamps are counted on each row: the columns of failures and of lamps still running.
    tallies: tuple[Heading | None, Heading | None] = (None, None)
    #: Which of those two this plan reads.
    all_failed: bool | None = None

    def roles(self) -> dict[int, str]:
        """The role of each column that is read."""
        roles = {h.column: h.role or "" for h in (*self.details, self.outcome) if h}
        roles |= {h.column: role for h, role in ((self.lamp, "lamp"), (self.count, "count")) if h}
        return roles | {self.time.column: "mean" if self.are_means and self.unit == "cycles" else self.unit}


def first_header(grid: Grid, options: ReadOptions) -> Noted[Header]:
    """The first header that names cycles or hours; failing that, the first row of words, or none."""
    given = given_header(grid, options)
    for row in grid.filled_rows[:HEADER_SEARCH_ROWS] if given is None else ():
        header = header_at(grid, int(row), options)
        if header:
            return Noted(header)
    row = plain_header(grid) if given is None else given
    header = _header(grid, -1 if given is None and grid.is_number(grid.codes[row]).any() else row, options)
    numeric = [h for h in header.headings if _starts_with_numbers(grid, header, h.column)]
    if not header.rows and any(heading_of(text).role not in (None, "lamp") for text in grid.row(row)[:1]):
        raise NoTableError(_NO_TIMES)
    if not any(h.role in (None, "value", "batch", *_TIMES) or split_label(h.text)[0] for h in numeric):
        raise NoTableError(_NO_TIMES)
    if not any(h.role in _TIMES for h in numeric):
        return Noted(header, warning("No heading names cycles or hours, so the numbers were read as cycles."))
    return Noted(header)


def header_at(grid: Grid, row: int, options: ReadOptions) -> Header | None:
    """The header in this row, if it names cycles or hours and has numbers below it."""
    if grid.is_number(grid.codes[row]).any() or any(text.endswith(":") for text in grid.row(row)):
        return None
    header = _header(grid, row, options)
    found = any(h.role in _TIMES and _starts_with_numbers(grid, header, h.column) for h in header.headings)
    return header if found else None


def _header(grid: Grid, row: int, options: ReadOptions) -> Header:
    rows, texts = header_texts(grid, row)
    headings = headings_of(texts)
    headings = [replace(h, role="cycles") if h.unit == "cycles" and h.role != "declared_life" else h for h in headings]
    headings = [replace(h, role="other") if h.role == "cycles" and re.search(_RATE, h.text) else h for h in headings]
    totals = [h for h in headings if h.role == "summary" and {"failures", "failed"} & set(h.meanings)]
    headings = [replace(h, role="failures") if h in totals and is_cumulative(h.text) else h for h in headings]
    return Header(tuple(rows), tuple(with_roles(headings, options)))


def _starts_with_numbers(grid: Grid, header: Header, column: int) -> bool:
    start = np.searchsorted(grid.filled_rows, header.end, side="right")
    rows = grid.filled_rows[start : start + 4]
    codes = grid.codes[rows, column]
    has_digit = np.array([text[:1] in ">≥" or text[-1:] == "+" for text in grid.strings(codes)], np.bool_) & (codes > 0)
    is_header = len(rows) > 0 and not grid.is_number(grid.codes[rows[0]]).any() and not has_digit[0]
    return bool((grid.is_number(codes) | has_digit).any()) and not (is_header and _names_time(grid, int(rows[0])))


def _names_time(grid: Grid, row: int) -> bool:
    return any(heading_of(text).role in _TIMES for text in grid.row(row))


def plan_lifetimes(block: Block, options: ReadOptions) -> Noted[tuple[LifePlan, ...]]:
    """One plan for a table with a row for each lamp or batch, or one for each of several batches in columns."""
    filled = block.filled_columns
    headings = [h for h in block.header.headings if filled[h.column] and h.role != "ignore"]
    outcome = _outcome_column(block, headings)
    if not any(h.role == "cycles" or h.chosen for h in headings) and any(h.role == "flux" for h in headings):
        raise NoTableError(_FLUX)
    times = _time_columns(block, [h for h in headings if h is not outcome])
    rest = [h for h in headings if h not in times and h is not outcome]
    lamp = _one(rest, ("lamp", "number")) or next(
        (h for h in rest if h.role is None and h.column < times[0].column), None
    )
    count = _one(rest, ("count", "units_tested")) or next(
        (h for h in rest if h.text.casefold() in ("n", "freq", "frequency")), None
    )
    lamp = None if lamp is count else lamp
    details = tuple(h for h in rest if h.role in FACT_ROLES and h.role != "failures" and h is not count)
    log = Log()
    log.add(warn_of_groups(block.grid, block.rows[:5000], lamp, [h for h in rest if h not in (lamp, count)]))
    plans = []
    for time in times:
        stated = time_unit_of(time.text, time.unit)
        in_hours = time.role in ("hours", "life") or (time.role == "mean" and (stated or "life" in time.meanings))
        in_hours = in_hours or (time.role != "cycles" and _cells_in_hours(block, time))
        unit = options.time_unit or stated or "hours"
        if in_hours and unit == "calendar":
            raise NoTableError(f"Column {time.label} is in weeks, months or years. Give the burning hours.")
        if in_hours and unit == "days":
            log.warn(f"The times in column {time.label} are days. Each was counted as 24 burning hours.")
        are_means = time.role == "mean" or "mean" in time.meanings
        if not (are_means or lamp or outcome or count) and _row_for_each_batch(block, details):
            log.warn("Each batch has one row, which was read as its mean.")
            are_means = True
        thousands = 1000.0 if stated == "kilohours" or time.unit == "kelvin" else 1.0
        facts = {"batch": time.text} if len(times) > 1 else {}
        unit, per_unit = ("hours", HOURS_PER[unit]) if in_hours else ("cycles", thousands)
        plan = LifePlan(time, unit, per_unit, are_means, lamp, None, None, details, facts)
        plans += [plan] if are_means else _with_outcomes(block, plan, outcome, count, rest)
    return log.noted(tuple(plans))


def _with_outcomes(
    block: Block, plan: LifePlan, outcome: Heading | None, count: Heading | None, rest: list[Heading]
) -> list[LifePlan]:
    """The plan with its outcomes, or a plan for each where failures and survivors are counted in two columns."""
    grid = block.grid
    running = _one(rest, ("running",))
    if outcome is None and plan.time.role == "hours" and not plan.time.chosen:
        numeric = [h for h in rest if h is not count and grid.is_number(grid.codes[block.rows[0], h.column])]
        if any(is_lamp_name(h.text) or (h is not plan.lamp and h.role in (None, "value")) for h in numeric):
            raise NoTableError(_FLUX)
    if outcome and not (count or plan.lamp):
        codes = grid.codes[block.rows][:, [h.column for h in (outcome, running) if h]]
        several = (grid.numbers.point[codes] > 1).any() and grid.is_number(codes[codes > 0]).all()
        from_start = grid.numbers.point[grid.codes[block.rows[0], plan.time.column]] == 0
        if several and outcome.role == "running" and from_start:
            return [replace(plan, count=outcome, tallies=(None, outcome), all_failed=flag) for flag in (True, False)]
        counted = running is not None or (several and (outcome.role == "failures" or len(outcome.meanings) > 1))
        if counted and grid.is_number(codes[codes > 0]).all():
            tallies = (outcome, running)
            return [replace(plan, count=h, tallies=tallies, all_failed=h is outcome) for h in tallies if h]
    if outcome and not outcome.chosen:
        _check_not_verdicts(block, plan.time, outcome)
    return [replace(plan, outcome=outcome, count=count, check=running)]


def _check_not_verdicts(block: Block, time: Heading, outcome: Heading) -> None:
    """Lamps that "pass" at different counts, all above those that "fail", have probably failed as well."""
    grid, rows = block.grid, block.rows[:1000]
    texts = grid.strings(grid.codes[rows, outcome.column])
    times = grid.numbers.either(grid.codes[rows, time.column])
    passed = np.array([bool(meanings(text, table("PASSED"))) for text in texts]) & ~np.isnan(times)
    failed = np.array([says_failed(text) for text in texts])
    to_failure = any(says_failed(word) for word in words(time.text).split())
    if to_failure and (outcome.role not in _OUTCOMES or describes_failure(outcome)):
        unstated = np.array([text.casefold() in ("", "ok") for text in texts]) & ~np.isnan(times)
        if len(np.unique(times[unstated])) > 2:
            raise InputError(
                f"Column {time.label} says that all lamps failed, but column {outcome.label} does not. Give the second "
                "the role ignore if every lamp ran until it failed, or the role status if some are still running."
            )
    if len(np.unique(times[passed])) > 2 and not (times[failed] > times[passed].min()).any():
        raise InputError(
            f"Column {outcome.label} may be a verdict, since the lamps that pass have different counts. Give it the "
            'role ignore if every lamp ran until it failed, or the role status if "pass" means still running.'
        )


def _cells_in_hours(block: Block, heading: Heading) -> bool:
    numbers = block.grid.numbers
    return unit_of(numbers.units[numbers.unit[block.grid.codes[block.rows[0], heading.column]]]) in HOURS_PER


def _row_for_each_batch(block: Block, details: tuple[Heading, ...]) -> bool:
    names = [h.column for h in details if h.role in ("batch", "product", "maker")]
    cells = block.grid.codes[block.rows][:, names]
    return bool(names) and bool(cells.all()) and len(np.unique(cells, axis=0)) == len(cells)


def _one(headings: list[Heading], roles: tuple[str, ...]) -> Heading | None:
    found = [h for role in roles for h in headings if h.role == role]
    return next((h for h in found if h.chosen), found[0] if found else None)


def _outcome_column(block: Block, headings: list[Heading]) -> Heading | None:
    """The column that says who failed: by its heading, or else because its cells are words for that."""
    details = [h for h in headings if describes_failure(h) and not h.chosen and h.role in ("failed", "date")]
    found = _one([h for h in headings if h not in details], _OUTCOMES)
    if found:
        return found
    for heading in headings:
        texts = [t for t in block.grid.strings(np.unique(block.grid.codes[block.rows[:1000], heading.column])) if t]
        if texts and not heading.chosen and heading.role not in (*_TIMES, *NAME_ROLES, "number"):
            worded = [text for text in texts if not is_lamp_name(text)]
            if are_letters(texts) or any(cell_word(text) == "running" or says_failed(text) for text in worded):
                return heading
            if heading.role is None and (set(texts) == {"0", "1"} or all(cell_word(t) in ("yes", "no") for t in texts)):
                question = f"Column {heading.label} may say which lamps failed. Does 1 or yes there mean failed?"
                raise AmbiguousFileError(question, "columns", [column_key(heading, headings)], "failed")
    return next(iter(details), None)


def _time_columns(block: Block, headings: list[Heading]) -> list[Heading]:
    grid = block.grid
    numeric = [h for h in headings if grid.matches(grid.codes[block.rows[:1000], h.column], "[0-9]").any()]
    found = [h for h in headings if h.chosen and h.role in _TIMES]
    for roles in (("cycles",), ("mean",), ("life", "hours")):
        found = found or [h for h in numeric if h.role in roles]
    found = [h for h in found if h.chosen or not meanings(h.text, table("PLANNED"))] or found
    if len(found) > 1 and any(h.role == "cycles" for h in found) and not all("mean" in h.meanings for h in found):
        found = [h for h in found if "mean" not in h.meanings]
    numeric = [h for h in numeric if grid.is_number(grid.codes[block.rows[:1000], h.column]).any()]
    labelled = [h for h in found if h.role in _TIMES and re.search(r"\d| [A-Z]$", h.text)]
    batches = [h for h in numeric if split_label(h.text)[0] or h in labelled]
    if (
        len(batches) > 1
        and all(h in batches for h in found)
        and not any(h.role in _OUTCOMES for h in block.header.headings)
    ):
        return batches
    found = found or [h for h in numeric if h.role in (None, "value") and not is_lamp_name(h.text)]
    if not found:
        raise NoTableError(_NO_TIMES)
    if len(found) > 1:
        question = (
            f"Columns {listing([h.label for h in found])} could each be the cycles or hours to failure. Which is it?"
        )
        role = "hours" if found[0].role in ("hours", "life") else "cycles"
        raise AmbiguousFileError(question, "columns", [column_key(h, headings) for h in found], role)
    return found
