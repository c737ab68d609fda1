"""Slips and omissions in a test to failure that would make its life too long. The thresholds are our own."""

from collections.abc import Sequence

import numpy as np

from lampcore.core.batches import Floats, Integers, RefusedBatch, SwitchingBatch
from lampcore.core.errors import InputError
from lampcore.readers.arrow import LETTERS
from lampcore.readers.grid.grid import Grid
from lampcore.readers.grid.sheets import Source
from lampcore.readers.language.counted import failures_counted, says_left_out, tells_uncounted_failures
from lampcore.readers.language.lifetime_words import said
from lampcore.readers.language.words import table, words
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.headings import Heading
from lampcore.readers.lifetimes.plan import LifePlan
from lampcore.readers.remarks import Log, Remarks

LIST_ALL = "Give every lamp that failed a row, with 0 for one that never lit."
#: Among this many lamps that end within a factor of _SLIP_RATIO, none lasts that many times longer than all the others.
_FEWEST_LAMPS = 5
_SLIP_RATIO = 5.0
_MOST_REMARKS = 2000


def check_counter_start(block: Block, headings: Sequence[Heading]) -> None:
    """Refuse a counter that did not start at zero, since its last reading is not what the lamp made."""
    for heading in headings:
        counts = heading.role in ("cycles", "hours") or "counter" in said(heading.text, "columns")
        starts = "start" in said(heading.text, "ends") or "initial" in heading.meanings
        if heading.chosen or not (counts and starts) or {"per", "time"} & set(words(heading.text).split()):
            continue
        values = block.grid.numbers.either(block.grid.codes[block.rows, heading.column])
        if (values > 0).any():
            raise InputError(
                f"Column {heading.label} says that the count did not start at zero. Add a column of what each lamp "
                "made by itself, and give the counter's columns the role ignore."
            )


def extra_digit(grid: Grid, rows: Integers, plan: LifePlan, time: Floats, failed: Floats) -> str | None:
    """The refusal of one failure that comes far later than all the other lamps end, unless the user vouches for it."""
    if len(rows) < _FEWEST_LAMPS or plan.time.chosen or plan.are_means or plan.count:
        return None
    order = np.argsort(time)
    usual, second, longest = time[order[[len(order) // 4, -2, -1]]]
    if not (failed[order[-1]] == 1 and longest > _SLIP_RATIO * second and second < _SLIP_RATIO * usual):
        return None
    return (
        f"{grid.quote(rows[order[-1]], plan.time.column)} is {longest / second:.0f} times the next longest: a digit "
        f"too many? Correct the cell, or give column {plan.time.label} the role {plan.unit} if it is right."
    )


def check_remarks(source: Source, batches: Sequence[SwitchingBatch | RefusedBatch]) -> Remarks:
    """Refuse a file whose remarks count failures that it does not list, and warn of replacements and estimates."""
    lists = [batch.lifetimes for batch in batches if isinstance(batch, SwitchingBatch) and len(batch.lifetimes)]
    listed = sum(int(rows.count[rows.failed].sum()) for rows in lists)
    never_lit = sum(int(rows.count[rows.failed & (rows.time == 0)].sum()) for rows in lists)
    log = Log()
    for grid in source.grids if len(lists) == len(batches) else ():
        codes = grid.distinct(grid.codes)
        codes = codes[~grid.numbers.valid[codes]]
        codes = codes[grid.matches(codes, rf"[{LETTERS}] .*[{LETTERS}]|[{LETTERS}]{{6}}|^(?i:doa)")][:_MOST_REMARKS]
        for code, text in zip(codes, grid.strings(codes), strict=True):
            counted = failures_counted(text)
            omitted = tells_uncounted_failures(text) and says_left_out(text)
            if counted.further > never_lit or counted.total > listed or omitted:
                raise InputError(f"{_quote(grid, code)} tells of failures that the table lacks. {LIST_ALL}")
            if said(text, "replacements"):
                log.warn(f"{_quote(grid, code)} tells of a replacement. The lamp that it replaced needs a row too.")
            if dict(table("UNMEASURED"))["unmeasured"].fullmatch(words(text)):
                log.warn(f"{_quote(grid, code)} was not acted on. Give only what the lamps have really reached.")
    return log.remarks()


def _quote(grid: Grid, code: int) -> str:
    return grid.quote(*np.argwhere(grid.codes == code)[0])
