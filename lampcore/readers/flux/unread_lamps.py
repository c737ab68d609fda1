"""Lamps that a table names or counts, and gives no reading for."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from lampcore.core.formatting import listing
from lampcore.readers.flux.lamp_places import ReadTable
from lampcore.readers.flux.pieces import Piece
from lampcore.readers.language.counted import sample_counted, survival_percent, tells_uncounted_failures
from lampcore.readers.layout.blocks import Block
from lampcore.readers.layout.lamp_names import own_name, stems
from lampcore.readers.layout.metadata import identity
from lampcore.readers.remarks import Log, Noted, warning

#: Longer tables are written by programs, which leave no gaps.
_MOST_ROWS = 5000
_MOST_LINES = 40


def with_unread_lamps(pieces: tuple[Piece, ...], tables: Sequence[ReadTable]) -> Noted[tuple[Piece, ...]]:
    """The batches that have a table to themselves, with the lamps and failures that it tells of and does not read."""
    log = Log()
    result = list(pieces)
    sizes = Counter(piece.tables[0] for piece in pieces)
    alone = {entry.number: entry for entry in tables if sizes[entry.number] == len(entry.plans) == 1}
    for at, piece in enumerate(pieces):
        entry = alone.get(piece.tables[0])
        if entry is not None and len(entry.block.rows) <= _MOST_ROWS:
            result[at] = log.take(_with_lines(log.take(_with_gaps(piece, entry, pieces)), entry.block))
    return log.noted(tuple(result))


def _with_gaps(piece: Piece, entry: ReadTable, pieces: Sequence[Piece]) -> Noted[Piece]:
    """Lamps named among the others count as tested, since their readings may have been cleared when they died.

    Empty places after the last lamp are the spare ones of a form.
    """
    names, empty = _listed(entry)
    read = set(piece.lamps)
    if not empty - read - {""} or piece.lamps == ("",):
        return Noted(piece)
    last = max((place for place, name in enumerate(names) if name in read), default=0)
    usual = Counter(stems(piece.lamps)).most_common(1)[0][0]
    gaps = [name for name in dict.fromkeys(names[:last]) if name in empty and stems([name]) == [usual] != [name]]
    gaps = [name for name in gaps if not any(name in other.lamps for other in pieces if _same_batch(piece, other))]
    if not gaps:
        return Noted(piece)
    doubt = (
        f"No readings are given for {listing(gaps)}, which may have failed. "
        'Write "failed" for any that did, and delete any that was never on test.'
    )
    return Noted(piece.at_least("units_tested", len(piece.lamps) + len(gaps)), warning(doubt))


def _same_batch(piece: Piece, other: Piece) -> bool:
    return identity(piece.facts) == identity(other.facts)


def _with_lines(piece: Piece, block: Block) -> Noted[Piece]:
    """With what the lines around the readings count. Failures that they do not count need to be in the table."""
    log = Log()
    unread = np.setdiff1d(block.rows, piece.rows).tolist()
    for row in (*block.above[-_MOST_LINES:], *unread[-_MOST_LINES:], *block.below[:_MOST_LINES]):
        line = " ".join(filter(None, block.grid.row(row)))
        tested, failures = sample_counted(line)
        if failures or piece.lamps != ("",):
            piece = piece.at_least("units_tested", tested).at_least("failures", failures)
        shows_losses = piece.told or piece.facts.get("failures") or not (piece.flux > 0).all()
        if not shows_losses and piece.lamps != ("",) and tells_uncounted_failures(line):
            remedy = 'Add those lamps, or a line such as "Failures: 3".'
            piece = replace(
                piece, refusal=piece.refusal or f"Row {row + 1} tells of failures that the table lacks. {remedy}"
            )
        elif not shows_losses and survival_percent(line) is not None:
            log.warn(f'"{line[:80]}" was not acted on, and the table shows no failure. Mark the lamps that failed.')
    return log.noted(piece)


def _listed(entry: ReadTable) -> tuple[list[str], set[str]]:
    """The names where the lamps are listed, in order, and those beside which there are no numbers."""
    block, grid, lamp = entry.block, entry.block.grid, entry.plans[0].lamp
    if lamp is None:
        filled = block.filled_columns
        empty = {h.column: own_name(h.text) for h in block.header.headings if not filled[h.column]}
        names = empty | {column: series.lamp for column, series in entry.lamp_columns.items()}
        return [names[column] for column in sorted(names)], set(empty.values())
    flux = grid.codes[block.rows][:, [series.heading.column for series in entry.plans[0].series]]
    listed = grid.strings(grid.codes[block.rows, lamp.column])
    return listed, {listed[row] for row in np.flatnonzero(~grid.is_number(flux).any(axis=1))}
