"""What a reader returns: the batches, and everything it understood, assumed and skipped on the way."""

from dataclasses import dataclass, field

from lampcore.core.batches import DecayBatch, Integers, RefusedBatch, SwitchingBatch
from lampcore.readers.grid.grid import Grid
from lampcore.readers.options import DecimalMark, FluxUnit, Layout, TimeUnit


@dataclass(frozen=True)
class SkippedRow:
    """A row with content that gave no reading. `row` counts from 1; `sheet` is None in a text file."""

    row: int
    reason: str
    sheet: str | None = None


@dataclass(frozen=True)
class Column:
    """A column of the table and the role it was read in. `(key, role)` overrides it in ReadOptions.columns."""

    letter: str
    heading: str
    role: str
    key: str


@dataclass(frozen=True)
class Understood:
    """The value that each override took. In a file of several tables these describe the first."""

    encoding: str | None = None
    separator: str | None = None
    sheets: tuple[str, ...] = ()
    sheets_used: tuple[str, ...] = ()
    header_row: int | None = None
    layout: Layout | None = None
    decimal: DecimalMark = "."
    time_unit: TimeUnit | None = None
    flux_unit: FluxUnit | None = None
    columns: tuple[Column, ...] = ()


@dataclass(frozen=True, eq=False)
class DecayFile:
    """A file of flux readings. `notes` say what was understood; `warnings` are assumptions to check."""

    batches: tuple[DecayBatch | RefusedBatch, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    skipped: tuple[SkippedRow, ...]
    understood: Understood


@dataclass(frozen=True, eq=False)
class LifetimesFile:
    """A file of cycles or hours to failure, described like a DecayFile."""

    batches: tuple[SwitchingBatch | RefusedBatch, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    skipped: tuple[SkippedRow, ...]
    understood: Understood


@dataclass(frozen=True)
class Preview:
    """The top left cells of one sheet, unread. `rows[0]` is row 1, and `columns` holds the letters."""

    sheet: str | None
    columns: tuple[str, ...]
    rows: tuple[tuple[str, ...], ...]
    total_rows: int
    encoding: str | None
    separator: str | None


@dataclass
class Log:
    """The notes, warnings and skipped rows collected while a file is read."""

    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    skipped: list[SkippedRow] = field(default_factory=list)

    def skip(self, grid: Grid, rows: Integers, reason: str) -> None:
        """List rows, counted from 0, as skipped."""
        self.skipped += [SkippedRow(row + 1, reason, grid.sheet) for row in rows.tolist()]

    def closed(self) -> tuple[tuple[str, ...], tuple[str, ...], tuple[SkippedRow, ...]]:
        """Notes, warnings and skipped rows, each said once."""
        skipped = sorted(dict.fromkeys(self.skipped), key=lambda entry: (entry.sheet or "", entry.row))
        return tuple(dict.fromkeys(self.notes)), tuple(dict.fromkeys(self.warnings)), tuple(skipped)
