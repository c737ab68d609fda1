"""Every cell that says what became of a lamp, wherever it stands, tied to that lamp or else pointed out."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from lampcore.core.batches import Exclusion, Flags, Integers
from lampcore.readers.flux.columns import FluxColumns
from lampcore.readers.flux.mentions import Clause, LampNames
from lampcore.readers.flux.outcome_columns import EXCLUSION_REASONS, fate_headed, said_under, tells_failure_hour
from lampcore.readers.flux.pieces import Piece, Told
from lampcore.readers.flux.series import Series
from lampcore.readers.grid.grid import Grid
from lampcore.readers.language.fates import Statement, says_nothing, statement
from lampcore.readers.language.words import cell_word, meanings, table, unit_of
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.headings import HOURS_PER, Heading, heading_of, time_unit_of
from lampcore.readers.layout.metadata import NAME_ROLES, identity, label_role
from lampcore.readers.remarks import Log, Noted

_NO_HEADING = Heading("", None, (), None)
#: Of a column's or a sheet's different texts, this many are looked at.
_MOST_TEXTS = 20_000
_LONGEST_LIST = 2000
_MOST_WARNINGS = 10


@dataclass(frozen=True, eq=False)
class ReadTable:
    """A table that gave flux, with the plan of each of its panels. Its pieces bear its `number`."""

    number: int
    block: Block
    plans: tuple[FluxColumns, ...]
    time_unit: str

    @cached_property
    def lamp_columns(self) -> dict[int, Series]:
        """The columns that are each one lamp."""
        return {series.heading.column: series for plan in self.plans for series in plan.series if series.lamp}


@dataclass(frozen=True)
class _Cell:
    """A cell that may tell a fate, under its `heading`. `table` is the one that it lies in or below."""

    row: int
    column: int
    heading: Heading
    table: ReadTable | None
    listed: bool


def with_told(
    pieces: tuple[Piece, ...], tables: Sequence[ReadTable], grids: Sequence[Grid]
) -> Noted[tuple[Piece, ...]]:
    """The pieces with what the file says of their lamps, and with the readings that an export had left out."""
    lamps = _Lamps(pieces, tables)
    told: dict[int, list[Told]] = defaultdict(list)
    lost: dict[tuple[int | None, str], str] = {}
    for grid in grids:
        for cell in _cells(grid, [entry for entry in tables if entry.block.grid is grid], lamps):
            for at, entry in _told(grid, cell, lamps):
                if at is None:
                    lost.setdefault((cell.table.number if cell.table else None, entry.text), entry.cell)
                else:
                    told[at].append(entry)
    log = Log()
    for cell_text in list(dict.fromkeys(lost.values()))[:_MOST_WARNINGS]:
        log.warn(
            f"{cell_text} may mean that a lamp failed or was taken off, but was not acted on. "
            'If one failed, write "failed" in place of its reading, or its hour in a column "Failed at (h)".'
        )
    exclusions = _exclusions(tables, lamps)
    result = list(pieces)
    for at in {*told, *exclusions}:
        result[at] = replace(pieces[at], told=tuple(told[at]), exclusions=tuple(exclusions[at]))
    return log.noted(tuple(result))


class _Lamps:
    """Where the lamps of a file's pieces stand. Nothing is worked out until a cell asks for it."""

    def __init__(self, pieces: tuple[Piece, ...], tables: Sequence[ReadTable]) -> None:
        self.pieces = pieces
        self._grids = {entry.number: entry.block.grid for entry in tables}
        self._readings: dict[int, tuple[Integers, Integers, Integers]] = {}

    @cached_property
    def names(self) -> LampNames:
        return LampNames([name for piece in self.pieces for name in piece.lamps])

    @cached_property
    def _with_lamp(self) -> dict[str, list[int]]:
        found = defaultdict(list)
        for at, piece in enumerate(self.pieces):
            for name in piece.lamps:
                found[name].append(at)
        return found

    def read_rows(self, grid: Grid) -> Flags:
        """Which rows of a sheet gave a reading."""
        read = np.zeros(len(grid.codes), np.bool_)
        for piece in self.pieces:
            if self._grids[piece.tables[0]] is grid:
                read[piece.rows] = True
        return read

    def in_row(self, owner: ReadTable | None, row: int) -> list[tuple[int, str, float]]:
        """The piece, the lamp and the hour of each reading in a row."""
        if owner is None:
            return []
        if owner.number not in self._readings:
            own = [(at, piece) for at, piece in enumerate(self.pieces) if piece.tables[0] == owner.number]
            rows = np.concatenate([np.empty(0, np.int64), *(piece.rows for _, piece in own)])
            starts = np.cumsum([0, *(len(piece.rows) for _, piece in own)])
            order = np.argsort(rows, kind="stable")
            part = np.searchsorted(starts, order, side="right") - 1
            self._readings[owner.number] = rows[order], np.array([at for at, _ in own], int)[part], order - starts[part]
        rows, piece_at, reading_at = self._readings[owner.number]
        span = slice(*np.searchsorted(rows, [row, row + 1]))
        return [
            (at, self.pieces[at].lamps[self.pieces[at].lamp[reading]], float(self.pieces[at].hours[reading]))
            for at, reading in zip(piece_at[span].tolist(), reading_at[span].tolist(), strict=True)
        ]

    def piece_of(self, lamp: str, grid: Grid, cell: _Cell) -> int | None:
        """The one batch that has this lamp: by the cell's row, the batch that it names, its column or its table."""
        found = self._with_lamp[lamp]
        if len(found) == 1:
            return found[0]
        in_row = {at for at, _, _ in self.in_row(cell.table, cell.row)}
        column = cell.table.lamp_columns.get(cell.column) if cell.table else None
        line = " ".join(grid.row(cell.row)).casefold()
        for fits in (
            lambda at, _: at in in_row,
            lambda _, piece: any(_names(line, piece.facts.get(role)) for role in (*NAME_ROLES, "sheet")),
            lambda _, piece: column is not None and column.facts.items() <= piece.facts.items(),
            lambda _, piece: cell.table is not None and piece.tables[0] == cell.table.number,
        ):
            found = [at for at in found if fits(at, self.pieces[at])] or found
        return found[0] if len({identity(self.pieces[at].facts) for at in found}) == 1 else None


def _names(line: str, name: str | None) -> bool:
    return bool(name) and re.search(rf"(?<!\w){re.escape(str(name).casefold())}(?!\w)", line) is not None


def _cells(grid: Grid, tables: list[ReadTable], lamps: _Lamps) -> Iterator[_Cell]:
    """The cells worth a look: beside and among the readings, and then in all the other rows."""
    read = lamps.read_rows(grid)
    for entry in tables:
        yield from _beside_readings(entry, read)
        read[list(entry.block.header.rows)] = True
    others = grid.filled_rows[~read[grid.filled_rows]]
    codes = grid.codes[others]
    texts = _texts(grid, codes)
    heads = [code for code, text in texts.items() if fate_headed(text)]
    telling = [code for code, text in texts.items() if statement(text) or _names_a_fate(text)]
    tops = [min(entry.block.header.rows, default=entry.block.rows[0]) for entry in tables]
    done: set[tuple[int, int]] = set()
    for at, column in np.argwhere(np.isin(codes, heads + telling)).tolist():
        row = int(others[at])
        if (row, column) in done:
            continue
        owner = _table_at(tables, tops, row)
        heading = heading_of(texts[codes[at, column]])
        entries = _entries(grid, row, column, owner, read, lamps) if codes[at, column] in heads else []
        done.update(entries)
        for place in entries:
            yield _Cell(*place, heading, owner, listed=True)
        if not entries and codes[at, column] in telling and not _is_label(grid, row, column, lamps):
            yield _Cell(row, column, _NO_HEADING, owner, listed=False)
    for entry in tables:
        for heading in (h for plan in entry.plans for h in plan.outcomes if fate_headed(h.text)):
            rows = entry.block.rows[~read[entry.block.rows]]
            for row in rows[grid.is_number(grid.codes[rows, heading.column])].tolist():
                yield _Cell(row, heading.column, heading, entry, listed=True)


def _table_at(tables: list[ReadTable], tops: list[int], row: int) -> ReadTable | None:
    """The table that a row heads, lies in, or follows."""
    for entry in tables:
        if row in entry.block.above[-1:]:
            return entry
    above = [entry for entry, top in zip(tables, tops, strict=True) if top <= row]
    return (above or tables[:1] or [None])[-1]


def _names_a_fate(text: str) -> bool:
    """Whether a text has a word of fate at all. One clause may deny a failure, and the next tell of one."""
    return bool(set(meanings(text, table("FATES"))) - {"unrelated"})


def _texts(grid: Grid, codes: np.ndarray) -> dict[int, str]:
    used = grid.distinct(codes)
    used = used[~grid.numbers.valid[used] | (grid.numbers.unit[used] > 0)]
    used = used[grid.matches(used, r"\pL{4}|^[\pL ./]{2,6}$|\pL{2} \pL{2}")][:_MOST_TEXTS]
    return dict(zip(used.tolist(), grid.strings(used), strict=True))


def _is_label(grid: Grid, row: int, column: int, lamps: _Lamps) -> bool:
    """Whether a cell is a heading, or announces a detail such as `Failures: 0`, and tells of no lamp."""
    texts = [text for text in grid.row(row)[column:] if text]
    if any(clause.lamps for clause in lamps.names.clauses(texts[0])):
        return False
    if label_role(texts[0].partition(":")[0] + ":") == "failures":
        return True
    if cell_word(texts[0]) == "failed" and any(grid.row(row)[:column]):
        return False
    return (fate_headed(texts[0]) is not None and not statement(" ".join(texts[:2]))) or tells_failure_hour(
        heading_of(texts[0])
    )


def _entries(
    grid: Grid, row: int, column: int, owner: ReadTable | None, read: Flags, lamps: _Lamps
) -> list[tuple[int, int]]:
    """The cells that a label such as `Failed at (h)` heads: under the lamps' columns, in a list below, or beside it."""
    texts = grid.row(row)
    right = [at for at in range(column + 1, len(texts)) if texts[at]]
    if right and not any(texts[:column]):
        if any(clause.lamps for at in right for clause in lamps.names.clauses(texts[at])):
            return [(row, at) for at in right]
        if owner and column not in owner.lamp_columns and not texts[column].endswith(":"):
            return [(row, at) for at in right if at in owner.lamp_columns]
    if not any(heading_of(text).role in ("lamp", "number") and not lamps.names.exactly(text) for text in texts):
        return []
    found = []
    for below in range(row + 1, min(row + _LONGEST_LIST, len(grid.codes))):
        if read[below] or not grid.codes[below].any():
            break
        if grid.codes[below, column]:
            found.append((below, column))
    return found


def _beside_readings(entry: ReadTable, read: Flags) -> Iterator[_Cell]:
    """In the rows of readings: statuses, remarks, columns that were not read, and words in place of a reading."""
    block, grid = entry.block, entry.block.grid
    roles = {column: role for plan in entry.plans for column, role in plan.roles().items()}
    outcomes = {heading.column for plan in entry.plans for heading in plan.outcomes}
    span = slice(block.rows[0], block.rows[-1] + 1)
    for heading in block.header.headings:
        is_flux, codes = roles.get(heading.column) == "flux", grid.codes[span, heading.column]
        unread = heading.column not in roles and heading.role != "ignore"
        if not (is_flux or unread or heading.column in outcomes) or (is_flux and grid.is_number(codes).all()):
            continue
        if heading.column in outcomes:
            used = grid.distinct(codes)[:_MOST_TEXTS]
            texts = dict(zip(used.tolist(), grid.strings(used), strict=True))
            telling = [
                code for code, text in texts.items() if code and (said_under(heading, text) or _names_a_fate(text))
            ]
        else:
            # A bare `failed` among the readings is read with them, and `HS` in another column may be initials.
            texts = _texts(grid, codes)
            bare = {code for code, text in texts.items() if cell_word(text) and (is_flux or len(text) < 4)}
            telling = [code for code, text in texts.items() if code not in bare and _names_a_fate(text)]
        listed = is_flux or (heading.column in outcomes and heading.role != "note")
        for row in (np.flatnonzero(np.isin(codes, telling) & read[span]) + span.start).tolist() if telling else ():
            yield _Cell(row, heading.column, _NO_HEADING if is_flux else heading, entry, listed)


def _told(grid: Grid, cell: _Cell, lamps: _Lamps) -> Iterator[tuple[int | None, Told]]:
    """What a cell says of each lamp, with that lamp's piece; None where the lamp or its batch is not clear."""
    text = grid.text(grid.codes[cell.row, cell.column])
    if text.startswith("Excluded value:"):
        return
    readings = lamps.in_row(cell.table, cell.row)
    rounds = {hour for _, _, hour in readings}
    own = _own_lamp(grid, cell, lamps, readings)
    headed = fate_headed(cell.heading.text)
    whole = own is not None and (headed is not None or grid.is_number(grid.codes[cell.row, cell.column]))
    clauses = lamps.names.clauses(text)
    if whole:
        clauses = [Clause((), text, _hour_in_cell(grid, cell) or clauses[0].hours)]
    for clause in clauses:
        said = said_under(cell.heading, "yes" if headed and clause.lamps and says_nothing(clause.text) else clause.text)
        reason = text if len(clauses) == 1 else clause.text
        if said and said.fate == "removed":
            said, reason = _with_reason(grid, cell, said, reason)
        if said is None:
            continue
        told = Told("", said, reason, _quote(grid, cell), clause.hours, min(rounds) if len(rounds) == 1 else None)
        for lamp in clause.lamps or (own,):
            at = lamps.piece_of(lamp, grid, cell) if lamp else None
            yield at, replace(told, lamp=lamp or "", listed=cell.listed)


def _quote(grid: Grid, cell: _Cell) -> str:
    text = grid.text(grid.codes[cell.row, cell.column])
    return f'"{text if len(text) <= 120 else text[:120] + "…"}" in {grid.place(cell.row, cell.column)}'


def _own_lamp(grid: Grid, cell: _Cell, lamps: _Lamps, readings: list[tuple[int, str, float]]) -> str | None:
    """The lamp whose row or column a cell is in."""
    names = {name for _, name, _ in readings}
    columns = cell.table.lamp_columns if cell.table else {}
    if not readings:
        texts = [text for at, text in enumerate(grid.row(cell.row)) if text and at != cell.column]
        labelled = texts and (fate_headed(texts[0]) or heading_of(texts[0]).role in ("status", "note"))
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


def _hour_in_cell(grid: Grid, cell: _Cell) -> float | None:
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
    return hours if tells_failure_hour(cell.heading) or is_plain else None


def _with_reason(grid: Grid, cell: _Cell, said: Statement, text: str) -> tuple[Statement, str]:
    """A bare `withdrawn`, completed by a remark or a reason in the same row."""
    headings = cell.table.block.header.headings if cell.table else ()
    for heading in headings:
        beside = grid.text(grid.codes[cell.row, heading.column])
        gives_reasons = heading.role == "note" or meanings(heading.text, table("REASONS"))
        if gives_reasons and heading.column != cell.column and cell_word(beside) in (None, "failed"):
            return statement(f"{'withdrawn' if said.firm else 'removed'}, {beside}") or said, beside
    return said, text


def _exclusions(tables: Sequence[ReadTable], lamps: _Lamps) -> dict[int, dict[Exclusion, None]]:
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
