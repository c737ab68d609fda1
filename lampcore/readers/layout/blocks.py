"""A sheet cut into tables: each with its header, its rows, and the lines of details that belong to it."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise

import numpy as np

from lampcore.core.batches import Flags, Integers
from lampcore.core.errors import InputError
from lampcore.readers.arrow import LETTERS, without_codes
from lampcore.readers.grid.grid import Grid
from lampcore.readers.language.words import unit_of
from lampcore.readers.layout.headings import HOURS_PER, Heading, heading_of
from lampcore.readers.layout.lamp_names import is_lamp_name, name_pattern
from lampcore.readers.layout.metadata import label_role, line_facts
from lampcore.readers.layout.metadata_lines import facts_of_lines, has_details
from lampcore.readers.layout.metadata_statements import Facts

DATES_ONLY = (
    "Burning hours are needed, and dates do not give them, since lamps are not lit all the time. "
    'Add a column headed "hours" with the hours that each lamp had burned.'
)
_LIKE_A_LABEL = rf":$|^[^0-9]+$|[{LETTERS}]{{4}}.*[ (][LQRB][0-9]{{2}}|1.?000 ?h\)$"
_MOST_LABELS = 5000
_MOST_LINES = 100


class NoTableError(InputError):
    """The sheet has no table of the kind that was asked for."""


@dataclass(frozen=True)
class Header:
    """The rows of a table's header, from 0, and a heading for every column. `across`: the hours are in it."""

    rows: tuple[int, ...]
    headings: tuple[Heading, ...]
    across: bool = False

    @property
    def end(self) -> int:
        """The last row of the header; -1 if there is none."""
        return self.rows[-1] if self.rows else -1

    @property
    def corner(self) -> list[str]:
        """The first heading of a header that holds the hours, which may be the table's title; else none."""
        return [h.text for h in self.headings if h.text][:1] if self.across else []

    @property
    def row_number(self) -> int:
        """The header's first row as the spreadsheet shows it; 0 if there is none."""
        return min(self.rows, default=-1) + 1


@dataclass(frozen=True, eq=False)
class Block:
    """One table. `above` are the rows of its titles and details, and `below` those of a footer."""

    grid: Grid
    header: Header
    rows: Integers
    above: tuple[int, ...]
    below: tuple[int, ...] = ()
    facts: Facts = field(default_factory=dict)

    @property
    def filled_columns(self) -> Flags:
        """Which columns have any content in the table's rows."""
        return np.asarray(self.grid.codes[self.rows[0] : self.rows[-1] + 1].any(axis=0))

    @property
    def titles(self) -> list[str]:
        """The lines above the table that are one cell with no details, from top to bottom."""
        lines = ([text for text in self.grid.row(row) if text] for row in self.above)
        named = (cells[1:] if len(cells) == 2 and heading_of(cells[0]).role == "lamp" else cells for cells in lines)
        return [cells[0] for cells in named if len(cells) == 1 and not line_facts(cells)]


def find_blocks(grid: Grid, first: Header, header_at: Callable[[int], Header | None]) -> list[Block]:
    """The tables from `first` on. Another header, or a line with details such as `85 °C`, starts a new one."""
    filled = grid.filled_rows
    body = filled[np.searchsorted(filled, first.end, side="right") :]
    opened = [(first, [int(row) for row in filled[filled < min(first.rows, default=0)]], 0)]
    ends: list[int] = []
    suspects, lines = _suspects(grid, first, body)
    sectioned = len(body) > 0 and _is_caption(grid, int(body[0]))
    if lines.sum() > _MOST_LINES:
        suspects = suspects & _near(~lines)
    for at in map(int, np.flatnonzero(suspects)):
        header, above, start = opened[-1]
        row = int(body[at])
        if at < start:
            continue
        new = None if lines[at + 1 : at + 5].all() else header_at(row)
        cuts = lines[at] and (has_details(grid.row(row)) or (sectioned and _is_caption(grid, row)))
        if not new and not cuts:
            continue
        top = max(start, int(np.searchsorted(body, new.rows[0]))) if new else at
        after = int(np.searchsorted(body, new.end, side="right")) if new else at + 1
        stop = top
        while new and stop > start and lines[stop - 1]:
            stop -= 1
        own = [int(row) for row in body[stop : top if new else after]]
        if stop == start:
            opened[-1] = (new or header, above + own, after)
        else:
            ends.append(stop)
            opened.append((new or header, own, after))
    blocks = [
        Block(grid, header, body[start:end], tuple(above))
        for (header, above, start), end in zip(opened, [*ends, len(body)], strict=True)
    ]
    return _with_footers(blocks, body[lines])


def facts_in(grid: Grid, rows: tuple[int, ...] | Integers, columns: slice = slice(None)) -> Facts:
    """The details in some rows."""
    return facts_of_lines([grid.strings(grid.codes[row, columns]) for row in rows])


def _suspects(grid: Grid, header: Header, body: Integers) -> tuple[Flags, Flags]:
    """The rows that may be headers or details, and those among them that hold no measurements."""
    if not len(body):
        return np.zeros(0, np.bool_), np.zeros(0, np.bool_)
    numbers = grid.numbers
    timed = np.array([unit_of(unit) in HOURS_PER for unit in numbers.units])
    conditions = np.array([unit_of(unit) in ("celsius", "kelvin", "milliamps") for unit in numbers.units])
    plain = numbers.valid & ~(timed | conditions)[numbers.unit]
    span = grid.codes[body[0] : body[-1] + 1]
    at = body - body[0] if len(body) < len(span) else slice(None)
    has_number, lead = np.zeros(len(span), np.bool_), span[:, 0]
    for column in span.T[1:]:
        if not lead.all():
            lead = np.where(lead > 0, lead, column)
    for column in span.T[::-1]:
        if not has_number.all():
            has_number |= plain.take(column)
    for heading in header.headings:
        if heading.role == "hours" and not header.across and timed.any():
            has_number |= (numbers.valid & timed[numbers.unit])[span[:, heading.column]]
    lines, lead = ~has_number[at], lead[at]
    leads = grid.distinct(lead)
    leads = without_codes(grid.texts, leads[~numbers.valid[leads]])
    leads = leads[grid.matches(leads, _LIKE_A_LABEL)][:_MOST_LABELS]
    most_numbers = np.zeros(len(plain), np.int8)
    most_numbers[leads] = [2 if text.endswith(":") else bool(label_role(text)) for text in grid.strings(leads)]
    if most_numbers.any():
        labelled = np.flatnonzero(most_numbers[lead])
        lines[labelled] |= numbers.valid[grid.codes[body[labelled]]].sum(axis=1) <= most_numbers[lead[labelled]]
    if not header.rows:
        return lines, lines
    top = grid.codes[list(header.rows)]
    repeats = np.isin(lead, top[(top > 0) & (~plain[top] | header.across)])
    return lines | repeats, lines


def _near(marked: Flags) -> Flags:
    """The rows within _MOST_LINES of a marked one. Farther from any number there is only prose."""
    before, at = np.append(0, np.cumsum(marked)), np.arange(len(marked))
    return before[np.minimum(at + _MOST_LINES, len(marked))] > before[np.maximum(at - _MOST_LINES, 0)]


def _is_caption(grid: Grid, row: int) -> bool:
    """Whether a row is a lone text that heads the rows below it, and not a name that they leave out."""
    columns = np.flatnonzero(grid.codes[row])
    if len(columns) != 1 or row + 1 >= len(grid.codes) or grid.is_number(grid.codes[row, columns[0]]):
        return False
    text, following = grid.strings(grid.codes[row : row + 2, columns[0]])
    # `C1` above `C2` is a lamp with nothing recorded.
    in_series = text != following and name_pattern(text) == name_pattern(following)
    is_lamp = in_series and (is_lamp_name(text) or len(text) == 1)
    return bool(following) and not is_lamp


def _with_footers(blocks: list[Block], lines: Integers) -> list[Block]:
    """Details after the last row describe the table above them. If the first has none above it, all details do."""
    if len(blocks) < 2 or (len(blocks[-1].rows) and not np.isin(blocks[-1].rows, lines).all()):
        return blocks
    *tables, footer = blocks
    first, second, last = (facts_in(footer.grid, block.above).keys() for block in (blocks[0], blocks[1], footer))
    if len(tables) > 1 and not first & last:
        if last == second:
            return [replace(block, above=tables[0].above, below=after.above) for block, after in pairwise(blocks)]
        return [replace(block, below=footer.above) for block in tables]
    return [*tables[:-1], replace(tables[-1], below=footer.above)]
