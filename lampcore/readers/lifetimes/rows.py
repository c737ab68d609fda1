"""Which rows of a table of a test to failure are lamps."""

import re

import numpy as np

from lampcore.core.batches import Flags, Integers
from lampcore.core.formatting import listing
from lampcore.readers.arrow import LETTERS
from lampcore.readers.language.fates import statement
from lampcore.readers.language.words import cell_word, meanings, table
from lampcore.readers.layout.batch_split import named
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.headings import Heading
from lampcore.readers.layout.lamp_names import name_pattern, not_lamps, stems
from lampcore.readers.lifetimes.plan import LifePlan
from lampcore.readers.remarks import Log, Noted

_SUMMARIES = ("summary", "mean", "count", "failures", "life", "declared_life")
_MOST_NAMES = 1000


def rows_of_lamps(block: Block, plan: LifePlan) -> Noted[tuple[Integers, Flags]]:
    """The rows that are neither summaries, nor text, nor spare places, and those of them with nothing recorded."""
    grid, rows = block.grid, block.rows
    read = [heading.column for heading in (plan.time, plan.last_seen, plan.outcome, plan.count) if heading]
    blank = np.count_nonzero(grid.codes[rows][:, read], axis=1) == 0
    first = int(np.argmax(grid.codes[rows].any(axis=0)))
    if first in (heading.column for heading in (plan.time, plan.last_seen) if heading):
        lone = np.count_nonzero(grid.codes[rows], axis=1) == 1
        prose = np.flatnonzero(lone & grid.matches(grid.codes[rows, first], rf"^[^0-9]*[{LETTERS}] [{LETTERS}]"))
        # A lone "did not start" is a lamp.
        blank[prose] = [cell_word(text) != "failed" for text in grid.strings(grid.codes[rows[prose], first])]
    log = Log()
    unrecorded = log.take(_unrecorded(block, plan, blank))
    blank &= ~np.isin(rows, unrecorded)
    if not plan.facts:
        log.skip(grid.sheet, rows[blank], "No cycles or hours")
    rows = rows[~blank]
    label = int(np.argmax(grid.codes[rows].any(axis=0))) if len(rows) else 0
    for column in {label, plan.lamp.column if plan.lamp else label} - {h.column for h in (plan.outcome,) if h}:
        index, names = named(grid, grid.codes[rows, column])
        others = [at for at, role in not_lamps(names).items() if role in _SUMMARIES]
        others = sorted({*others, *([] if plan.are_means else _figures(names))})
        if others and len(others) < len(names):
            log.skip(grid.sheet, rows[np.isin(index, others)], "A summary, not a lamp")
            rows = rows[~np.isin(index, others)]
    if _ends_with_sum(block, plan, rows[~np.isin(rows, unrecorded)]) and rows[-1] not in unrecorded:
        log.warn(f"Row {rows[-1] + 1} was not counted as a lamp, since it is the sum of the lamps.")
        log.skip(grid.sheet, rows[-1:], "A summary, not a lamp")
        rows = rows[:-1]
    return log.noted((rows, np.isin(rows, unrecorded)))


def _unrecorded(block: Block, plan: LifePlan, blank: Flags) -> Noted[Integers]:
    """The `blank` rows that name a lamp among the others, or tell its fate: it may have failed first, or run on.

    Empty places after the last lamp are the spare ones of a form.
    """
    grid, rows = block.grid, block.rows
    if plan.lamp is None or blank.all() or not blank.any() or (plan.facts and _one_batch_each(block, plan.lamp)):
        return Noted(rows[:0])
    last = rows[~blank][-1]
    usual = set(map(name_pattern, grid.strings(grid.codes[rows[~blank][:_MOST_NAMES], plan.lamp.column])))
    log = Log()
    unrecorded, spare, unlike = [], [], []
    for row in rows[blank & (grid.codes[rows, plan.lamp.column] > 0)][:_MOST_NAMES].tolist():
        cells = grid.row(row)
        name = cells[plan.lamp.column]
        is_lamp = not plan.are_means and (name_pattern(name) in usual or re.fullmatch(r"\S*\d\S*", name))
        has_fate = not plan.facts and any(map(statement, filter(None, cells)))
        if is_lamp and (row < last or has_fate):
            unrecorded.append(row)
        elif is_lamp:
            spare.append(name)
        elif row < last:
            unlike.append(row)
    if unlike:
        log.warn(f"Row {unlike[0] + 1} has no {plan.unit}, so it was left out.")
    if spare and not plan.facts:
        log.warn(
            f"No {plan.unit} are given for {listing(spare)}. Leaving out lamps that still run makes the life too "
            'short: write what they have reached, as in ">8000".'
        )
    return log.noted(np.array(unrecorded, np.int64))


def _one_batch_each(block: Block, lamp: Heading) -> bool:
    """Whether, in a table with a column for each batch, no row has a number in two of them."""
    numbers = block.grid.is_number(np.delete(block.grid.codes[block.rows], lamp.column, axis=1))
    return bool(numbers.sum(axis=1).max() <= 1)


def _ends_with_sum(block: Block, plan: LifePlan, rows: Integers) -> bool:
    """Whether the last row is the sum of the others, and is named unlike them or follows too many to be chance."""
    grid = block.grid
    if len(rows) < 4:
        return False
    codes = grid.codes[rows, plan.time.column]
    times = (grid.numbers.point[codes], grid.numbers.comma[codes])
    if not any(abs(time[:-1].sum() - time[-1]) < 1e-6 * time[-1] for time in times):
        return False
    names = stems(grid.strings(grid.codes[rows[-3:], plan.lamp.column])) if plan.lamp else ["", "", ""]
    return names[0] == names[1] != names[2] or (len(rows) > 6 and not plan.count)


def _figures(names: list[str]) -> list[int]:
    """The positions of `B10`, `B50`, `Required` and the like among the last names, unless lamps are called so."""
    start = max(len(names) - 20, 0)
    last = dict(enumerate(zip(names[start:], stems(names[start:]), strict=True), start))
    lives = [at for at, (name, _) in last.items() if re.fullmatch(r"B[15]0( life)?", name)]
    if any(stem == "B" and at not in lives for at, (_, stem) in last.items()):
        lives = []
    return lives + [at for at, (name, stem) in last.items() if name == stem and meanings(name, table("PLANNED"))]
