"""What the lines around a list of lifetimes count or name. A lamp that they tell of must be in the list."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from lampcore.core.batches import Integers, Lifetimes, RefusedBatch, SwitchingBatch
from lampcore.core.errors import InputError
from lampcore.readers.arrow import LETTERS
from lampcore.readers.grid.grid import Grid
from lampcore.readers.grid.sheets import Source
from lampcore.readers.language.counted import (
    failures_counted,
    failures_named,
    lamps_counted,
    sample_counted,
    says_left_out,
    tells_uncounted_failures,
)
from lampcore.readers.language.lifetime_remarks import (
    calls_unmeasured,
    counts_half_cycles,
    tells_of_estimates,
    tells_of_replacing,
)
from lampcore.readers.language.words import unit_of
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.lamp_names import stems
from lampcore.readers.layout.lifetime_headings import TIMES
from lampcore.readers.lifetimes.marks import replaced_at
from lampcore.readers.lifetimes.slips import WRITE_REACHED, halve_them
from lampcore.readers.options import ReadOptions
from lampcore.readers.remarks import Log, Remarks

LIST_FAILURES = "Give every lamp that failed a row, with 0 for one that never lit."
LIST_LAMPS = f'{LIST_FAILURES} For one that still runs, write what it has reached, as in ">8000".'
_MOST_LINES = 40
_MOST_REMARKS = 2000


def without_remarks(block: Block) -> Block:
    """With the last rows that only count or name lamps, as `n = 10` and `Failed: 1 2 3` do, moved to its footer."""
    grid, rows = block.grid, block.rows[-_MOST_LINES:]
    remarks = []
    for row in rows[np.count_nonzero(grid.codes[rows], axis=1) <= 2].tolist():
        cells = [cell for cell in grid.row(row) if cell]
        follows_lamp_m = cells[0].casefold() == "n" and "m" in map(str.casefold, grid.row(row - 1))
        if (cells[0][0].isdigit() and len(cells) > 1) or follows_lamp_m:
            continue
        line = _labelled(*cells) if len(cells) > 1 else cells[0]
        is_lone = len(cells) == 1 or cells[0].endswith(":")
        if lamps_counted(line) or (is_lone and (failures_named(line) or any(sample_counted(line)))):
            remarks.append(row)
    if len(remarks) in (0, len(block.rows)):
        return block
    return replace(block, rows=np.setdiff1d(block.rows, remarks), below=(*remarks, *block.below))


def lamps_stated(block: Block) -> int:
    """The most lamps that a line above or below the table counts; 0 if none does."""
    rows = (*block.above[-_MOST_LINES:], *block.below[:_MOST_LINES])
    return max((lamps_counted(line) for row in rows for line in _lines(block.grid, row)), default=0)


def check_remarks(source: Source, batches: Sequence[SwitchingBatch | RefusedBatch], options: ReadOptions) -> Remarks:
    """Refuse a file that tells of lamps or failures which it does not list, or of counts that are not the lamps' own.

    A user who gives the column of counts its role vouches for them.
    """
    read = [batch for batch in batches if isinstance(batch, SwitchingBatch)]
    lists = [batch.lifetimes for batch in read if len(batch.lifetimes)]
    unit = "cycles" if any(batch.details.unit == "cycles" for batch in read) else "hours"
    vouched = any(role in TIMES for _, role in options.columns)
    log = Log()
    for grid in source.grids:
        for code, text, is_line in _remarks(grid):
            if unit == "cycles" and not vouched and counts_half_cycles(text):
                raise InputError(halve_them(_quote(grid, code)))
            if len(lists) < len(batches):
                continue
            doubt = _lacking(text, lists, is_line)
            if is_line and not vouched:
                doubt = doubt or _not_their_own(text, lists, unit)
            if doubt:
                raise InputError(f"{_quote(grid, code)} {doubt}")
            if is_line and calls_unmeasured(text) and np.count_nonzero(grid.codes[_place(grid, code)[0]]) == 1:
                log.warn(f"{_quote(grid, code)} was not acted on. Give only what the lamps have really reached.")
    return log.remarks()


def _lacking(text: str, lists: list[Lifetimes], is_line: bool) -> str | None:
    if _lacks_failures(text, lists, is_line):
        return f"tells of failures that the table lacks. {LIST_FAILURES}"
    if is_line and lamps_counted(text) > sum(rows.count.sum() for rows in lists):
        return f"tells of lamps that the table lacks. {LIST_LAMPS}"
    return None


def _not_their_own(line: str, lists: list[Lifetimes], unit: str) -> str | None:
    """A lamp that was replaced when the table says that it failed hides nothing."""
    vouch = f"or give the column of {unit} the role {unit}"
    if tells_of_estimates(line):
        return f"tells of estimates. {WRITE_REACHED} and delete the remark, {vouch} if all were measured."
    if tells_of_replacing(line) and not any(replaced_at(line) in rows.time[rows.failed] for rows in lists):
        return (
            "tells of replacements, so failures may be missing. Give each replaced lamp a row of its own and delete "
            f"the remark, {vouch} if every lamp has one."
        )
    return None


def _labelled(label: str, value: str) -> str:
    return f"{label.rstrip(':= ')}: {value}"


def _lines(grid: Grid, row: int) -> list[str]:
    """Each cell of a row by itself, and as the label of the next."""
    cells = [cell for cell in grid.row(row) if cell][:_MOST_LINES]
    return [*cells, *(_labelled(*pair) for pair in pairwise(cells))]


def _remarks(grid: Grid) -> Iterator[tuple[int, str, bool]]:
    """The code and the text of each cell with words, and whether it stands in a row without figures."""
    numbers = grid.numbers
    # `6 lamps failed` has the form of a number with a unit.
    is_unit = np.array([not text or unit_of(text) is not None for text in numbers.units])
    is_figure = numbers.valid & is_unit[numbers.unit]
    codes = grid.distinct(grid.codes)
    codes = codes[~is_figure[codes]]
    codes = codes[grid.matches(codes, rf"[{LETTERS}] .*[{LETTERS}]|[{LETTERS}]{{6}}|[:=]|^(?i:doa)")][:_MOST_REMARKS]
    in_lines = np.isin(codes, grid.codes[~is_figure[grid.codes].any(axis=1)])
    return zip(codes.tolist(), grid.strings(codes), in_lines.tolist(), strict=True)


def _lacks_failures(text: str, lists: list[Lifetimes], is_line: bool) -> bool:
    """In a lamp's own row, `C3 failed` may be about a part of it, so only a line is taken to name or count lamps."""
    listed = sum(int(rows.count[rows.failed].sum()) for rows in lists)
    counted = failures_counted(text)
    if counted.total > listed or (tells_uncounted_failures(text) and (says_left_out(text) or not listed)):
        return True
    if counted.further > sum(rows.count[rows.failed & (rows.time == 0)].sum() for rows in lists):
        return True
    return is_line and (sample_counted(text)[1] > listed or _names_unlisted(failures_named(text), lists, listed))


def _names_unlisted(named: list[str], lists: list[Lifetimes], listed: int) -> bool:
    """Whether any of the lamps `named` as failed is not so in the lists. `3` is the lamp `C03`."""
    if not named:
        return False
    lamps = [(lamp, failed) for rows in lists for lamp, failed in zip(rows.lamps, rows.failed, strict=True)]
    kinds = {stem.casefold() for stem in stems([lamp for lamp, _ in lamps])}
    numbers = {
        int(re.sub(r"\D", "", name)) for name, stem in zip(named, stems(named), strict=True) if stem in {"", *kinds}
    }
    if "row " in kinds or not any(re.search(r"\d", lamp) for lamp, _ in lamps):
        return len(numbers) > listed
    return bool(numbers - {int(n) for lamp, failed in lamps if failed for n in re.findall(r"\d{1,9}", lamp)})


def _quote(grid: Grid, code: int) -> str:
    return grid.quote(*_place(grid, code))


def _place(grid: Grid, code: int) -> Integers:
    return np.asarray(np.argwhere(grid.codes == code)[0])
