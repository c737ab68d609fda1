"""The cells of a sheet that may say what became of a lamp: statuses, lists of failures, and remarks anywhere."""

from collections.abc import Iterator

import numpy as np

from lampcore.core.batches import Flags
from lampcore.readers.flux.lamp_places import LampPlaces, ReadTable, TellingCell
from lampcore.readers.flux.outcome_columns import fate_headed, heads_survival, said_under, tells_failure_hour
from lampcore.readers.grid.grid import Grid
from lampcore.readers.language.fates import statement
from lampcore.readers.language.vocabulary import FAILURE_MARKS
from lampcore.readers.language.words import cell_word, meanings, table
from lampcore.readers.layout.headings import Heading, heading_of
from lampcore.readers.layout.metadata import label_role
from lampcore.readers.layout.metadata_lines import states_level

_NO_HEADING = Heading("", None, (), None)
#: Of a column's or a sheet's different texts, this many are looked at.
_MOST_TEXTS = 20_000
_FEW_TEXTS = 500
_LONGEST_LIST = 2000


def telling_cells(grid: Grid, tables: list[ReadTable], lamps: LampPlaces) -> Iterator[TellingCell]:
    """The cells worth a look: beside and among the readings, and then in all the other rows."""
    read = lamps.read_rows(grid)
    for entry in tables:
        yield from _beside_readings(entry, read)
        read[list(entry.block.header.rows)] = True
    others = grid.filled_rows[~read[grid.filled_rows]]
    codes = grid.codes[others]
    texts = _texts(grid, codes)
    heads = [code for code, text in texts.items() if fate_headed(text) or heads_survival(text)]
    telling = [code for code, text in texts.items() if _names_a_fate(text)]
    tops = [min(entry.block.header.rows, default=entry.block.rows[0]) for entry in tables]
    done: set[tuple[int, int]] = set()
    for at, column in np.argwhere(np.isin(codes, heads + telling)).tolist():
        row = int(others[at])
        if (row, column) in done or states_level(grid.row(row)[column:]):
            continue
        owner = _table_at(tables, tops, row)
        heading = heading_of(texts[codes[at, column]])
        entries = _entries(grid, row, column, owner, read, lamps) if codes[at, column] in heads else []
        done.update(entries)
        for place in entries:
            yield TellingCell(*place, heading, owner, listed=True)
        if not entries and codes[at, column] in telling and not _is_label(grid, row, column, lamps):
            yield TellingCell(row, column, _NO_HEADING, owner, listed=False)
    for entry in tables:
        yield from _odd_in_rows(entry, read)
        for heading in (h for plan in entry.plans for h in plan.outcomes if fate_headed(h.text)):
            rows = entry.block.rows[~read[entry.block.rows]]
            for row in rows[grid.is_number(grid.codes[rows, heading.column])].tolist():
                yield TellingCell(row, heading.column, heading, entry, listed=True)


def _table_at(tables: list[ReadTable], tops: list[int], row: int) -> ReadTable | None:
    """The table that a row heads, lies in, or follows."""
    for entry in tables:
        if row in entry.block.above[-1:]:
            return entry
    above = [entry for entry, top in zip(tables, tops, strict=True) if top <= row]
    return above[-1] if above else next(iter(tables), None)


def _names_a_fate(text: str) -> bool:
    """Whether a text has a word of fate at all. One clause may deny a failure, and the next tell of one."""
    return cell_word(text) == "failed" or bool(set(meanings(text, table("FATES"))) - {"unrelated"})


def _texts(grid: Grid, codes: np.ndarray) -> dict[int, str]:
    used = grid.distinct(codes)
    used = used[~grid.numbers.valid[used] | (grid.numbers.unit[used] > 0)]
    if len(used) > _FEW_TEXTS:
        # Serial numbers and dates have no run of letters.
        used = used[grid.matches(used, r"[^ -@]{4}|^[^0-9]+$|[^ -@]{2} [^ -@]{2}")][:_MOST_TEXTS]
    return dict(zip(used.tolist(), grid.strings(used), strict=True))


def _is_label(grid: Grid, row: int, column: int, lamps: LampPlaces) -> bool:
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
    grid: Grid, row: int, column: int, owner: ReadTable | None, read: Flags, lamps: LampPlaces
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


def _beside_readings(entry: ReadTable, read: Flags) -> Iterator[TellingCell]:
    """In the rows of readings: statuses, remarks, columns that were not read, and words in place of a reading."""
    block, grid = entry.block, entry.block.grid
    roles = {column: role for plan in entry.plans for column, role in plan.roles().items()}
    outcomes = {heading.column for plan in entry.plans for heading in plan.outcomes}
    span = slice(block.rows[0], block.rows[-1] + 1)
    for heading in block.header.headings:
        is_flux, codes = roles.get(heading.column) == "flux", grid.codes[span, heading.column]
        unread = heading.column not in roles and heading.role != "ignore"
        if not (is_flux or unread or heading.column in outcomes) or (is_flux and grid.numbers.valid.take(codes).all()):
            continue
        odd: list[int] = []
        if heading.column in outcomes:
            used = grid.distinct(codes)[:_MOST_TEXTS]
            texts = dict(zip(used.tolist(), grid.strings(used), strict=True))
            telling = [
                code for code, text in texts.items() if code and (said_under(heading, text) or _names_a_fate(text))
            ]
            odd = _odd_statuses(texts, block.header.across) if heading.role == "status" else []
            telling += odd
        else:
            # A bare `failed` among the readings is read with them, and `HS` in another column may be initials.
            texts = _texts(grid, codes)
            bare = {code for code, text in texts.items() if cell_word(text) and (is_flux or len(text) < 4)}
            telling = [code for code, text in texts.items() if code not in bare and _names_a_fate(text)]
        listed = is_flux or (heading.column in outcomes and heading.role != "note")
        for row in (np.flatnonzero(np.isin(codes, telling) & read[span]) + span.start).tolist() if telling else ():
            yield TellingCell(
                row, heading.column, _NO_HEADING if is_flux else heading, entry, listed, codes[row - span.start] in odd
            )


def _odd_in_rows(entry: ReadTable, read: Flags) -> Iterator[TellingCell]:
    """The unknown words in a row labelled `Status` under the lamps' columns."""
    grid, rows = entry.block.grid, entry.block.rows
    for row in rows[~read[rows]][:_FEW_TEXTS].tolist() if entry.lamp_columns else ():
        texts = grid.row(row)
        heading = heading_of(next(filter(None, texts)))
        if heading.role == "status":
            for column in _odd_statuses({column: texts[column] for column in entry.lamp_columns}, True):
                yield TellingCell(row, column, heading, entry, listed=True, odd=True)


def _odd_statuses(texts: dict[int, str], one_for_each_lamp: bool) -> list[int]:
    """A cross or any unknown word beside `ok`. The status of a single reading may be about the measurement."""
    good = {code for code, text in texts.items() if cell_word(text) == "running" or text.casefold() == "p"}
    unknown = {
        code for code, text in texts.items() if one_for_each_lamp and not (cell_word(text) or _names_a_fate(text))
    }
    crosses = {code for code, text in texts.items() if text in FAILURE_MARKS}
    return sorted((unknown | crosses) - good) if good else []
