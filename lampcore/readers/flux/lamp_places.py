"""Where the lamps of a file stand: in which table, row or column, and in which batch."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from lampcore.core.batches import Flags, Integers
from lampcore.readers.flux.columns import FluxColumns
from lampcore.readers.flux.mentions import LampNames
from lampcore.readers.flux.pieces import Piece
from lampcore.readers.flux.series import Series
from lampcore.readers.grid.grid import Grid
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.headings import Heading
from lampcore.readers.layout.metadata import NAME_ROLES, identity


@dataclass(frozen=True, eq=False)
class ReadTable:
    """A table that gave flux, with the plan of each of its panels. Its pieces bear its `number`."""

    number: int
    block: Block
    plans: tuple[FluxColumns, ...]
    time_unit: str

    @cached_property
    def lamp_columns(self) -> dict[int, Series]:
        """The columns that are each one lamp."""
        return {series.heading.column: series for plan in self.plans for series in plan.series if series.lamp}


@dataclass(frozen=True)
class TellingCell:
    """A cell that may tell a fate, under its `heading`. `table` is the one that it lies in or below."""

    row: int
    column: int
    heading: Heading
    table: ReadTable | None
    listed: bool
    #: Whether it is an unknown status, where other lamps have a good one.
    odd: bool = False


class LampPlaces:
    """Where the lamps of a file's pieces stand. Nothing is worked out until a cell asks for it."""

    def __init__(self, pieces: tuple[Piece, ...], tables: Sequence[ReadTable]) -> None:
        self.pieces = pieces
        self._grids = {entry.number: entry.block.grid for entry in tables}
        self._readings: dict[int, tuple[Integers, Integers, Integers]] = {}

    @cached_property
    def names(self) -> LampNames:
        return LampNames([name for piece in self.pieces for name in piece.lamps])

    @cached_property
    def _with_lamp(self) -> dict[str, list[int]]:
        found = defaultdict(list)
        for at, piece in enumerate(self.pieces):
            for name in piece.lamps:
                found[name].append(at)
        return found

    def read_rows(self, grid: Grid) -> Flags:
        """Which rows of a sheet gave a reading."""
        read = np.zeros(len(grid.codes), np.bool_)
        for piece in self.pieces:
            if self._grids[piece.tables[0]] is grid:
                read[piece.rows] = True
        return read

    def in_row(self, owner: ReadTable | None, row: int) -> list[tuple[int, str, float]]:
        """The piece, the lamp and the hour of each reading in a row."""
        if owner is None:
            return []
        if owner.number not in self._readings:
            own = [(at, piece) for at, piece in enumerate(self.pieces) if piece.tables[0] == owner.number]
            rows = np.concatenate([np.empty(0, np.int64), *(piece.rows for _, piece in own)])
            starts = np.cumsum([0, *(len(piece.rows) for _, piece in own)])
            order = np.argsort(rows, kind="stable")
            part = np.searchsorted(starts, order, side="right") - 1
            self._readings[owner.number] = rows[order], np.array([at for at, _ in own], int)[part], order - starts[part]
        rows, piece_at, reading_at = self._readings[owner.number]
        span = slice(*np.searchsorted(rows, [row, row + 1]))
        return [
            (at, self.pieces[at].lamps[self.pieces[at].lamp[reading]], float(self.pieces[at].hours[reading]))
            for at, reading in zip(piece_at[span].tolist(), reading_at[span].tolist(), strict=True)
        ]

    def piece_of(self, lamp: str, grid: Grid, cell: TellingCell) -> int | None:
        """The one batch that has this lamp: by the cell's row, the batch that it names, its column or its table."""
        found = self._with_lamp[lamp]
        if len(found) == 1:
            return found[0]
        in_row = {at for at, _, _ in self.in_row(cell.table, cell.row)}
        column = cell.table.lamp_columns.get(cell.column) if cell.table else None
        line = " ".join(grid.row(cell.row)).casefold()
        for fits in (
            lambda at, _: at in in_row,
            lambda _, piece: any(_names(line, piece.facts.get(role)) for role in (*NAME_ROLES, "sheet")),
            lambda _, piece: column is not None and column.facts.items() <= piece.facts.items(),
            lambda _, piece: cell.table is not None and piece.tables[0] == cell.table.number,
        ):
            found = [at for at in found if fits(at, self.pieces[at])] or found
        return found[0] if len({identity(self.pieces[at].facts) for at in found}) == 1 else None


def _names(line: str, name: str | None) -> bool:
    return bool(name) and re.search(rf"(?<!\w){re.escape(str(name).casefold())}(?!\w)", line) is not None
