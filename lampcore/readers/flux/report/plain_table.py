"""A data set's flux as one plain table for the ordinary reader, whose messages still point into the PDF."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from lampcore.core.batches import Quantity
from lampcore.core.errors import InputError
from lampcore.readers.flux.report.conditions import remarks_below
from lampcore.readers.flux.report.data_sets import DataSet, Sheet
from lampcore.readers.flux.report.parts import Cell, level_of
from lampcore.readers.flux.report.proof import pages_text
from lampcore.readers.grid.grid import Grid, pooled
from lampcore.readers.language.quantities import loss_named
from lampcore.readers.language.words import meanings, table
from lampcore.readers.options import AmbiguousFileError, FluxUnit, ReadOptions, column_index, column_letter
from lampcore.readers.remarks import Log, Noted, SkippedRow
from lampcore.readers.results import Column


@dataclass(frozen=True, eq=False, kw_only=True)
class JoinedGrid(Grid):
    """A heading row and a row for each lamp. `origins` has the printed cell of each row and column."""

    origins: dict[tuple[int, int], Cell]

    def place(self, row: int | np.integer, column: int | np.integer) -> str:
        """Where the cell stands in the preview of the PDF."""
        cell = self.origins.get((int(row), int(column)))
        return cell.grid.place(cell.row, cell.column) if cell else f"the table of {(self.sheet or '').lower()}"

    def printed_rows(self, skipped: Sequence[SkippedRow]) -> tuple[SkippedRow, ...]:
        """Skipped rows of this table as rows of the printed ones."""
        cells = {row: cell for (row, _), cell in self.origins.items() if cell.grid.timed == "across"}
        return tuple(skipped_row(cells[entry.row - 1], entry.reason) for entry in skipped if entry.row - 1 in cells)

    def printed_columns(self, columns: Sequence[Column]) -> tuple[Column, ...]:
        """Those of this table's columns that are columns of the first printed one, under its letters."""
        first = next(iter(self.origins.values())).grid
        own = {
            at: cell.column for (_, at), cell in self.origins.items() if cell.grid is first and first.timed == "across"
        }
        found = [(column, own.get(column_index(column.letter))) for column in columns]
        return tuple(replace(column, letter=column_letter(at)) for column, at in found if at is not None)


def skipped_row(cell: Cell, reason: str) -> SkippedRow:
    """The printed row of a cell."""
    return SkippedRow(cell.row + 1, reason, cell.grid.sheet)


def flux_sheet(data_set: DataSet, options: ReadOptions) -> Noted[Sheet]:
    """The table that holds a data set's flux: the fullest that is said to, or else the only one that can."""
    log = Log()
    named = [sheet for sheet in data_set.sheets if sheet.quantity == "flux"]
    unnamed = [sheet for sheet in data_set.sheets if sheet.quantity is None]
    doubtful = next((part for sheet in named or unnamed for part in sheet.parts if part.doubt), None)
    if doubtful:
        raise InputError(
            f"The table on page {doubtful.grid.page} cannot be read for certain: {doubtful.doubt}. "
            "Copy it into a spreadsheet, or ask the lab for theirs."
        )
    if named:
        sheet = max(
            named,
            key=lambda sheet: (sum(cell.value > 0 for (_, h), cell in sheet.cells.items() if h), _is_share(sheet)),
        )
    else:
        sheet = log.take(_only_candidate(unnamed, options))
    for other in data_set.sheets:
        if other.quantity is None and other is not sheet:
            log.warn(f"The table on {pages_text(other.pages)} does not say what it holds, and was not read.")
        elif other.quantity == "flux" and other is not sheet:
            log.omit(f"The table on {pages_text(other.pages)} repeats the flux in another unit, and was not read.")
    return log.noted(sheet)


def _only_candidate(sheets: Sequence[Sheet], options: ReadOptions) -> Noted[Sheet]:
    log = Log()
    likely = [sheet for sheet in sheets if _is_share(sheet)] or list(sheets)
    where = pages_text([page for sheet in likely for page in sheet.pages])
    if len(likely) > 1:
        raise InputError(f"No title says which of the tables on {where} holds the flux. Choose its page as the sheet.")
    if not _is_share(likely[0]) and options.flux_unit is None and not loss_unit(likely[0]):
        question = f"No title says what the table on {where} holds. If it is the flux, in which unit?"
        raise AmbiguousFileError(question, "flux_unit", ("absolute", "percent", "fraction"))
    log.warn(f"No title says what the table on {where} holds. It was read as flux: check that it is.")
    return log.noted(likely[0])


def _is_share(sheet: Sheet) -> bool:
    """Whether the values start near 100 or near 1, as a share of the initial flux does."""
    level = level_of(sheet.cells)
    return 85 < level < 112 or 0.85 < level < 1.12


def quantity_of(sheet: Sheet) -> Quantity | None:
    """The kind of flux that a table's titles name."""
    named = meanings(sheet.wording, table("QUALITIES"))
    kinds: tuple[Quantity, ...] = ("photon", "radiant", "luminous")
    return next((kind for kind in kinds if kind in named), None)


def plain_table(sheet: Sheet) -> JoinedGrid:
    """Each column is headed by its hour, and by its unit where the report gives one."""
    lamps = list(dict.fromkeys(lamp for lamp, _ in sheet.cells))
    hours = sorted({hour for _, hour in sheet.cells})
    unit = _unit(sheet)
    headings = ["Lamp", *(f"{hour:.10g} h{unit if hour else _initial_unit(sheet, unit)}" for hour in hours)]
    rows = [headings]
    origins: dict[tuple[int, int], Cell] = {}
    for row, lamp in enumerate(lamps, 1):
        cells = {at: sheet.cells[lamp, hour] for at, hour in enumerate(hours, 1) if (lamp, hour) in sheet.cells}
        rows.append([lamp, *(cells[at].text if at in cells else "" for at in range(1, len(headings)))])
        origins |= {(row, at): cell for at, cell in cells.items()}
    rows += [[text] for text in dict.fromkeys(text for part in sheet.parts for text in remarks_below(part.grid))]
    return JoinedGrid(*pooled(rows), sheet=sheet.parts[0].grid.sheet, origins=origins)


def loss_unit(sheet: Sheet) -> FluxUnit | None:
    """The unit of a table whose title says that it holds the flux lost. In print, 0.8 under % is 0.8 %."""
    if not loss_named(sheet.wording) or not level_of(sheet.cells) < 30:
        return None
    return "loss-percent" if "%" in sheet.wording else None


def _unit(sheet: Sheet) -> str:
    relative = "%" in sheet.wording or "relative" in meanings(sheet.wording, table("QUALITIES"))
    lumens = (
        re.search(r"[(\[]lm[)\]]|\bin lm\b|\blumens\b", sheet.parts[0].heading or sheet.wording)
        and "%" not in sheet.wording
    )
    if lumens:
        return " (lm)"
    return " (%)" if relative and 85 < level_of(sheet.cells) < 112 else ""


def _initial_unit(sheet: Sheet, unit: str) -> str:
    """Under per cent, initial values that are not all 100 are each lamp's own flux."""
    values = {cell.value for (_, hour), cell in sheet.cells.items() if not hour and cell.value > 0}
    if values and loss_unit(sheet):
        return " (lm)"
    if unit != " (%)" or values <= {100.0}:
        return unit
    return " (lm)" if quantity_of(sheet) in ("luminous", None) else ""
