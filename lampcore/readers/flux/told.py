"""Every cell that says what became of a lamp, wherever it stands, tied to that lamp or else pointed out."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Exclusion
from lampcore.readers.flux.footnotes import Footnote
from lampcore.readers.flux.lamp_places import LampPlaces, ReadTable, TellingCell
from lampcore.readers.flux.mentions import Clause, hour_told
from lampcore.readers.flux.outcome_columns import (
    EXCLUSION_REASONS,
    fate_headed,
    labels_fates,
    said_under,
    tells_failure_hour,
)
from lampcore.readers.flux.pieces import Piece, Told
from lampcore.readers.flux.series import Series
from lampcore.readers.flux.telling_cells import telling_cells
from lampcore.readers.grid.grid import Grid
from lampcore.readers.language.counted import Counted, failures_counted
from lampcore.readers.language.fates import Statement, remark_in_name, says_nothing, statement
from lampcore.readers.language.words import cell_word, meanings, table, unit_of
from lampcore.readers.layout.headings import HOURS_PER, time_unit_of
from lampcore.readers.remarks import Log, Noted, Remarks, warning

_MOST_WARNINGS = 10
_LONGEST_QUOTE = 120


def with_told(
    pieces: tuple[Piece, ...], tables: Sequence[ReadTable], grids: Sequence[Grid], footnotes: Sequence[Footnote]
) -> Noted[tuple[Piece, ...]]:
    """The pieces with what the file says of their lamps, and with the readings that an export had left out."""
    lamps = LampPlaces(pieces, tables)
    told: dict[int, list[Told]] = defaultdict(list)
    counted: dict[int, Counted] = defaultdict(Counted)
    doubts: dict[str, Remarks] = {}
    tied = {footnote: list(_told_in_footnote(footnote, tables, lamps)) for footnote in footnotes}
    for place, entry in chain.from_iterable(tied.values()):
        told[place].append(entry)
    for grid in grids:
        done = {footnote.row for footnote, own in tied.items() if own and footnote.grid is grid}
        cells = telling_cells(grid, [entry for entry in tables if entry.block.grid is grid], lamps)
        for cell in (cell for cell in cells if cell.row not in done):
            for at, entry in _told(grid, cell, lamps):
                if at is not None:
                    told[at].append(entry)
                    continue
                own = [at for at, piece in enumerate(pieces) if cell.table and piece.tables[0] == cell.table.number]
                failures = failures_counted(entry.text) if len(own) == 1 and not entry.lamp else Counted()
                if failures.total:
                    counted[own[0]] += failures
                doubts.setdefault(entry.text, _doubt(entry, failures.total))
    for at, piece in enumerate(pieces):
        for entry in _told_by_names(piece):
            told[at].append(entry)
    log = Log()
    log.add(_first_of(list(doubts.values())))
    exclusions = _exclusions(tables, lamps)
    result = list(pieces)
    for at in {*told, *exclusions}:
        result[at] = replace(pieces[at], told=tuple(told[at]), exclusions=tuple(exclusions[at]))
    for at, failures in counted.items():
        result[at] = result[at].at_least("failures", failures.total).at_least("further_failures", failures.further)
    return log.noted(tuple(result))


def _first_of(doubts: list[Remarks]) -> Remarks:
    log = Log()
    for doubt in doubts[:_MOST_WARNINGS]:
        log.add(doubt)
    if len(doubts) > _MOST_WARNINGS:
        log.warn(f"{len(doubts) - _MOST_WARNINGS:,} more remarks may tell of failures, and were not acted on.")
    return log.remarks()


def _doubt(entry: Told, failures: int) -> Remarks:
    if failures:
        found = f"was read as {formatting.count(failures, 'failure')}, but names no lamp"
    else:
        found = "may mean that a lamp failed or was taken off, but was not acted on"
    remedy = 'Mark a lamp that failed with "failed" in place of a reading, or its hour in a column "Failed at (h)".'
    return warning(f"{entry.cell} {found}. {remedy}")


def _told(grid: Grid, cell: TellingCell, lamps: LampPlaces) -> Iterator[tuple[int | None, Told]]:
    """What a cell says of each lamp, with that lamp's piece; None where the lamp or its batch is not clear."""
    text = grid.text(grid.codes[cell.row, cell.column])
    if text.startswith("Excluded value:"):
        return
    readings = lamps.in_row(cell.table, cell.row)
    rounds = {hour for _, _, hour in readings}
    own = _own_lamp(grid, cell, lamps, readings)
    headed = fate_headed(cell.heading.text)
    clauses = lamps.names.clauses(text)
    is_number = grid.is_number(grid.codes[cell.row, cell.column])
    if own and (is_number or (headed and (readings or not clauses[0].lamps))):
        clauses = [Clause((), text, _hour_in_cell(grid, cell) or clauses[0].hours or _rough_hour(text, cell))]
    for clause in clauses:
        said = said_under(cell.heading, "yes" if headed and clause.lamps and says_nothing(clause.text) else clause.text)
        reason = text if len(clauses) == 1 else clause.text
        if said and said.fate == "removed":
            said, reason = _with_reason(grid, cell, said, reason)
        if said is None and not cell.odd:
            continue
        said = said or Statement("unclear")
        quote = grid.quote(cell.row, cell.column, _LONGEST_QUOTE)
        told = Told("", said, reason, quote, clause.hours, min(rounds) if len(rounds) == 1 else None)
        for lamp in clause.lamps or (own,):
            at = lamps.piece_of(lamp, grid, cell) if lamp else None
            yield at, replace(told, lamp=lamp or "", listed=cell.listed)


def _told_in_footnote(footnote: Footnote, tables: Sequence[ReadTable], lamps: LampPlaces) -> Iterator[tuple[int, Told]]:
    """What a footnote that names no lamp says of those whose readings have its mark."""
    said = statement(footnote.text)
    if said is None or any(clause.lamps for clause in lamps.names.clauses(footnote.text)):
        return
    quote = f'The footnote "{footnote.text[:_LONGEST_QUOTE]}"'
    for entry in (entry for entry in tables if entry.block.grid is footnote.grid):
        for row, column in footnote.places:
            series = entry.lamp_columns.get(column)
            for at, lamp in dict.fromkeys(reading[:2] for reading in lamps.in_row(entry, row)):
                if lamp and (not entry.lamp_columns or (series and _is_of(series, lamp, lamps.pieces[at]))):
                    yield at, Told(lamp, said, footnote.text, quote, hour_told(footnote.text))


def _is_of(series: Series, lamp: str, piece: Piece) -> bool:
    return series.lamp == lamp and series.facts.items() <= piece.facts.items()


def _own_lamp(grid: Grid, cell: TellingCell, lamps: LampPlaces, readings: list[tuple[int, str, float]]) -> str | None:
    """The lamp whose row or column a cell is in."""
    names = {name for _, name, _ in readings}
    columns = cell.table.lamp_columns if cell.table else {}
    if not readings:
        texts = [text for at, text in enumerate(grid.row(cell.row)) if text and at != cell.column]
        labelled = texts and labels_fates(texts[0])
        is_round = texts and cell.table and grid.is_number(grid.codes[cell.row, : cell.column]).any()
        if cell.column in columns and (labelled or is_round):
            return columns[cell.column].lamp
        return next(filter(None, map(lamps.names.exactly, texts[:3])), None)
    if cell.column in columns:
        return columns[cell.column].lamp
    if columns:
        named = lamps.names.clauses(f"{cell.heading.group} {cell.heading.text}")[0].lamps
        return named[0] if len(named) == 1 else None
    return names.pop() or None if len(names) == 1 else None


def _hour_in_cell(grid: Grid, cell: TellingCell) -> float | None:
    """The number under `Failed at`, in hours. Under a bare `Failed`, a 1 is no hour."""
    code, numbers = grid.codes[cell.row, cell.column], grid.numbers
    if not numbers.valid[code]:
        return None
    small, large = (float(pick(numbers.point[code], numbers.comma[code])) for pick in (np.fmin, np.fmax))
    unit = unit_of(numbers.units[numbers.unit[code]]) or time_unit_of(cell.heading.text, cell.heading.unit)
    unit = unit or (cell.table.time_unit if cell.table else "hours")
    if unit not in HOURS_PER or small < 0:
        return None
    # `6.400` is thousands of hours, and `400.125` is not.
    hours = round((large if unit == "hours" and small < 100 else small) * HOURS_PER[unit], 6)
    is_plain = cell.heading.role == "failed" and not meanings(cell.heading.text, table("OF_FAILURE")) and hours > 20
    return hours if tells_failure_hour(cell.heading) or is_plain or cell.heading.role == "life" else None


def _rough_hour(text: str, cell: TellingCell) -> float | None:
    """The earliest hour of `ca. 2300` or `2100-2300` under `Failed at (h)`."""
    match = re.fullmatch(r"(?i)(?:ca\.?|about|approx\.?|[~≈])? ?(\d{2,6})(?: ?[-–] ?\d{2,6})?", text)
    in_hours = tells_failure_hour(cell.heading) and time_unit_of(cell.heading.text, cell.heading.unit) == "hours"
    return float(match[1]) if match and in_hours else None


def _told_by_names(piece: Piece) -> list[Told]:
    """What names such as `L04 (failed at 2300 h)` say."""
    found = []
    joined = "".join(piece.lamps)
    if (" " not in joined and "(" not in joined) or not re.search(r"\d[ (:,–-]+\D{3}", joined):
        return []
    for name in piece.lamps:
        remark = remark_in_name(name)
        said = statement(remark)
        if said:
            found.append(Told(name, said, remark, f'The name "{name}"', hour_told(remark)))
    return found


def _with_reason(grid: Grid, cell: TellingCell, said: Statement, text: str) -> tuple[Statement, str]:
    """A bare `withdrawn`, completed by a remark or a reason in the same row."""
    headings = cell.table.block.header.headings if cell.table else ()
    for heading in headings:
        beside = grid.text(grid.codes[cell.row, heading.column])
        gives_reasons = heading.role == "note" or meanings(heading.text, table("REASONS"))
        if gives_reasons and heading.column != cell.column and cell_word(beside) in (None, "failed"):
            return statement(f"{'withdrawn' if said.firm else 'removed'}, {beside}") or said, beside
    return said, text


def _exclusions(tables: Sequence[ReadTable], lamps: LampPlaces) -> dict[int, dict[Exclusion, None]]:
    """For each piece, what an export says was left out of it, each once."""
    found: dict[int, dict[Exclusion, None]] = defaultdict(dict)
    for entry in tables:
        grid, rows = entry.block.grid, entry.block.rows
        for heading in (h for plan in entry.plans for h in plan.excluded if h.text.casefold() in EXCLUSION_REASONS):
            scope = heading.text.casefold().split()[-1]
            for row in rows[grid.codes[rows, heading.column] > 0].tolist():
                reason = grid.text(grid.codes[row, heading.column])
                for at, lamp, hours in lamps.in_row(entry, row):
                    whose = None if scope == "round" else lamp or None
                    found[at][Exclusion(whose, None if scope == "lamp" else hours, reason)] = None
    return found
