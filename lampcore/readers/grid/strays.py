"""Cells far from a sheet's table, found in the file's own bytes.

calamine allocates the whole rectangle around the filled cells, so one stray cell can exhaust memory.
"""

import re
import struct
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from lampcore.core.errors import InputError
from lampcore.readers.grid.limits import check_shape
from lampcore.readers.options import column_index, column_letter

#: A rectangle of this many cells costs little, however empty it is.
_SMALL_CELLS = 200_000
#: A larger one is sparse if it has more than this many cells for each that is filled.
_SPARSE = 30
#: A sparse rectangle of up to this many cells is still read, in under 300 MB.
_MOST_SPARSE_CELLS = 2_000_000
_MOST_STRAYS = 20
_SHORT_XML = 2**19

_XLSX_TAG = re.compile(rb"<(?:\w+:)?row\b([^>]*)>|<(?:\w+:)?c\b([^>]*?)(?:/>|>(.*?)</(?:\w+:)?c>)", re.DOTALL)
_ODS_TAG = re.compile(
    rb"<table:(table|table-row)(?=[\s>/])([^>]*)>"
    rb"|<table:(?:covered-)?table-cell\b([^>]*?)(?:/>|>.*?</table:(?:covered-)?table-cell>)",
    re.DOTALL,
)
_XLS_SHEET = re.compile(rb"\x09\x08\x10\x00\x00\x06\x10\x00")
#: The BIFF records that fill a cell: FORMULA, MULRK, LABELSST, NUMBER, LABEL, BOOLERR and RK.
_XLS_CELLS = (0x0006, 0x00BD, 0x00FD, 0x0203, 0x0204, 0x0205, 0x027E)
_XLS_END = 0x000A
XLS_BLANK = b"\x01\x02"


class Cell(NamedTuple):
    """A filled cell, counted from 0, and the bytes that hold it."""

    row: int
    column: int
    start: int
    end: int

    @property
    def name(self) -> str:
        """Such as `CA12`."""
        return f"{column_letter(self.column)}{self.row + 1}"


def strays(cells: list[Cell], sheet: str) -> list[Cell]:
    """The few cells without which a sheet is not sparse. If they are many, the sheet is refused by its farthest."""
    places = np.array([cell[:2] for cell in cells], np.int64).reshape(-1, 2)
    kept = np.ones(len(cells), np.bool_)
    while _is_sparse(places[kept]) and np.count_nonzero(~kept) <= _MOST_STRAYS:
        kept = max((_before_gap(places, kept, axis) for axis in (0, 1)), key=np.count_nonzero)
    if np.count_nonzero(~kept) <= _MOST_STRAYS and (kept.any() or not cells):
        return [cell for cell, near in zip(cells, kept, strict=True) if not near]
    if _area(places) > _MOST_SPARSE_CELLS:
        farthest = max(cells, key=lambda cell: (cell.row + 1) * (cell.column + 1))
        raise InputError(
            f'The sheet "{sheet}" has cells as far out as {farthest.name}, with little between them. '
            "Delete the stray cells, or move the table to the top left."
        )
    return []


def _area(places: np.ndarray) -> int:
    rows, columns = places.max(axis=0, initial=0) + 1
    return int(rows) * int(columns)


def _is_sparse(places: np.ndarray) -> bool:
    return _area(places) > max(_SMALL_CELLS, _SPARSE * len(places))


def _before_gap(places: np.ndarray, kept: np.ndarray, axis: int) -> np.ndarray:
    """The kept cells before the widest run of empty rows or columns; none if no run is wide."""
    used = np.unique(np.append(-1, places[kept, axis]))
    gaps = np.diff(used)
    if gaps.max() <= _SPARSE:
        return np.zeros_like(kept)
    return np.asarray(kept & (places[:, axis] <= used[np.argmax(gaps)]))


def xlsx_cells(xml: bytes) -> list[Cell]:
    """The filled cells of a worksheet; none if it is plainly dense, which saves looking at each of a million."""
    if len(xml) > _SHORT_XML:
        last = re.match(rb'<row r="([0-9]{1,9})"', xml[xml.rfind(b"<row ") :][:20])
        wide = set(re.findall(rb'<c r="([A-Z]{2,3})[0-9]+"[^>]*(?<!/)>', xml))
        columns = 1 + max((column_index(letters.decode()) for letters in wide), default=25)
        if last and int(last[1]) * columns <= _SPARSE * xml.count(b"</c>"):
            return []
    cells = []
    row = column = -1
    for tag in _XLSX_TAG.finditer(xml):
        place = re.search(rb"""\br=["']([A-Z]{0,3})([0-9]{1,9})""", tag[1] or tag[2] or b"")
        if tag[1] is not None:
            row, column = int(place[2]) - 1 if place else row + 1, -1
            continue
        row, column = (int(place[2]) - 1, column_index(place[1].decode())) if place else (row, column + 1)
        if tag[3]:
            cells.append(Cell(row, column, *tag.span()))
    return cells


def ods_cells(xml: bytes) -> Iterator[list[Cell]]:
    """The cells of each sheet that have a value or a formula. One that repeats is given at its last place."""
    cells: list[Cell] | None = None
    row = column = -1
    for tag in _ODS_TAG.finditer(xml):
        if tag[1] == b"table":
            if cells is not None:
                yield cells
            cells, row = [], -1
        elif tag[1]:
            row, column = row + _repeats(tag[2], b"rows"), -1
        else:
            column += _repeats(tag[3], b"columns")
            if cells is not None and (b"office:value" in tag[3] or b"table:formula" in tag[3]):
                cells.append(Cell(row, column, *tag.span()))
    if cells is not None:
        yield cells


def _repeats(attributes: bytes, what: bytes) -> int:
    if b"-repeated" not in attributes:
        return 1
    found = re.search(rb"number-" + what + rb"""-repeated=["']([0-9]+)""", attributes)
    times = int(found[1]) if found else 1
    check_shape(times, 1)
    return times


def xls_cells(data: bytes) -> Iterator[list[Cell]]:
    """The filled cells of each worksheet; none for a sheet whose records do not lie in one stretch of the file."""
    for sheet in _XLS_SHEET.finditer(data):
        cells, at, kind = [], sheet.start(), 0
        while at + 8 <= len(data) and kind != _XLS_END:
            kind, length, row, column = struct.unpack_from("<4H", data, at)
            if kind in _XLS_CELLS:
                cells.append(Cell(row, column, at, at + 4 + length))
            if not kind:
                break
            at += 4 + length
        yield cells if kind == _XLS_END else []
