"""Slips and omissions in a test to failure that would make its life too long. The thresholds are our own."""

import re
from collections.abc import Sequence

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.core.errors import InputError
from lampcore.readers.grid.grid import Grid
from lampcore.readers.language.lifetime_remarks import is_estimate
from lampcore.readers.language.lifetime_words import said
from lampcore.readers.language.words import words
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.headings import Heading, includes_time_off
from lampcore.readers.lifetimes.plan import LifePlan

#: Among this many lamps that end within a factor of _SLIP_RATIO, none lasts that many times longer than all the others.
_FEWEST_LAMPS = 5
_SLIP_RATIO = 5.0
WRITE_REACHED = 'Write what each lamp is known to have reached, as in ">8000" or "2000-4000"'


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
    rows, failed, time = rows[time > 0], failed[time > 0], time[time > 0]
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


def check_heading(plan: LifePlan) -> None:
    """Refuse a column that by its heading is not what the lamps made, unless the user vouches for it."""
    time = plan.time
    if time.chosen:
        return
    if is_estimate(time.text) and not plan.are_means:
        raise InputError(
            f"Column {time.label} holds estimates. {WRITE_REACHED}, or give it the role {plan.unit} if they were "
            "measured."
        )
    if plan.unit == "hours" and includes_time_off(time):
        raise InputError(f"Column {time.label} includes the time off. Give the hours that the lamps were lit.")
    # "Cycles (on + off)" says what a cycle is, while "Switchings (on + off)" says what was counted.
    adds_both = re.search(r"(?i)\b(on|ein) ?(\+|&|and|und) ?(off|aus)", time.text)
    if plan.unit == "cycles" and not re.search("(?i)[cz]y[ck]l", time.text) and adds_both:
        raise InputError(halve_them(f"Column {time.label}"))


def halve_them(where: str) -> str:
    """The refusal of a file in which a heading or a remark says that each cycle was counted twice."""
    return (
        f"{where} suggests that switching on and switching off were counted apart, which doubles the life. "
        "Halve the counts, or give their column the role cycles if each is one start."
    )
