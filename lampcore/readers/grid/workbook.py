"""An xlsx, xls or ods workbook to one grid for each sheet."""

import datetime
import html
import io
import re
import zipfile
from typing import Any
from xml.etree import ElementTree

import numpy as np

from lampcore.core.errors import InputError
from lampcore.core.formatting import listing
from lampcore.readers.arrow import string_array
from lampcore.readers.grid import strays
from lampcore.readers.grid.grid import UNCALCULATED, Grid
from lampcore.readers.grid.limits import check_shape, check_unpacked_size
from lampcore.readers.options import column_index
from lampcore.readers.remarks import Log, Noted

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+)([0-9]+)"[^>]* t="e"[^>]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)')
_FORMULA_CELL = re.compile(rb'<c r="([A-Z]+)([0-9]+)"([^>]*)>\s*(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)\s*(?:<v>([^<]*))?')
_ASKS_FOR_CALCULATION = b'fullCalcOnLoad="1"'
_ODS_NAME = re.compile(rb'<table:table\s[^>]*?table:name="([^"]*)"')

#: The row, column and text of the cells that calamine gives as empty: errors, and formulas with no stored value.
Marks = list[tuple[int, int, str]]


def is_workbook(data: bytes) -> bool:
    """Judged by content, since files are often named wrongly."""
    return data.startswith((_ZIP, _OLE))


def read_workbook(data: bytes) -> Noted[list[Grid]]:
    """Every worksheet, with its cells where the spreadsheet shows them."""
    import python_calamine as calamine

    log = Log()
    try:
        data, marks = log.take(_inspect_archive(data) if data.startswith(_ZIP) else _inspect_xls(data))
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = []
        for about in book.sheets_metadata:
            if about.typ == calamine.SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                last_row, last_column = sheet.end or (0, 0)
                check_shape(last_row + 1, last_column + 1)
                hidden = about.visible != calamine.SheetVisibleEnum.Visible
                rows = sheet.to_python(skip_empty_area=False)
                grids.append(_grid(rows, marks.get(about.name, []), about.name, hidden))
    except calamine.PasswordError:
        raise InputError("The workbook is protected by a password. Save a copy without one.") from None
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine's Rust code is not an Exception.
        raise InputError(
            "The file is damaged, or is not a workbook. Open it in a spreadsheet and save it again as xlsx or CSV."
        ) from error
    return log.noted(grids)


def _inspect_archive(data: bytes) -> Noted[tuple[bytes, dict[str, Marks]]]:
    """The archive without its stray cells, and each sheet's marks. Sizes are checked before anything is unpacked."""
    log = Log()
    marks, changed = {}, {}
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_unpacked_size(sum(member.file_size for member in archive.infolist()))
        for name, path in _xlsx_sheets(archive).items():
            xml = archive.read(path)
            far = log.take(_left_out(strays.xlsx_cells(xml), name))
            if far:
                xml = changed[path] = _without(xml, far, b"")
            marks[name] = _xlsx_marks(xml, _ASKS_FOR_CALCULATION in archive.read("xl/workbook.xml"))
        if "content.xml" in archive.namelist():
            xml, far = archive.read("content.xml"), []
            names = [html.unescape(name.decode()) for name in _ODS_NAME.findall(xml)]
            for name, cells in zip(names, strays.ods_cells(xml), strict=False):
                own = log.take(_left_out(cells, name))
                far += own
                marks[name] = _ods_marks(xml, [cell for cell in cells if cell not in own])
            if far:
                changed["content.xml"] = _without(xml, far, b"<table:table-cell/>")
        return log.noted((_repacked(archive, changed) if changed else data, marks))


def _inspect_xls(data: bytes) -> Noted[tuple[bytes, dict[str, Marks]]]:
    """The file with its stray cells made blank. Its sheets go by their numbers here."""
    log = Log()
    cleaned = bytearray(data)
    for number, cells in enumerate(strays.xls_cells(data), 1):
        for cell in log.take(_left_out(cells, f"no. {number}")):
            cleaned[cell.start : cell.start + 2] = strays.XLS_BLANK
    return log.noted((bytes(cleaned), {}))


def _xlsx_sheets(archive: zipfile.ZipFile) -> dict[str, str]:
    """The path of each sheet in the archive, by its name."""
    names = set(archive.namelist())
    if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= names:
        return {}
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    paths = {link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/xl/") for link in links}
    sheets = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet"):
        path = paths.get(next((value for key, value in sheet.items() if key.endswith("}id")), None))
        if path and path in names:
            sheets[sheet.get("name", "")] = path
    return sheets


def _left_out(cells: list[strays.Cell], sheet: str) -> Noted[list[strays.Cell]]:
    log = Log()
    far = strays.strays(cells, sheet)
    if far:
        names = listing([cell.name for cell in far])
        log.warn(f'Cells far from the table of sheet "{sheet}" were not read: {names}. Delete them, or move them in.')
    return log.noted(far)


def _without(xml: bytes, cells: list[strays.Cell], empty: bytes) -> bytes:
    for cell in reversed(cells):
        xml = xml[: cell.start] + empty + xml[cell.end :]
    return xml


def _repacked(archive: zipfile.ZipFile, changed: dict[str, bytes]) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w") as copy:
        for name in dict.fromkeys(archive.namelist()):
            copy.writestr(name, changed.get(name) or archive.read(name))
    return output.getvalue()


def _xlsx_marks(xml: bytes, asks_for_calculation: bool) -> Marks:
    """A program that cannot calculate stores no value for a formula, or stores 0 for all and asks for a calculation."""
    found = _ERROR_CELL.findall(xml) if b't="e"' in xml else []
    formulas = _FORMULA_CELL.findall(xml) if b"</f>" in xml else []
    stand_ins = asks_for_calculation and all(value in (b"", b"0") for *_, value in formulas)
    for column, row, attributes, value in formulas:
        is_empty_text = not value and b't="str"' in attributes
        if (stand_ins or not value) and not is_empty_text:
            found.append((column, row, UNCALCULATED.encode()))
    return [(int(row) - 1, column_index(column.decode()), text.decode()) for column, row, text in found]


def _ods_marks(xml: bytes, cells: list[strays.Cell]) -> Marks:
    if b"table:formula" not in xml:
        return []
    bare = (cell for cell in cells if not re.search(rb"office:value|<text:p", xml[cell.start : cell.end]))
    return [(cell.row, cell.column, UNCALCULATED) for cell in bare]


def _grid(rows: list[list[Any]], marks: Marks, name: str, hidden: bool) -> Grid:
    if marks:
        height = max(len(rows), 1 + max(row for row, _, _ in marks))
        width = max(len(rows[0]) if rows else 0, 1 + max(column for _, column, _ in marks))
        check_shape(height, width)
        rows = [row + [""] * (width - len(row)) for row in rows + [[]] * (height - len(rows))]
    for row, column, text in marks:
        rows[row][column] = text
    pool: dict[float | str, int] = {"": 0}
    flat = [pool.setdefault(cell if type(cell) is float else _plain(cell), len(pool)) for row in rows for cell in row]
    codes = np.array(flat, np.int32).reshape(len(rows), -1) if flat else np.zeros((1, 1), np.int32)
    texts = string_array([cell if isinstance(cell, str) else f"{cell:.15g}" for cell in pool])
    stored = np.array([np.nan if isinstance(cell, str) else cell for cell in pool])
    return Grid(codes, texts, stored, name, hidden)


def _plain(cell: Any) -> float | str:
    """A number or trimmed text. A date never becomes a number; a duration becomes hours."""
    if isinstance(cell, str):
        return " ".join(cell.split())
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return float(cell) if type(cell) is int else str(cell)
