"""Whether a batch's values are absolute, percentages or fractions. The values decide over the headings."""

from dataclasses import replace

import numpy as np

from lampcore.core.batches import LATEST_INITIAL_H, Flags, Floats
from lampcore.readers.flux.pieces import ABSOLUTE, LOSS, RELATIVE, Piece
from lampcore.readers.options import FluxUnit
from lampcore.readers.remarks import Log, Noted, warning

_FULL: dict[FluxUnit, float] = {"percent": 100.0, "fraction": 1.0}
_NAMES = {"percent": "percentages", "fraction": "fractions"}


def scaled(piece: Piece, given: FluxUnit | None) -> Noted[tuple[Floats, FluxUnit]]:
    """The flux, as fractions unless the unit returned is "absolute"."""
    if piece.marks.max() >= LOSS:
        piece = replace(piece, marks=np.minimum(piece.marks, np.int8(RELATIVE)))
    flux, marks = piece.flux, piece.marks
    if given == "absolute" or (given is None and plainly_absolute(piece)):
        return Noted((flux, "absolute"))
    lit = flux > 0
    if not lit.any():
        return Noted((flux, given or "absolute"))
    start = max(piece.hours.min(), 0)
    initial = (piece.hours <= min(LATEST_INITIAL_H, 1.5 * start)) & lit
    later = lit & ~initial
    if not later.any():
        later, initial = initial, np.zeros_like(initial)
    first = later & (piece.hours <= 1.1 * piece.hours[later].min())
    unit = given or _unit_near(_middle(flux[first]), (marks[later] == RELATIVE).any())
    stays = unit is not None and 0.1 < _middle(flux[later]) / _FULL[unit] < 2
    log = Log()
    if initial.any() and unit and stays and log.take(_starts_absolute(piece, initial, first, _FULL[unit], given)):
        log.note(f"The initial readings are absolute, and the later ones are {_NAMES[unit]} of them.")
        return log.noted((np.where(initial, 1.0, flux / _FULL[unit]), unit))
    unit = given or log.take(_relative_unit(piece, initial, first, unit))
    if unit is None:
        return log.noted((flux, "absolute"))
    return log.noted((flux / _FULL[unit], unit))


def plainly_absolute(piece: Piece) -> bool:
    """In lumens or the like throughout, with no fall that suggests percentages after the initial reading."""
    return not np.count_nonzero(piece.marks != ABSOLUTE) and not np.count_nonzero(piece.flux <= 150)


def _middle(values: Floats) -> float:
    return float(np.sort(values)[len(values) // 2])


def _unit_near(level: float, marked: bool) -> FluxUnit | None:
    lowest = 0.2 if marked else 0.7
    return next((unit for unit, full in _FULL.items() if lowest <= level / full <= (1.5 if marked else 1.15)), None)


def _starts_absolute(piece: Piece, initial: Flags, first: Flags, full: float, given: FluxUnit | None) -> Noted[bool]:
    """Whether lumens at the start are followed by values relative to them."""
    level = _middle(piece.flux[initial])
    relative_later = given is not None or (piece.marks[first] == RELATIVE).all()
    if np.abs(piece.flux[initial] / full - 1).max() < 1e-3 or (level == 1 and not relative_later):
        return Noted(False)
    if relative_later:
        return Noted(
            bool((piece.marks[initial] != RELATIVE).all() and level not in (1, full)) or not 0.5 < level / full < 2
        )
    if (piece.marks[first] == ABSOLUTE).all() and 0.5 < level / full < 2:
        return Noted(False)
    own_initial = np.full(len(piece.lamps), np.nan)
    own_initial[piece.lamp[initial]] = piece.flux[initial]
    ratio = piece.flux[first] / own_initial[piece.lamp[first]]
    ratio = ratio[~np.isnan(ratio)]
    # Percentages scatter less between lamps than their ratios to the initial lumens do; lumens scatter more.
    tighter = len(ratio) > 3 and _scatter(ratio) > 3 * _scatter(piece.flux[first]) + 0.005
    if tighter or not 0.6 < level / full < 1.5:
        doubt = (
            f"The initial readings are about {level:,.4g} and the next about {_middle(piece.flux[first]):.4g}, so the "
            "later ones were read as relative to the initial ones. Set the flux unit to absolute if that is wrong."
        )
        return Noted(True, warning(doubt))
    if (piece.marks[initial] == ABSOLUTE).all() and len(ratio) <= 3:
        doubt = (
            "Only the initial readings have a unit, and the later ones were read in that unit. "
            "Set the flux unit if they are percentages."
        )
        return Noted(False, warning(doubt))
    return Noted(False)


def _scatter(values: Floats) -> float:
    return _middle(np.abs(values / _middle(values) - 1))


def _relative_unit(piece: Piece, initial: Flags, first: Flags, near: FluxUnit | None) -> Noted[FluxUnit | None]:
    """The unit of values that are all of one kind; None if they are absolute."""
    marked = (piece.marks == RELATIVE).any()
    values = piece.flux[initial if initial.any() else first]
    for unit, full in _FULL.items():
        if np.abs(values / full - 1).max() < 1e-4 and (initial.any() or not (piece.marks == ABSOLUTE).any()):
            return Noted(unit)
    log = Log()
    if marked:
        unit_found = _unit_near(_middle(values), marked=True)
        if unit_found is None:
            log.warn(
                f"Values of about {_middle(values):,.4g} are neither percentages nor fractions, whatever their heading "
                "says, so they were read as absolute."
            )
        elif unit_found == "fraction":
            log.note("The values are near 1, so they were read as fractions of the initial flux.")
        return log.noted(unit_found)
    if piece.hours.min() <= LATEST_INITIAL_H or near is None or (piece.marks == ABSOLUTE).any():
        return log.noted(None)
    if not 0.8 <= _middle(values) / _FULL[near] <= 1.08:
        return log.noted(None)
    log.warn(
        f"The values have no unit and no initial reading, and were read as {_NAMES[near]} of the initial flux. "
        "Set the flux unit to absolute if that is wrong."
    )
    return log.noted(near)
