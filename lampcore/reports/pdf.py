"""A report as a PDF/A, set by typst. The layout is report.typ; all text reaches it as JSON data, never as source."""

import json
import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib.resources import files
from typing import Any

from lampcore.core import formatting
from lampcore.core.checks import VERDICT_SYMBOLS, Check
from lampcore.core.report import Chart, Report
from lampcore.core.table import Column, Table
from lampcore.core.theme import VERDICT_COLOURS
from lampcore.reports.drawing import svg_of
from lampcore.reports.fonts import ARCHIVAL, lettering_for
from lampcore.reports.provenance import SOFTWARE, Provenance, moment
from lampcore.store import Revision

_MOST_ROWS = 300
_MOST_COLUMNS = 9
#: A table of up to this many rows stays on one page.
_MOST_UNBROKEN_ROWS = 14
#: In characters: the share of the width that a column can claim.
_WIDEST_COLUMN = 44


def pdf_bytes(report: Report, provenance: Provenance) -> bytes:
    """The answer and the verdicts first, then the report's sections, then where the numbers came from."""
    import typst

    content = _content(report, provenance)
    lettering = lettering_for(json.dumps(content, ensure_ascii=False))
    content = _mapped(content, lettering.printable) | {"coded": bool(lettering.lacking)}
    sources = {
        "main.typ": files("lampcore.reports").joinpath("report.typ").read_bytes(),
        "report.json": json.dumps(content).encode("ascii"),
    }
    made_at = int(provenance.made_at.timestamp())
    return typst.compile(sources, font_paths=lettering.fonts, pdf_standards=[ARCHIVAL], timestamp=made_at)  # type: ignore[call-overload]


def _content(report: Report, provenance: Provenance) -> dict[str, Any]:
    return {
        "lab": provenance.lab,
        "title": report.title,
        "subject": report.subject,
        "answer": report.answer,
        "method": report.method,
        "basis": provenance.basis,
        "made": moment(provenance.made_at),
        "software": SOFTWARE,
        "link": report.link,
        "checks": [_check(check) for check in report.checks],
        "warnings": [*provenance.notices, *report.warnings],
        "sections": [
            {"heading": s.heading, "parts": [piece for part in s.parts for piece in _pieces(part, s.heading)]}
            for s in report.sections
            if s.parts
        ],
        "trails": [_trail(trail) for trail in provenance.trails],
    }


def _badge(check: Check) -> dict[str, str]:
    return {"symbol": VERDICT_SYMBOLS[check.verdict], "word": check.label, "colour": VERDICT_COLOURS[check.verdict]}


def _check(check: Check) -> dict[str, Any]:
    comparison = formatting.capital(check.comparison)
    words = {"title": check.title, "comparison": comparison, "reason": check.reason, "source": check.source.rstrip(".")}
    return words | {"badge": _badge(check)}


def _trail(trail: Sequence[Revision]) -> dict[str, Any]:
    used = trail[-1]
    columns = [Column(heading) for heading in ("Revision", "Saved", "By", "Reason", "Source file")]
    rows = [(r.number, moment(r.saved_at), r.author, r.reason, r.source_name) for r in trail]
    sources = dict.fromkeys((r.source_name, r.source_sha256) for r in trail if r.source_sha256)
    table = _table(Table(f"Revisions of “{used.name}” ({used.id})", columns, rows)) | {"widths": [9, 20, 20, 28, 23]}
    return {"table": table, "sources": list(map(list, sources))}


def _pieces(part: str | Chart | Table, heading: str) -> Iterator[dict[str, Any]]:
    if isinstance(part, str):
        yield {"kind": "text", "text": part}
    elif isinstance(part, Chart):
        yield {"kind": "chart", "svg": svg_of(part.figure), "caption": part.caption}
    elif part.rows:
        untitled = replace(part, title="") if part.title == heading else part
        yield from map(_table, _side_by_side(_shortened(untitled)))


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
    pieces = max(-(-len(others) // (_MOST_COLUMNS - 1)), 1)
    each = -(-len(others) // pieces)
    for piece in range(pieces):
        kept = [0, *others[piece * each : (piece + 1) * each]]
        yield Table(
            f"{table.title} (continued)".strip() if piece else table.title,
            [table.columns[index] for index in kept],
            [[row[index] for index in kept] for row in table.rows],
            table.note if piece == pieces - 1 else "",
        )


def _table(table: Table) -> dict[str, Any]:
    words = table.shown()
    headings = [column.heading for column in table.columns]
    named_values = headings == ["Item", "Value"]
    widths = [_width(heading, [row[index] for row in words]) for index, heading in enumerate(headings)]
    cells = [
        _badge(cell)
        if isinstance(cell, Check)
        else re.sub(r"^-(?=[\d.,]+(e.\d+)?%?$)", "−", word)
        if column.format
        else word
        for row, shown in zip(table.rows, words, strict=True)
        for cell, word, column in zip(row, shown, table.columns, strict=True)
    ]
    return {
        "kind": "table",
        "title": table.title,
        "note": table.note,
        "headings": [] if named_values else headings,
        "widths": [38, 62] if named_values else widths,
        "numeric": [bool(column.format) for column in table.columns],
        "cells": cells,
        "breakable": len(table.rows) > _MOST_UNBROKEN_ROWS or sum(len(word) for row in words for word in row) > 1500,
    }


def _width(heading: str, cells: Sequence[str]) -> int:
    longest = max([len(heading) // 2, *map(len, heading.split()), *map(len, cells)])
    return min(longest, _WIDEST_COLUMN) + 4


def _mapped(value: Any, change: Any) -> Any:
    """`change` applied to every text of a JSON value."""
    if isinstance(value, dict):
        return {key: _mapped(item, change) for key, item in value.items()}
    if isinstance(value, list):
        return [_mapped(item, change) for item in value]
    return change(value) if isinstance(value, str) else value
