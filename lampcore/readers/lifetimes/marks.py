"""Rows of a test to failure that are marked as estimates, or as the second lamp in their socket."""

import re
from collections.abc import Sequence

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.readers.arrow import LETTERS
from lampcore.readers.grid.grid import Codes, Grid
from lampcore.readers.language.lifetime_remarks import (
    asks_if_measured,
    calls_spare,
    calls_unmeasured,
    is_estimate,
    is_replacement,
    was_replaced,
)
from lampcore.readers.language.numbers import amount_value
from lampcore.readers.language.words import cell_word, words
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.headings import Heading, amounts
from lampcore.readers.lifetimes.plan import LifePlan
from lampcore.readers.lifetimes.slips import WRITE_REACHED

_MOST_TEXTS = 2000


def doubtful_marks(
    block: Block, rows: Integers, plan: LifePlan, names: Sequence[str], time: Floats, failed: Floats
) -> dict[int, str]:
    """The refusal of each such row, by its place among `rows`."""
    grid = block.grid
    found = {}
    for heading in block.header.headings:
        if heading.role == "ignore":
            continue
        ignore = f"or give column {heading.label} the role ignore"
        for at, text in _marks(grid, heading, grid.codes[rows, heading.column], heading == plan.lamp):
            # A product may be called anything, so among details only the bare word counts.
            if heading in plan.details and not calls_unmeasured(text):
                continue
            if is_estimate(text):
                doubt = f"marks an estimate. {WRITE_REACHED} and delete the mark, {ignore} if the count was measured."
            elif _replaces_unlisted(text, names[at], names) or _outlives_itself(text, time[at], failed[at] == 1):
                doubt = (
                    "tells of a replacement, so a failure may be missing. Give the first lamp a row of its own and "
                    f'mark the second like "replaces C3", {ignore} if every lamp has one.'
                )
            else:
                continue
            found[at] = f"{grid.quote(rows[at], heading.column)} {doubt}"
    return found


def replaced_at(text: str) -> float | None:
    """The cycles or hours in `replaced after 300 cycles`."""
    when = re.search(r"(?i)\b(?:at|after|bei|nach) (\d.*)", text)
    if when is None:
        return None
    number, unit = amounts(when[1])[0]
    return amount_value(number, whole=True) if unit in (None, "cycles", "hours") else None


def _marks(grid: Grid, heading: Heading, codes: Codes, names_lamps: bool) -> list[tuple[int, str]]:
    """The cells of a column that speak of an estimate or a replacement. A `yes` says what the heading does."""
    if is_estimate(heading.text) or is_replacement(heading.text):
        return [(at, heading.text) for at in _answering(grid, codes, "yes", "1")]
    denials = _answering(grid, codes, "no") if asks_if_measured(heading.text) else []
    if denials:
        return [(at, "not measured") for at in denials]
    used = grid.distinct(codes)
    used = used[~grid.numbers.valid[used]]
    used = used[grid.matches(used, rf"[{LETTERS}]{{3}}")][:_MOST_TEXTS]
    texts = dict(zip(used.tolist(), grid.strings(used), strict=True))
    telling = [code for code, text in texts.items() if is_estimate(text) or is_replacement(text) or was_replaced(text)]
    # A lamp may be named Spare, and a column may call all its lamps new.
    if not names_lamps and (codes != codes[:1]).any():
        telling += [code for code, text in texts.items() if calls_spare(text)]
    return [(at, texts[codes[at]]) for at in np.flatnonzero(np.isin(codes, telling))[:_MOST_TEXTS].tolist()]


def _answering(grid: Grid, codes: Codes, *answers: str) -> list[int]:
    """The places of the cells that give one of these answers."""
    used = grid.distinct(codes)[:_MOST_TEXTS]
    found = [code for code in used if (cell_word(grid.text(code)) or grid.text(code)) in answers]
    return np.flatnonzero(np.isin(codes, found))[:_MOST_TEXTS].tolist()


def _replaces_unlisted(text: str, own: str, names: Sequence[str]) -> bool:
    """`C3b` and `C3 (new)` name the lamp C3 that they replace, as the remark may."""
    told = f" {words(text)} {words(own)} "
    is_second = is_replacement(text) or calls_spare(text)
    return is_second and not any(name != own and f" {words(name)} " in told for name in names[:_MOST_TEXTS])


def _outlives_itself(text: str, time: float, failed: bool) -> bool:
    """Whether the count runs on after its lamp was replaced."""
    if not was_replaced(text):
        return False
    when = replaced_at(text)
    return not failed if when is None else when < time
