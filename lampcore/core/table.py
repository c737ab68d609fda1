"""A table of unrounded values that knows how to show them, and its two file formats."""

import csv
import io
import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from lampcore.core.checks import VERDICT_SYMBOLS, Check

#: A spreadsheet runs a cell of a CSV file that starts with one of these.
_FORMULA_SIGNS = ("=", "+", "-", "@", "\t", "\r")
_MOST_SHEET_ROWS = 1_048_575


@dataclass(frozen=True)
class Column:
    """A heading with its unit, and for numbers the format that shows them, such as `,.0f`. Files keep every digit."""

    heading: str
    format: str | None = None


@dataclass(frozen=True, eq=False)
class Table:
    """A cell is text, a number, a Check (shown as its badge), or None or NaN for nothing."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Any]]
    note: str = ""

    def shown(self) -> list[list[str]]:
        """Every cell as it is displayed."""
        return [[shown(cell, column) for cell, column in zip(row, self.columns, strict=True)] for row in self.rows]


def facts(title: str, pairs: Iterable[tuple[str, str | None]], note: str = "") -> Table:
    """A table of named values that are already in words; those that are None are left out."""
    return Table(title, (Column("Item"), Column("Value")), [pair for pair in pairs if pair[1] is not None], note)


def plain(cell: Any) -> str | float | None:
    """A cell as a file holds it."""
    if isinstance(cell, Check):
        return f"{VERDICT_SYMBOLS[cell.verdict]} {cell.label}"
    cell = cell.item() if hasattr(cell, "item") else cell
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float) and not math.isfinite(cell):
        return None if math.isnan(cell) else "unbounded"
    return cell if cell is None or isinstance(cell, int | float) else str(cell)


def shown(cell: Any, column: Column) -> str:
    """A cell as it is displayed."""
    value = plain(cell)
    if value is None or isinstance(value, str):
        return value or ""
    return format(value, column.format or ",.6g")


def csv_bytes(table: Table) -> bytes:
    """UTF-8 with the mark that Excel needs. Text that would run as a formula gets a leading apostrophe."""
    buffer = io.StringIO()
    writer = csv.writer(buffer)
    for row in ([column.heading for column in table.columns], *table.rows):
        cells = map(plain, row)
        writer.writerow(
            f"'{c}" if isinstance(c, str) and c.lstrip(" ").startswith(_FORMULA_SIGNS) else c for c in cells
        )
    return buffer.getvalue().encode("utf-8-sig")


def xlsx_bytes(tables: Iterable[Table]) -> bytes:
    """A workbook with a sheet for each table, or several if it is too long for one. Text stays text."""
    import xlsxwriter

    buffer = io.BytesIO()
    options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(buffer, options) as workbook:
        for table in tables:
            for start in range(0, max(len(table.rows), 1), _MOST_SHEET_ROWS - 2):
                _add_sheet(workbook, table, table.rows[start : start + _MOST_SHEET_ROWS - 2])
    return buffer.getvalue()


def _add_sheet(workbook: Any, table: Table, rows: Sequence[Sequence[Any]]) -> None:
    name = re.sub(r"[\[\]:*?/\\']", " ", table.title).strip()[:27].strip() or "Table"
    if name.lower() in ("history", *(sheet.name.lower() for sheet in workbook.worksheets())):
        name = f"{name} {len(workbook.worksheets()) + 1}"
    sheet, bold = workbook.add_worksheet(name), workbook.add_format({"bold": True})
    styles = [workbook.add_format({"num_format": _number_format(column.format)}) for column in table.columns]
    for index, column in enumerate(table.columns):
        sheet.write_string(0, index, column.heading, bold)
    for number, row in enumerate(rows, 1):
        for index, value in enumerate(map(plain, row)):
            if isinstance(value, str):
                sheet.write_string(number, index, value)
            elif value is not None:
                sheet.write_number(number, index, value, styles[index])
    sheet.freeze_panes(1, 0)
    sheet.autofit(max_width=700)
    if table.note:
        sheet.write_string(len(rows) + 2, 0, table.note)


def _number_format(python_format: str | None) -> str:
    match = re.fullmatch(r"\+?(,?)\.(\d+)([fe%])", python_format or "")
    if not match:
        return "General"
    digits = ("#,##0" if match[1] else "0") + ("." + "0" * int(match[2])).rstrip(".")
    return digits + {"f": "", "e": "E+00", "%": "%"}[match[3]]
