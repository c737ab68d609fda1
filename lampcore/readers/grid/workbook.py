"""An xlsx, xls or ods workbook to one grid for each sheet."""

import datetime
import io
import re
import zipfile
from typing import Any
from xml.etree import ElementTree

import numpy as np

from lampcore.core.errors import InputError
from lampcore.readers.arrow import string_array
from lampcore.readers.grid.grid import Grid
from lampcore.readers.grid.limits import check_shape, check_unpacked_size
from lampcore.readers.options import column_index

_ZIP, _OLE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_ERROR_CELL = re.compile(rb'<c r="([A-Z]+)([0-9]+)"[^>]* t="e"[^>]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)')

ErrorCells = list[tuple[int, int, str]]


def is_workbook(data: bytes) -> bool:
    """Judged by content, since files are often named wrongly."""
    return data.startswith((_ZIP, _OLE))


def read_workbook(data: bytes) -> list[Grid]:
    """Every worksheet, with its cells where the spreadsheet shows them."""
    import python_calamine as calamine

    try:
        errors = _inspect_archive(data) if data.startswith(_ZIP) else {}
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = []
        for about in book.sheets_metadata:
            if about.typ == calamine.SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                last_row, last_column = sheet.end or (0, 0)
                check_shape(last_row + 1, last_column + 1)
                hidden = about.visible != calamine.SheetVisibleEnum.Visible
                rows = sheet.to_python(skip_empty_area=False)
                grids.append(_grid(rows, errors.get(about.name, []), about.name, hidden))
    except calamine.PasswordError:
        raise InputError("The workbook is protected by a password. Save a copy without one.") from None
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # A panic in calamine's Rust code is not an Exception.
        raise InputError(
            "The file is damaged, or is not a workbook. Open it in a spreadsheet and save it again as xlsx or CSV."
        ) from error
    return grids


def _inspect_archive(data: bytes) -> dict[str, ErrorCells]:
    """Check sizes before anything is unpacked, and find the error cells, which calamine gives as empty."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_unpacked_size(sum(member.file_size for member in archive.infolist()))
        names = set(archive.namelist())
        if not {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"} <= names:
            return {}
        links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
        paths = {link.get("Id"): "xl/" + link.get("Target", "").removeprefix("/xl/") for link in links}
        errors = {}
        for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).findall(".//{*}sheet"):
            path = paths.get(next((value for key, value in sheet.items() if key.endswith("}id")), None))
            xml = archive.read(path) if path and path in names else b""
            _check_extent(xml)
            found = _ERROR_CELL.findall(xml) if b't="e"' in xml else []
            errors[sheet.get("name", "")] = [(int(r) - 1, column_index(c.decode()), v.decode()) for c, r, v in found]
        return errors


def _check_extent(xml: bytes) -> None:
    """calamine allocates the whole rectangle around the filled cells, so one stray cell can exhaust memory."""
    last = xml.rfind(b"</v>")
    row = re.match(rb'<c r="[A-Z]+([0-9]+)"', xml[xml.rfind(b"<c ", 0, last) : last]) if last > 0 else None
    wide = set(re.findall(rb'<c r="([A-Z]{2,3})[0-9]+"[^>]*(?<!/)>', xml))
    if row and wide:
        check_shape(int(row[1]), 1 + max(column_index(letters.decode()) for letters in wide))


def _grid(rows: list[list[Any]], errors: ErrorCells, name: str, hidden: bool) -> Grid:
    for row, column, text in errors:
        if row < len(rows) and column < len(rows[row]):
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
