"""A piece: the readings that one table gives of one batch. A table's cells are cut into pieces, and those merged."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lampcore.core.batches import Exclusion, Flags, Floats, Integers, RoundCounts, Series, SeriesKind
from lampcore.readers.flux.columns import FluxColumns
from lampcore.readers.flux.rows import LampRows
from lampcore.readers.grid.grid import Grid
from lampcore.readers.language.fates import Statement
from lampcore.readers.layout.batch_split import numbered
from lampcore.readers.layout.decimal_mark import not_a_number
from lampcore.readers.layout.metadata import Facts, identity, joined_facts
from lampcore.readers.options import DecimalMark

#: What a reading's heading or cell says that it is.
UNMARKED, ABSOLUTE, RELATIVE, LOSS, LOSS_FRACTION = range(5)
#: The states of a flux cell.
BLANK, NUMBER, FAILED, ERROR, BAD, MARK = range(6)


@dataclass(frozen=True)
class Told:
    """What a cell says became of a lamp. `cell` quotes it, `hours` is the hour that it gives, and `round_h` its row's.

    `listed` says that it stands where fates are kept, as under `Status` or `Withdrawn`, and is no passing remark.
    """

    lamp: str
    says: Statement
    text: str
    cell: str
    hours: float | None = None
    round_h: float | None = None
    listed: bool = False


@dataclass(frozen=True, eq=False)
class Piece:
    """One batch's readings from one table, with the flux as written. `refusal` names a cell that cannot be read."""

    facts: Facts
    lamps: tuple[str, ...]
    lamp: Integers
    hours: Floats
    flux: Floats
    marks: NDArray[np.int8]
    rows: Integers
    refusal: str | None = None
    #: The numbers of the tables that it came from.
    tables: tuple[int, ...] = (0,)
    series: dict[SeriesKind, Series] = field(default_factory=dict)
    round_counts: RoundCounts | None = None
    told: tuple[Told, ...] = ()
    exclusions: tuple[Exclusion, ...] = ()

    def at_least(self, role: str, count: int) -> "Piece":
        """With a count of lamps among its details raised to `count`, unless more are stated already."""
        return replace(self, facts=self.facts | {role: count}) if count > self.facts.get(role, 0) else self


@dataclass(frozen=True, eq=False)
class Cells:
    """A table's flux cells as arrays of rows x series."""

    grid: Grid
    plan: FluxColumns
    lamps: LampRows
    state: NDArray[np.int8]
    hours: Floats
    flux: Floats
    marks: NDArray[np.int8]
    #: The details that all of the table's batches share.
    facts: Facts
    decimal: DecimalMark
    time_unit: str

    def with_state(self, where: Flags, new: int) -> "Cells":
        """With some cells, or some whole rows, in another state."""
        if not where.any():
            return self
        state = self.state.copy()
        state[where] = new
        return replace(self, state=state)

    def only_rows(self, keep: Flags) -> "Cells":
        """Without the other rows."""
        if keep.all():
            return self
        lamps = LampRows(self.lamps.rows[keep], self.lamps.lamp[keep], self.lamps.names)
        arrays = {name: getattr(self, name)[keep] for name in ("state", "hours", "flux", "marks")}
        return replace(self, lamps=lamps, **arrays)

    def refusal(self, row: int, series: int) -> str:
        """Why a cell cannot be read."""
        grid_row = self.lamps.rows[row]
        if self.plan.hours and np.isnan(self.hours[row, series]):
            return not_a_number(self.grid, grid_row, self.plan.hours.column, self.decimal, "burning hours")
        what = 'a flux reading, or the word "failed"'
        return not_a_number(self.grid, grid_row, self.plan.series[series].heading.column, self.decimal, what)


def cut_into_pieces(cells: Cells, row_batch: Integers, row_facts: list[Facts]) -> tuple[Piece, ...]:
    """A piece for each batch of rows and each batch of columns, in order of appearance."""
    series = cells.plan.series
    keys: dict[object, int] = {}
    column_batch = np.array([keys.setdefault(identity(entry.facts), len(keys)) for entry in series])
    batch = (row_batch[:, None] * len(keys) + column_batch if len(series) > 1 else row_batch).ravel()
    # Positions in the flattened table, batch by batch. A full table that is already in order needs no copying.
    at: Integers | slice = slice(None) if cells.state.all() else np.flatnonzero(cells.state)
    batch = numbered(batch[at])[0] if len(keys) > 1 else batch[at]
    if (batch[1:] < batch[:-1]).any():
        order = np.argsort(batch, kind="stable")
        at, batch = order if isinstance(at, slice) else at[order], batch[order]

    def flat(values: NDArray[Any]) -> NDArray[Any]:
        return np.broadcast_to(values, cells.state.shape).ravel()[at]

    bounds = np.searchsorted(batch, np.arange(batch[-1] + 2))
    lamp, names = cells.lamps.lamp[:, None], cells.lamps.names
    if cells.plan.lamp is None:
        spellings: dict[str, int] = {}
        lamp = np.array([spellings.setdefault(entry.lamp, len(spellings)) for entry in series])
        names = tuple(spellings)
    lamp = flat(lamp)
    own_lamp, firsts = numbered(batch * len(names) + lamp if batch[-1] else lamp)
    lamp_bounds = np.searchsorted(firsts, bounds)
    if batch[-1]:
        own_lamp -= lamp_bounds[batch]
    if not np.array_equal(lamp[firsts], np.arange(len(names))):
        names = tuple(np.array(names, object)[lamp[firsts]].tolist())
    hours, flux, marks, rows = flat(cells.hours), flat(cells.flux), flat(cells.marks), flat(cells.lamps.rows[:, None])
    bad = np.flatnonzero((flat(cells.state) == BAD) | np.isnan(hours))[::-1]
    first_bad = dict(zip(batch[bad].tolist(), bad.tolist(), strict=True))

    def cell(position: int) -> tuple[int, int]:
        return divmod(position if isinstance(at, slice) else int(at[position]), len(series))

    pieces = []
    lamp_starts = lamp_bounds.tolist()
    for number, (start, end) in enumerate(pairwise(bounds.tolist())):
        row, column = cell(start)
        facts = cells.facts | row_facts[row_batch[row]] | series[column].facts
        lamps = names[lamp_starts[number] : lamp_starts[number + 1]]
        refusal = cells.refusal(*cell(first_bad[number])) if number in first_bad else None
        part = slice(start, end)
        lamps = (facts["lamp"],) if lamps == ("",) and "lamp" in facts else lamps
        pieces.append(Piece(facts, lamps, own_lamp[part], hours[part], flux[part], marks[part], rows[part], refusal))
    return tuple(pieces)


def merged(pieces: tuple[Piece, ...]) -> tuple[Piece, ...]:
    """One piece for each batch, where a batch is spread over several tables of a sheet."""
    batches: dict[Any, list[Piece]] = defaultdict(list)
    for piece in pieces:
        batches[identity(piece.facts), piece.lamps == ("",)].append(piece)
    return tuple(parts[0] if len(parts) == 1 else _joined(parts) for parts in batches.values())


def _joined(parts: list[Piece]) -> Piece:
    index: dict[str, int] = {}
    lamp = [np.array([index.setdefault(name, len(index)) for name in part.lamps])[part.lamp] for part in parts]
    facts = joined_facts(part.facts for part in parts)
    hours, flux, marks, rows = (
        np.concatenate([getattr(p, name) for p in parts]) for name in ("hours", "flux", "marks", "rows")
    )
    refusal = next((part.refusal for part in parts if part.refusal), None)
    tables = tuple(table for part in parts for table in part.tables)
    told = tuple(entry for part in parts for entry in part.told)
    exclusions = tuple(entry for part in parts for entry in part.exclusions)
    piece = Piece(facts, tuple(index), np.concatenate(lamp), hours, flux, marks, rows, refusal, tables)
    return replace(piece, told=told, exclusions=exclusions)
