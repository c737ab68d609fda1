"""Which rows of a table of a test to failure are lamps."""

import re

import numpy as np

from lampcore.core.batches import Integers
from lampcore.core.formatting import listing
from lampcore.readers.arrow import LETTERS
from lampcore.readers.language.words import meanings, table
from lampcore.readers.layout.batch_split import named
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.lamp_names import is_lamp_name, not_lamps, stems
from lampcore.readers.lifetimes.plan import LifePlan
from lampcore.readers.remarks import Log, Noted

_SUMMARIES = ("summary", "mean", "count", "failures", "life", "declared_life")


def rows_of_lamps(block: Block, plan: LifePlan) -> Noted[Integers]:
    """The rows that are neither summaries, nor text, nor lamps with nothing recorded yet."""
    grid, rows = block.grid, block.rows
    read = [heading.column for heading in (plan.time, plan.last_seen, plan.outcome, plan.count) if heading]
    blank = np.count_nonzero(grid.codes[rows][:, read], axis=1) == 0
    first = int(np.argmax(grid.codes[rows].any(axis=0)))
    if first in (heading.column for heading in (plan.time, plan.last_seen) if heading):
        lone = np.count_nonzero(grid.codes[rows], axis=1) == 1
        blank |= lone & grid.matches(grid.codes[rows, first], rf"^[^0-9]*[{LETTERS}] [{LETTERS}]")
    log = Log()
    if not plan.facts:
        log.skip(grid.sheet, rows[blank], "No cycles or hours")
    unrecorded = blank & (grid.codes[rows, plan.lamp.column] > 0) if plan.lamp and not plan.facts else blank[:0]
    if unrecorded.any() and np.argmax(unrecorded) < np.flatnonzero(~blank).max(initial=-1):
        log.warn(f"Row {rows[np.argmax(unrecorded)] + 1} has no {plan.unit}, so that lamp was left out.")
    waiting = grid.strings(grid.codes[rows[unrecorded], plan.lamp.column]) if plan.lamp and unrecorded.any() else []
    lamps = list(filter(is_lamp_name, waiting[:1000]))
    if lamps:
        log.warn(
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
            log.skip(grid.sheet, rows[np.isin(index, others)], "A summary, not a lamp")
            rows = rows[~np.isin(index, others)]
    if _ends_with_sum(block, plan, rows):
        log.warn(f"Row {rows[-1] + 1} was not counted as a lamp, since it is the sum of the lamps.")
        log.skip(grid.sheet, rows[-1:], "A summary, not a lamp")
        rows = rows[:-1]
    return log.noted(rows)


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
