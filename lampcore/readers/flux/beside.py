"""Colour, power and counts of lamps, matched to the batches and the lamps whose flux was read."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from typing import Any, cast

import numpy as np

from lampcore.core.batches import Series, SeriesKind
from lampcore.readers.flux.counts import with_counts
from lampcore.readers.flux.outcome_columns import Count
from lampcore.readers.flux.pieces import Piece
from lampcore.readers.language.quantities import without_quantity
from lampcore.readers.language.words import table, without, words
from lampcore.readers.layout.batch_split import CURRENT_STEP, TEMPERATURE_STEP_C
from lampcore.readers.layout.metadata import CONDITION_ROLES, NAME_ROLES, Facts, identity
from lampcore.readers.remarks import Log, Noted

#: How messages name each quantity, and the lowest and highest value that it can have.
_KINDS: dict[SeriesKind, tuple[str, float, float]] = {
    "u_prime": ("u'", 1e-3, 0.7),
    "v_prime": ("v'", 1e-3, 0.7),
    "x": ("x", 1e-3, 0.85),
    "y": ("y", 1e-3, 0.85),
    "cct_k": ("CCT", 500.0, 1e5),
    "shift": ("colour shift", 0.0, 0.5),
    "power_w": ("power", 1e-6, 1e5),
}


@dataclass(frozen=True, eq=False)
class BesidePiece:
    """One quantity of one batch from one table. The piece has its values in place of flux."""

    kind: SeriesKind | Count
    piece: Piece


def with_beside(pieces: tuple[Piece, ...], beside: Sequence[BesidePiece]) -> Noted[tuple[Piece, ...]]:
    """Each piece with its series. Values that could belong to several batches, or to none, are left out and named."""
    if not beside:
        return Noted(pieces)
    exact = {(number, identity(piece.facts)): at for at, piece in enumerate(pieces) for number in piece.tables}
    parts: dict[int, dict[Any, list[Piece]]] = defaultdict(lambda: defaultdict(list))
    failures: dict[int, int] = {}
    log = Log()
    for entry in beside:
        at = exact.get((entry.piece.tables[0], identity(entry.piece.facts)))
        if at is None:
            at = _batch_of(entry, pieces, beside)
        if entry.kind not in _KINDS and (at is None or pieces[at].lamps != ("",)):
            if np.ptp(entry.piece.flux) > 0:
                own = [at for at, piece in enumerate(pieces) if entry.piece.tables[0] in piece.tables]
                if len(own) == 1 and entry.kind in ("survivors", "failed"):
                    failures[own[0]] = int(min(np.ptp(entry.piece.flux), 1e9))
                log.warn(
                    f"The counts of lamps from row {entry.piece.rows.min() + 1} on name no lamp. Check that each lamp "
                    'that died is marked "failed" among the readings.'
                )
        elif at is None:
            sheet = entry.piece.facts.get("sheet")
            where = f"row {entry.piece.rows.min() + 1}" + (f' of sheet "{sheet}"' if sheet else "")
            log.warn(
                f"The {_KINDS[cast(SeriesKind, entry.kind)][0]} from {where} on was not read, since nothing shows "
                "which batch it belongs to. Give it the same lamps, and the same title or conditions, as its flux."
            )
        else:
            parts[at][entry.kind].append(entry.piece)
    result = list(pieces)
    for at, count in failures.items():
        result[at] = pieces[at].at_least("failures", count)
    for at, kinds in parts.items():
        piece, number = result[at], result[at].tables[0]
        joined = {kind: log.take(_series(kind, kinds[kind], piece).about(number)) for kind in _KINDS if kind in kinds}
        counts = {kind: own for kind, own in kinds.items() if kind not in _KINDS}
        if counts:
            piece = log.take(with_counts(piece, counts).about(number))
        result[at] = replace(piece, series={kind: series for kind, series in joined.items() if len(series.value)})
    return log.noted(tuple(result))


def _batch_of(entry: BesidePiece, pieces: tuple[Piece, ...], beside: Sequence[BesidePiece]) -> int | None:
    """The batch with these lamps and details; of several, that with the like title, or the one that it follows."""
    own = entry.piece
    found = [at for at, piece in enumerate(pieces) if _agree(own.facts, piece.facts) and _share_lamps(own, piece)]
    found = [at for at in found if own.tables[0] in pieces[at].tables] or found
    for role in ("batch", "sheet"):
        label = _label(own.facts.get(role))
        if label:
            alike = [at for at in found if _label(pieces[at].facts.get(role)) == label]
            if not alike and role == "batch" and any(_label(pieces[at].facts.get(role)) for at in found):
                return None
            found = alike or found
    if len(found) < 2:
        return found[0] if found else None
    # Tables that take turns: each batch's flux, and then its colour, before the next batch begins.
    starts = sorted(pieces[at].tables[0] for at in found)
    others = [other.piece.tables[0] for other in beside if other.kind == entry.kind]
    turns = np.searchsorted(starts, others)
    if len(set(starts)) < len(found) or set(turns.tolist()) != set(range(1, len(starts) + 1)):
        return None
    start = starts[int(np.searchsorted(starts, own.tables[0])) - 1]
    return next(at for at in found if pieces[at].tables[0] == start)


def _agree(first: Facts, second: Facts) -> bool:
    """Whether two tables state no product, maker or condition differently."""
    for role in {*NAME_ROLES, *CONDITION_ROLES} & first.keys() & second.keys() - {"batch"}:
        if role in NAME_ROLES:
            differ = first[role].casefold() != second[role].casefold()
        elif role == "current":
            differ = abs(np.log(first[role] / second[role])) > CURRENT_STEP
        else:
            differ = abs(first[role] - second[role]) > TEMPERATURE_STEP_C
        if differ:
            return False
    return True


def _label(text: str | None) -> str:
    """A title or a sheet's name without the quantity: `rack 2` from both `Rack 2 flux` and `Rack 2 CCT`."""
    return words(without(without_quantity(text or ""), table("FLUX_WORDS"), table("TITLE_WORDS")))


def _lamp_key(name: str) -> Hashable:
    """`L01`, `l1` and `L 1` are one lamp."""
    return tuple(part.lstrip("0") for part in re.findall(r"\d+|[^\W\d_]+", name.casefold()))


def _share_lamps(first: Piece, second: Piece) -> bool:
    if ("",) in (first.lamps, second.lamps):
        return first.lamps == second.lamps
    return not set(map(_lamp_key, first.lamps[:100])).isdisjoint(map(_lamp_key, second.lamps[:1000]))


def _lamp_indexes(names: tuple[str, ...], flux: Piece) -> list[int]:
    """Each name's place among the lamps of the flux; -1 if it is none of them."""
    places: dict[Hashable, int] = {name: at for at, name in enumerate(flux.lamps)}
    if not all(name in places for name in names):
        places |= {_lamp_key(name): at for at, name in enumerate(flux.lamps)}
    return [places[name] if name in places else places.get(_lamp_key(name), -1) for name in names]


def _series(kind: SeriesKind, parts: list[Piece], flux: Piece) -> Noted[Series]:
    """The values that are possible and belong to lamps of the batch, each lamp and hour once."""
    label, lowest, highest = _KINDS[kind]
    lamp = np.concatenate([np.array(_lamp_indexes(part.lamps, flux))[part.lamp] for part in parts])
    hours, value, rows = (np.concatenate([getattr(p, name) for p in parts]) for name in ("hours", "flux", "rows"))
    log = Log()
    if (lamp < 0).any():
        log.omit(
            f"The {label} of lamps or summaries that have no flux, as in row {rows[lamp < 0][0] + 1}, was not read."
        )
    possible = (value >= lowest) & (value <= highest)
    # A zero is what a lamp that has failed shows.
    odd = ~possible & (value != 0) & (lamp >= 0)
    if odd.any():
        log.warn(f"{value[odd][0]:g} in row {rows[odd][0] + 1} cannot be a {label}. Such values were not read.")
    keep = np.flatnonzero(possible & (lamp >= 0))
    keep = keep[np.lexsort((hours[keep], lamp[keep]))]
    again = np.zeros(len(keep), np.bool_)
    again[1:] = (np.diff(lamp[keep]) == 0) & (np.diff(hours[keep]) == 0)
    conflicts = keep[1:][again[1:] & (np.diff(value[keep]) != 0)]
    if len(conflicts):
        log.warn(
            f"The {label} is given twice for one lamp and hour, as in row {rows[conflicts[0]] + 1}. The first was kept."
        )
    keep = keep[~again]
    used, index = np.unique(lamp[keep], return_inverse=True)
    names = () if flux.lamps == ("",) else tuple(flux.lamps[at] for at in used.tolist())
    return log.noted(Series(names, index.astype(np.int64), hours[keep], value[keep]))
