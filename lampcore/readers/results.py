"""What a reader returns: the batches, and everything it understood, assumed and skipped on the way."""

from dataclasses import dataclass

from lampcore.core.batches import DecayBatch, RefusedBatch, SwitchingBatch
from lampcore.readers.options import DecimalMark, FluxUnit, Layout, TimeUnit
from lampcore.readers.remarks import SkippedRow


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
