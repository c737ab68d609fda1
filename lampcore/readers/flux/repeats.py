"""Readings that a file gives twice, and rounds that it only seems to give."""

from collections import defaultdict
from dataclasses import replace

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Flags, Floats
from lampcore.core.errors import InputError
from lampcore.readers.flux.pieces import Piece
from lampcore.readers.options import ZEROS, AmbiguousFileError, Zeros
from lampcore.readers.remarks import Log, Noted

#: Percentages rounded to one decimal agree with the lumens behind them to within this.
_TWIN_TOLERANCE = 6e-4
_BEYOND_ALL_H = 1e6
#: The initial flux as a fraction, and in percent.
_FULL = (1, 100)
#: A twin is looked for among this many tables of the same lamps.
_MOST_TABLES = 50


def without_repeats(piece: Piece) -> Noted[Piece]:
    """Drop exact repeats. A few conflicting ones stay, to be named by lamp and hour; many mean two batches."""
    lamp, hours = piece.lamp, piece.hours
    # Most files run lamp by lamp or round by round, and then no reading can be there twice.
    place = lamp * _BEYOND_ALL_H + hours
    if not np.count_nonzero(place[1:] <= place[:-1]):
        return Noted(piece)
    if ((hours[1:] > hours[:-1]) | ((hours[1:] == hours[:-1]) & (lamp[1:] > lamp[:-1]))).all():
        return Noted(piece)
    order = np.argsort(lamp + 1j * hours, kind="stable")
    again = (np.diff(lamp[order]) == 0) & (np.diff(hours[order]) == 0)
    if not again.any():
        return Noted(piece)
    order = np.lexsort((piece.flux, hours, lamp))
    flux = piece.flux[order]
    same = again & ((flux[1:] == flux[:-1]) | (np.isnan(flux[1:]) & np.isnan(flux[:-1])))
    conflicts = again & ~same
    if conflicts.sum() > max(1, 0.25 * (len(order) - again.sum())):
        at = int(np.argmax(conflicts))
        raise InputError(_two_batches(piece, int(order[at]), int(order[at + 1])))
    keep = np.ones(len(order), np.bool_)
    keep[order[1:][same]] = False
    log = Log()
    if same.any():
        log.note(f"Dropped as exact repeats: {formatting.count(int(same.sum()), 'reading')}.")
        dropped = np.setdiff1d(piece.rows[~keep], piece.rows[keep])
        log.skip(piece.facts.get("sheet"), dropped, "An exact repeat")
    return log.noted(_kept(piece, keep))


def _two_batches(piece: Piece, first: int, second: int) -> str:
    rows = sorted({int(piece.rows[first]) + 1, int(piece.rows[second]) + 1})
    in_rows = f"rows {rows[0]} and {rows[1]}" if len(rows) > 1 else f"row {rows[0]}"
    where = f"{formatting.hours(piece.hours[first])} in {in_rows}"
    if piece.lamps == ("",):
        return (
            f"The same hours appear twice or more with different values, such as {where}. "
            'Add a "lamp" column if these are several lamps, or a "batch" column if they are several curves.'
        )
    return (
        f"Each lamp and hour appears twice or more with different values, such as {piece.lamps[piece.lamp[first]]} at "
        f'{where}. If the file holds several batches, add a "batch" column that names them, or give a column that role.'
    )


def without_unmeasured(piece: Piece, zeros: Zeros | None) -> Noted[Piece]:
    """Ask about last rounds in which all lamps at once read zero: formulas do that for rounds that are only planned."""
    if zeros == "failed" or np.count_nonzero(piece.flux) == len(piece.flux) or not (piece.flux > 0).any():
        return Noted(piece)
    zero = piece.flux == 0
    last_h = piece.hours[~zero].max()
    planned = piece.hours > last_h
    lit = np.count_nonzero((piece.hours == last_h) & (piece.flux > 0))
    if not planned.any() or (piece.lamps != ("",) and lit < max(2, len(piece.lamps) / 2)):
        return Noted(piece)
    if len(np.unique(piece.lamp[planned])) < lit:
        return Noted(piece)
    found = f"Every reading after {formatting.hours(last_h)} is zero, from row {piece.rows[planned].min() + 1} on."
    if zeros is None:
        raise AmbiguousFileError(
            f"{found} Have all lamps failed, or are those rounds not measured yet?", "zeros", ZEROS
        )
    log = Log()
    log.note(f"{found} Those rounds were taken as not measured yet.")
    return log.noted(_kept(piece, ~planned))


def without_twins(pieces: tuple[Piece, ...]) -> Noted[tuple[Piece, ...]]:
    """Drop a table that gives another one's lamps and hours again, as percentages."""
    starts = {piece.flux[0] for piece in pieces}
    if len(starts) < 2 or starts.isdisjoint(_FULL):
        return Noted(pieces)
    alike: dict[tuple[tuple[str, ...], int], list[int]] = defaultdict(list)
    kept: list[Piece] = []
    log = Log()
    for piece in pieces:
        earlier = alike[piece.lamps, len(piece.hours)]
        twins = (at for at in earlier[-_MOST_TABLES:] if _are_twins(kept[at], piece) or _are_twins(piece, kept[at]))
        twin = next(twins, None)
        if twin is None:
            earlier.append(len(kept))
            kept.append(piece)
            continue
        log.note("A table that repeats another one's readings as percentages was not read.")
        if piece.flux[0] not in _FULL:
            kept[twin] = piece
    return log.noted(tuple(kept))


def _are_twins(first: Piece, second: Piece) -> bool:
    if second.flux[0] not in _FULL or not 0 < first.flux[0] != second.flux[0] or first.refusal or second.refusal:
        return False
    if any(first.facts[role] != second.facts[role] for role in first.facts.keys() & second.facts.keys() - {"sheet"}):
        return False
    if not (np.array_equal(first.lamp, second.lamp) and np.array_equal(first.hours, second.hours)):
        return False
    return np.allclose(_normalised(first), _normalised(second), rtol=0, atol=_TWIN_TOLERANCE, equal_nan=True)


def _normalised(piece: Piece) -> Floats:
    initial = np.full(len(piece.lamps), np.nan)
    start = (piece.hours == piece.hours.min()) & (piece.flux > 0)
    initial[piece.lamp[start]] = piece.flux[start]
    return piece.flux / initial[piece.lamp]


def _kept(piece: Piece, keep: Flags) -> Piece:
    parts = {name: getattr(piece, name)[keep] for name in ("lamp", "hours", "flux", "marks", "rows")}
    return replace(piece, **parts)
