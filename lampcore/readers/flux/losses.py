"""Values that are the flux lost, and not the flux that remains."""

import numpy as np

from lampcore.core.batches import Floats
from lampcore.core.errors import InputError
from lampcore.readers.flux.pieces import ABSOLUTE, LOSS, LOSS_FRACTION, Piece
from lampcore.readers.flux.scale import plainly_absolute, scaled
from lampcore.readers.options import AmbiguousFileError, FluxUnit, ReadOptions
from lampcore.readers.remarks import Log, Noted

_WHOLE: dict[FluxUnit, float] = {"loss-percent": 100.0, "loss-fraction": 1.0}
#: No batch of lamps grows this much brighter. Real LEDs gain up to about a tenth.
_MOST_GROWTH = 1.3
_SAMPLE = 10_000


def remaining_flux(piece: Piece, options: ReadOptions) -> Noted[tuple[Floats, FluxUnit]]:
    """As `scaled`, for losses too. Values that rise as losses do are asked about, unless a heading explains them."""
    given = options.flux_unit
    if given is None and plainly_absolute(piece):
        grown = piece.flux > _MOST_GROWTH * np.fmin.reduce(piece.flux)
        if not np.count_nonzero(grown):
            return Noted((piece.flux, "absolute"))
    unit = given or _headed_loss(piece)
    if unit in _WHOLE:
        return _from_losses(piece, unit, options)
    if given:
        return scaled(piece, given)
    first = piece.hours == piece.hours.min()
    if not piece.flux[first].all():
        start, _, end = _course(piece.hours, piece.flux, zeros=True)
        if start == 0 and abs(end) > 0:
            raise _question(piece, "The values start at zero")
    found = scaled(piece, None)
    flux = found.value[0]
    lowest_start = flux[first].min()
    if lowest_start > 0 and np.fmax.reduce(flux) <= _MOST_GROWTH * lowest_start:
        return found
    start, middle, end = _course(piece.hours, np.abs(flux), zeros=False)
    if end > _MOST_GROWTH * start and middle > 1.1 * start:
        raise _question(piece, f"The values grow to {end / start:.1f} times the first ones")
    return found


def _course(hours: Floats, flux: Floats, zeros: bool) -> tuple[float, float, float]:
    """The median value in the first round, a middle round and the last. `zeros`: those of the first round count."""
    step = len(hours) // _SAMPLE * 6 + 1
    hours, flux = hours[::step], flux[::step]
    known = ~np.isnan(flux) & ((flux != 0) | (zeros & (hours == hours.min())))
    hours, flux = hours[known], flux[known]
    if not len(hours):
        return np.nan, np.nan, np.nan
    rounds = np.unique(hours)
    sorted_rounds = (np.sort(flux[hours == rounds[at]]) for at in (0, len(rounds) // 2, -1))
    start, middle, end = (float(values[len(values) // 2]) for values in sorted_rounds)
    return start, middle, end


def _headed_loss(piece: Piece) -> FluxUnit | None:
    """The unit of values headed as losses. Those that start near 100 or 1 and fall are the flux that remains."""
    if piece.marks.max() < LOSS:
        return None
    headed = piece.marks >= LOSS
    start, _, end = _course(piece.hours[headed], piece.flux[headed], zeros=True)
    if start > 150:
        raise InputError(
            f"The values are headed as losses, but start at {start:g}. Give them in percent, or head them as flux."
        )
    if start > 60 or (0.8 < start < 1.1 and 0.2 < end <= start) or (start == 1 and 0.2 < end < 1.1):
        return None
    if piece.marks.max() == LOSS_FRACTION:
        return "loss-fraction"
    if np.fmax.reduce(np.abs(piece.flux[headed]), initial=0) > 1:
        return "loss-percent"
    # A spreadsheet holds 0.05 in a cell that it shows as 5 %.
    question = f"The losses end at {end:g}. Is that {end:g} %, or a fraction that means {100 * end:g} %?"
    raise AmbiguousFileError(question, "flux_unit", tuple(_WHOLE))


def _question(piece: Piece, found: str) -> InputError:
    if np.fmin.reduce(piece.flux[piece.hours == piece.hours.max()], initial=np.inf) > 100:
        return InputError(f"{found}, which no lamp's flux does. Check the initial readings and their unit.")
    question = f"{found}, which no lamp's flux does. Are they the flux lost, in percent or as a fraction?"
    return AmbiguousFileError(question, "flux_unit", (*_WHOLE, "absolute"))


def _from_losses(piece: Piece, unit: FluxUnit, options: ReadOptions) -> Noted[tuple[Floats, FluxUnit]]:
    whole, log = _WHOLE[unit], Log()
    first = piece.hours == piece.hours.min()
    absolute = first & ((piece.marks == ABSOLUTE) | (piece.flux > whole))
    lost = np.where(absolute & (piece.flux > 0), 0.0, piece.flux / whole)
    start, _, end = _course(piece.hours, lost, zeros=True)
    if end < min(start, 0):
        log.warn("The values fall below zero, so they were read as the change in flux, and not as a gain.")
        lost = -lost
    if (lost > 1).any():
        at = int(np.argmax(lost > 1))
        raise InputError(
            f"{piece.flux[at]:g} in row {piece.rows[at] + 1} would be a loss of more than all the flux. "
            "Correct it, or set the flux unit."
        )
    flux = (1 - lost).round(12)
    if options.zeros == "failed":
        flux[piece.hours > piece.hours[piece.flux != 0].max(initial=0)] = 0
    log.note(f"The values were read as the flux lost, {'in percent' if whole == 100 else 'as a fraction'}.")
    return log.noted((flux, unit))
