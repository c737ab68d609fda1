"""A table as the data that report.typ sets: cut to the width of the page, with each column's share of it."""

import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from lampcore.core import formatting
from lampcore.core.checks import VERDICT_SYMBOLS, Check
from lampcore.core.table import Column, Table
from lampcore.core.theme import VERDICT_COLOURS

_MOST_ROWS = 600
#: A table of up to this many rows stays on one page.
_MOST_UNBROKEN_ROWS = 14
#: In characters: a whole line, the share of it that a column can claim, and the least that words are squeezed to.
_LINE, _WIDEST_COLUMN, _NARROWEST_WORDS = 112, 70, 14
_WIDEST_FIRST_COLUMN = 46
#: In characters: what a badge takes beyond its words, and the longest heading that is kept on one line.
_BADGE, _UNBROKEN_HEADING = 4, 9


def table_pieces(table: Table) -> list[dict[str, Any]]:
    """A table in as many pieces as its width needs; none if it has no rows."""
    return [table_data(piece) for piece in _side_by_side(_shortened(table))] if table.rows else []


def badge_data(check: Check) -> dict[str, str]:
    """A verdict's symbol, word and colour."""
    return {"symbol": VERDICT_SYMBOLS[check.verdict], "word": check.label, "colour": VERDICT_COLOURS[check.verdict]}


def _shortened(table: Table) -> Table:
    if len(table.rows) <= _MOST_ROWS:
        return table
    half = _MOST_ROWS // 2
    rows = [*table.rows[:half], ["…"] * len(table.columns), *table.rows[-half:]]
    all_rows = formatting.count(len(table.rows), "row")
    note = f"The first and last {half} of {all_rows} are printed. The workbook has them all."
    return replace(table, rows=rows, note=f"{table.note} {note}".strip())


def _side_by_side(table: Table) -> Iterator[Table]:
    """A table too wide for the page becomes several, which each repeat its first column."""
    others = range(1, len(table.columns))
    widths, rigid = _widths(table, table.shown())
    least = sum(widths[index] if rigid[index] else min(widths[index], _NARROWEST_WORDS) for index in others)
    pieces = max(math.ceil(least / (_LINE - _NARROWEST_WORDS)), 1)
    each = max(math.ceil(len(others) / pieces), 1)
    pieces = max(math.ceil(len(others) / each), 1)
    for piece in range(pieces):
        kept = [0, *others[piece * each : (piece + 1) * each]]
        yield Table(
            f"{table.title} (continued)".strip() if piece else table.title,
            [table.columns[index] for index in kept],
            [[row[index] for index in kept] for row in table.rows],
            table.note if piece == pieces - 1 else "",
        )


def table_data(table: Table) -> dict[str, Any]:
    """One table, whole."""
    words = table.shown()
    headings = [column.heading for column in table.columns]
    named_values = headings == ["Item", "Value"]
    numeric = [bool(column.format) for column in table.columns]
    cells = [
        _cell(cell, word, column)
        for row, shown in zip(table.rows, words, strict=True)
        for cell, word, column in zip(row, shown, table.columns, strict=True)
    ]
    return {
        "kind": "table",
        "title": table.title,
        "note": table.note,
        "headings": [] if named_values else headings,
        "widths": [38, 62] if named_values else _fitted(*_widths(table, words)),
        "badged": _badged(table),
        "numeric": numeric,
        "cells": cells,
        # A row stays on one page, unless a cell is so long that it may not fit on one.
        "wordy": any(len(word) > 600 or word.count("\n") > 10 for row in words for word in row),
        "breakable": len(table.rows) > _MOST_UNBROKEN_ROWS or sum(len(word) for row in words for word in row) > 1500,
    }


def _badged(table: Table) -> list[bool]:
    return [any(isinstance(row[index], Check) for row in table.rows) for index in range(len(table.columns))]


def _widths(table: Table, words: Sequence[Sequence[str]]) -> tuple[list[int], list[bool]]:
    """The width that each column would like, and whether it needs all of it."""
    widths, rigid = [], []
    for index, (column, badged) in enumerate(zip(table.columns, _badged(table), strict=True)):
        widths.append(_width(column.heading, [row[index] for row in words]) + (_BADGE if badged else 0))
        rigid.append(badged or bool(column.format))
    widths[0] = min(widths[0], _WIDEST_FIRST_COLUMN)
    return widths, rigid


def _width(heading: str, cells: Sequence[str]) -> int:
    unbroken = len(heading) + 1 if len(heading) <= _UNBROKEN_HEADING else len(heading) // 2
    longest = max([unbroken, *map(len, heading.split()), *map(len, cells)])
    return min(longest, _WIDEST_COLUMN) + 3


def _fitted(widths: Sequence[int], rigid: Sequence[bool]) -> list[int]:
    """Numbers and badges cannot wrap, so in a crowded table the columns of words give way."""
    taken = sum(width for width, is_rigid in zip(widths, rigid, strict=True) if is_rigid)
    share = min((_LINE - taken) / max(sum(widths) - taken, 1), 1)
    return [
        width if is_rigid else max(round(share * width), min(width, _NARROWEST_WORDS))
        for width, is_rigid in zip(widths, rigid, strict=True)
    ]


def _cell(cell: Any, word: str, column: Column) -> str | dict[str, str]:
    if isinstance(cell, Check):
        return badge_data(cell)
    return re.sub(r"^-(?=[\d.,]+(e.\d+)?%?$)", "−", word) if column.format else word
