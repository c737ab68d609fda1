"""What each column of a table of cycles or hours to failure is for."""

import re
from dataclasses import replace

import numpy as np

from lampcore.core.batches import LATEST_INITIAL_H
from lampcore.core.errors import InputError
from lampcore.core.formatting import listing
from lampcore.readers.language.lifetime_remarks import is_estimate, is_replacement
from lampcore.readers.language.lifetime_words import kind_of, said
from lampcore.readers.language.words import cell_word, meanings, says_failed, table, unit_of, words
from lampcore.readers.layout.batch_split import detail_columns
from lampcore.readers.layout.blocks import Block, NoTableError
from lampcore.readers.layout.column_groups import warn_of_groups
from lampcore.readers.layout.headings import HOURS_PER, Heading, column_key, describes_failure
from lampcore.readers.layout.lamp_names import is_lamp_name
from lampcore.readers.layout.lifetime_headings import (
    OUTCOMES,
    SWITCHED,
    TIMES,
    factor_of,
    is_condition,
    is_cumulative,
    multiple_of,
    plain_unit,
)
from lampcore.readers.layout.metadata import NAME_ROLES, split_label
from lampcore.readers.lifetimes.header import NO_TIMES
from lampcore.readers.lifetimes.outcomes import are_letters, names_modes
from lampcore.readers.lifetimes.plan import LifePlan
from lampcore.readers.lifetimes.slips import check_counter_start
from lampcore.readers.lifetimes.spans import BOUNDED
from lampcore.readers.options import AmbiguousFileError, ReadOptions
from lampcore.readers.remarks import Log, Noted

_FLUX = "The file holds flux readings, not cycles or hours to failure. Use it for a life forecast."


def plan_lifetimes(block: Block, options: ReadOptions) -> Noted[tuple[LifePlan, ...]]:
    """One plan for a table with a row for each lamp or batch, or one for each of several batches in columns."""
    filled = block.filled_columns
    headings = [h for h in block.header.headings if (filled[h.column] or "found" in h.meanings) and h.role != "ignore"]
    conditions = tuple(h for h in headings if h.role in SWITCHED or (is_condition(h) and not detail_columns([h])))
    last_seen = _one([h for h in headings if h.chosen or _has_numbers(block, h)], ("last_seen",))
    headings = [h for h in headings if h not in conditions and h.role != "last_seen"]
    found = [h for h in headings if "found" in h.meanings and (not h.chosen or h.role in TIMES)]
    if found and not last_seen:
        last_seen = _one(list(block.header.headings), ("last_seen",))
    outcome = _outcome_column(block, [h for h in headings if h not in found])
    _check_not_flux(block, headings, outcome)
    check_counter_start(block, headings)
    chosen = any(h.chosen and h.role in TIMES for h in headings)
    times = found if found and not chosen else _time_columns(block, [h for h in headings if h is not outcome])
    rest = [h for h in headings if h not in times and h is not outcome]
    lamp, count = _lamp_and_count(block, rest, times[0])
    details = detail_columns(h for h in rest if h.role != "failures" and h is not count and h is not lamp)
    log = Log()
    others = [h for h in rest if h not in (lamp, count) and not names_modes(h) and not is_condition(h)]
    log.add(warn_of_groups(block.grid, block.rows[:5000], lamp or times[0], others))
    plans = []
    for time in times:
        unit, per_unit = log.take(_unit_of(block, time, last_seen, options))
        are_means = time.role == "mean" or "mean" in time.meanings
        if not (are_means or lamp or outcome or count or last_seen) and _row_for_each_batch(block, details):
            log.warn("Each batch has one row, which was read as its mean.")
            are_means = True
        facts = {"batch": time.text} if len(times) > 1 else {}
        plan = LifePlan(time, unit, per_unit, are_means, lamp, None, None, details, facts, conditions=conditions)
        if last_seen:
            own = _unit_of(block, replace(last_seen, role=time.role), time, options).value[1]
            plan = replace(plan, last_seen=last_seen, last_seen_per_unit=own)
        if unit == "cycles" and len(times) == 1:
            plan = replace(plan, burnt=_burning_hours(block, rest, options))
        plans += [plan] if are_means else _with_outcomes(block, plan, outcome, count, rest)
    return log.noted(tuple(plans))


def _lamp_and_count(block: Block, rest: list[Heading], time: Heading) -> tuple[Heading | None, Heading | None]:
    """The column that names each row's lamp, and the one that says how many lamps the row stands for."""
    weights = (h for h in rest if h.text.casefold() in ("n", "freq", "frequency", "weight", "weights"))
    counting = (h for h in rest if h.column > time.column and _counts_lamps(block, h))
    count = _one(rest, ("count", "units_tested")) or next(weights, None) or next(counting, None)
    unnamed = (h for h in rest if h.role is None and h.column < time.column and not names_modes(h))
    lamp = _one(rest, ("lamp", "number")) or next((h for h in unnamed if not detail_columns([h])), None)
    return None if lamp is count else lamp, count


def _counts_lamps(block: Block, heading: Heading) -> bool:
    """Whether a column headed `Lamps` or `Units` has whole numbers that do not tell its rows apart as names would."""
    if heading.chosen or heading.role != "lamp" or "lamps" not in meanings(heading.text, table("LAMP_COUNTS")):
        return False
    values = block.grid.numbers.either(block.grid.codes[block.rows, heading.column])
    distinct = np.unique(values)
    return bool((values % 1 == 0).all() and (len(distinct) < len(values) or np.ptp(distinct) >= 2 * len(values) > 2))


def _unit_of(block: Block, time: Heading, partner: Heading | None, options: ReadOptions) -> Noted[tuple[str, float]]:
    """`cycles` or `hours`, and how many a plain number stands for. A heading that names neither takes its partner's."""
    named = time if partner is None or plain_unit(time) or multiple_of(time.text) else partner
    stated = plain_unit(named)
    multiple = factor_of(named)
    in_hours = time.role in ("hours", "life") or (time.role == "mean" and (stated or "life" in time.meanings))
    if not in_hours and (time.role == "cycles" or not _cells_in_hours(block, time)):
        return Noted(("cycles", multiple))
    unit = options.time_unit or stated or "hours"
    if unit == "calendar":
        raise NoTableError(f"Column {time.label} is in weeks, months or years. Give the burning hours.")
    log = Log()
    if unit == "days":
        log.warn(f"The times in column {time.label} are days. Each was counted as 24 burning hours.")
    return log.noted(("hours", HOURS_PER[unit] * (1.0 if options.time_unit else multiple)))


def _burning_hours(block: Block, rest: list[Heading], options: ReadOptions) -> tuple[Heading, float] | None:
    """The one column of hours beside the cycles, unless it is of the time on the rack."""
    found = [
        h
        for h in rest
        if h.role == "hours" and plain_unit(h) not in ("days", "calendar") and _has_numbers(block, h)
        if "rack_time" not in said(h.text, "columns") and not meanings(h.text, table("PLANNED") + table("PROJECTED"))
    ]
    if len(found) != 1:
        return None
    return found[0], _unit_of(block, found[0], None, options).value[1]


def _check_not_flux(block: Block, headings: list[Heading], outcome: Heading | None) -> None:
    """A column of lumens may also describe each lamp of a test to failure, which then has one row."""
    flux = [h for h in headings if h.role == "flux" and "initial" not in h.meanings and _has_numbers(block, h)]
    flux = [h for h in flux if h.unit != "percent" or "flux" in meanings(h.text, table("HEADINGS"))]
    if not flux or any(h.role == "cycles" or h.chosen or _to_failure(h) for h in headings):
        return
    lamp = _one(headings, ("lamp", "number"))
    one_row_each = lamp is not None and len(np.unique(block.grid.codes[block.rows, lamp.column])) == len(block.rows)
    if not (outcome and (one_row_each or not _starts_new(block, _one(headings, ("hours",))))):
        raise NoTableError(_FLUX)


def _starts_new(block: Block, hours: Heading | None) -> bool:
    """Whether the first row is of new lamps, as the first reading of flux is."""
    return (
        hours is None
        or block.grid.numbers.either(block.grid.codes[block.rows[:1], hours.column])[0] <= LATEST_INITIAL_H
    )


def _to_failure(heading: Heading) -> bool:
    return heading.role in TIMES and ("found" in heading.meanings or any(map(says_failed, words(heading.text).split())))


def _has_numbers(block: Block, heading: Heading) -> bool:
    return bool(block.grid.is_number(block.grid.codes[block.rows[:1000], heading.column]).any())


def _with_outcomes(
    block: Block, plan: LifePlan, outcome: Heading | None, count: Heading | None, rest: list[Heading]
) -> list[LifePlan]:
    """The plan with its outcomes, or a plan for each where failures and survivors are counted in two columns."""
    running = _one(rest, ("running",))
    if outcome is None:
        if plan.time.role == "hours" and not (plan.time.chosen or _to_failure(plan.time) or plan.last_seen):
            _check_known(block, plan, [h for h in rest if h is not count])
        return [replace(plan, count=count)]
    tallied = _tallies(block, plan, outcome, count, running)
    if not tallied and not outcome.chosen:
        _check_not_verdicts(block, plan.time, outcome)
    return tallied or [replace(plan, outcome=outcome, count=count, check=running)]


def _check_known(block: Block, plan: LifePlan, rest: list[Heading]) -> None:
    """Bare hours beside numbers that no heading explains are not known to be hours to failure."""
    grid = block.grid
    numeric = [h for h in rest if grid.is_number(grid.codes[block.rows[0], h.column])]
    numeric = [h for h in numeric if not detail_columns([h])]
    unknown = [h for h in numeric if is_lamp_name(h.text) or (h is not plan.lamp and h.role in (None, "value", "flux"))]
    if not unknown:
        return
    if _starts_new(block, plan.time) and all(is_lamp_name(h.text) for h in unknown):
        raise NoTableError(_FLUX)
    raise NoTableError(
        f"Nothing says that column {plan.time.label} holds hours to failure, or what column {unknown[0].label} is. "
        'Head the first "hours to failure", or give the second a role, such as failed, count, batch or ignore.'
    )


def _tallies(
    block: Block, plan: LifePlan, outcome: Heading, count: Heading | None, running: Heading | None
) -> list[LifePlan]:
    """The plans for a table that counts lamps on each row; none for one that marks them."""
    grid = block.grid
    codes = grid.codes[block.rows][:, [h.column for h in (outcome, running) if h]]
    if not grid.is_number(codes[codes > 0]).all():
        return []
    several, cumulative = (grid.numbers.point[codes] > 1).any(), is_cumulative(outcome.text)
    numbers_the_looks = plan.lamp is not None and plan.lamp.role != "lamp" and several and running is not None
    if (count or plan.lamp) and not (cumulative or numbers_the_looks):
        return []
    if several and "percent" in (h.unit for h in (outcome, running) if h):
        raise InputError(f"Column {outcome.label} gives shares, but the bounds need numbers of lamps. Give those.")
    tested = (count,) if count and count.role == "units_tested" else ()
    plan = replace(plan, lamp=None, details=(*plan.details, *tested))
    if several and outcome.role == "running":
        if grid.numbers.point[grid.codes[block.rows, plan.time.column]].min() > 0:
            raise InputError(
                f"Column {outcome.label} counts lamps, but not from the start. Add a row at 0 {plan.unit} with the "
                'number put on test, or a column headed "failures".'
            )
        return [replace(plan, count=outcome, tallies=(None, outcome), all_failed=flag) for flag in (True, False)]
    counts = outcome.role == "failures" or len(outcome.meanings) > 1 or plan.last_seen is not None
    if running or cumulative or (several and counts):
        return [
            replace(plan, count=h, tallies=(outcome, running), all_failed=h is outcome) for h in (outcome, running) if h
        ]
    return []


def _check_not_verdicts(block: Block, time: Heading, outcome: Heading) -> None:
    """Lamps that "pass" at different counts, all above those that "fail", have probably failed as well."""
    grid, rows = block.grid, block.rows[:1000]
    texts = grid.strings(grid.codes[rows, outcome.column])
    times = grid.numbers.either(grid.codes[rows, time.column])
    passed = np.array([bool(meanings(text, table("PASSED"))) for text in texts]) & ~np.isnan(times)
    failed = np.array([says_failed(text) for text in texts])
    to_failure = any(map(says_failed, words(time.text).split()))
    if to_failure and (outcome.role not in OUTCOMES or describes_failure(outcome)):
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
    names = [h.column for h in details if h.role in NAME_ROLES]
    cells = block.grid.codes[block.rows][:, names]
    return bool(names) and bool(cells.all()) and len(np.unique(cells, axis=0)) == len(cells)


def _one(headings: list[Heading], roles: tuple[str, ...]) -> Heading | None:
    found = [h for role in roles for h in headings if h.role == role]
    return next((h for h in found if h.chosen), found[0] if found else None)


def _outcome_column(block: Block, headings: list[Heading]) -> Heading | None:
    """The column that says who failed: by its heading, or else because its cells are words for that."""
    details = [h for h in headings if describes_failure(h) and not h.chosen and h.role in ("failed", "date")]
    found = _one([h for h in headings if h not in details], OUTCOMES)
    if found:
        return found
    _check_not_ticks(block, headings)
    cells = block.grid.codes[block.rows[:1000]]
    # A remark such as "Failure mode: cathode" stands alone in its row.
    cells = cells[np.count_nonzero(cells, axis=1) > 1]
    for heading in headings:
        if is_estimate(heading.text) or is_replacement(heading.text):
            continue
        texts = [text for text in block.grid.strings(np.unique(cells[:, heading.column])) if text]
        if texts and not heading.chosen and heading.role not in (*TIMES, *NAME_ROLES, "number"):
            worded = [text for text in texts if not is_lamp_name(text)]
            kinds = set(map(kind_of, worded))
            shared = any(cell_word(text) == "running" or says_failed(text) for text in worded)
            if are_letters(texts) or shared or "interval" in kinds or (names_modes(heading) and "running" in kinds):
                return heading
            if heading.role is None and (set(texts) == {"0", "1"} or all(cell_word(t) in ("yes", "no") for t in texts)):
                question = f"Column {heading.label} may say which lamps failed. Does 1 or yes there mean failed?"
                raise AmbiguousFileError(question, "columns", [column_key(heading, headings)], "failed")
    # A cause that some lamps lack is one of failure, and not a mode of operation.
    causes = [h for h in headings if names_modes(h) and not h.chosen and _sometimes_empty(block, h)]
    return next(iter(details + causes), None)


def _check_not_ticks(block: Block, headings: list[Heading]) -> None:
    """In a log of looks that could not be set out by lamp, one lamp's column must not pass for the status of all."""
    first = block.grid.row(block.rows[0])
    ticked = [
        h.label for h in headings if h.role in (None, "lamp", "number") and not h.chosen and kind_of(first[h.column])
    ]
    if len(ticked) > 1:
        raise InputError(
            f"Columns {listing(ticked)} each say whether a lamp works. In such a log, keep one row of headings, and "
            'write only "ok" or "failed" under each lamp. Otherwise give one of them the role status.'
        )


def _sometimes_empty(block: Block, heading: Heading) -> bool:
    texts = block.grid.strings(np.unique(block.grid.codes[block.rows, heading.column])[:1000])
    return any(cell_word(text) == "missing" for text in texts) and not _has_numbers(block, heading)


def _time_columns(block: Block, headings: list[Heading]) -> list[Heading]:
    grid = block.grid
    numeric = [h for h in headings if grid.matches(grid.codes[block.rows[:1000], h.column], "[0-9]").any()]
    found = [h for h in headings if h.chosen and h.role in TIMES]
    for roles in (("cycles",), ("mean",), ("life", "hours")):
        found = found or [h for h in numeric if h.role in roles]
    found = [h for h in found if h.chosen or not meanings(h.text, table("PLANNED"))] or found
    if len(found) > 1 and any(h.role == "cycles" for h in found) and not all("mean" in h.meanings for h in found):
        found = [h for h in found if "mean" not in h.meanings]
    numeric = [
        h
        for h in numeric
        if _has_numbers(block, h) or grid.matches(grid.codes[block.rows[:9], h.column], BOUNDED).any()
    ]
    labelled = [h for h in found if h.role in TIMES and re.search(r"\d| [A-Z]$", h.text)]
    batches = [h for h in numeric if split_label(h.text)[0] or h in labelled]
    if (
        len(batches) > 1
        and all(h in batches for h in found)
        and not any(h.role in OUTCOMES for h in block.header.headings)
    ):
        return batches
    found = found or [h for h in numeric if h.role in (None, "value") and not is_lamp_name(h.text)]
    if not found:
        raise NoTableError(NO_TIMES)
    if all(meanings(h.text, table("PLANNED")) and not h.chosen for h in found):
        found += [h for h in numeric if h not in found and h.role in (None, "value", "other") and h.column > 0]
    if len(found) > 1:
        question = (
            f"Columns {listing([h.label for h in found])} could each be the cycles or hours to failure. Which is it?"
        )
        role = "hours" if found[0].role in ("hours", "life") else "cycles"
        raise AmbiguousFileError(question, "columns", [column_key(h, headings) for h in found], role)
    return found
