"""How far each lamp's colour has moved in the CIE 1976 (u', v') plane."""

from dataclasses import dataclass, replace

import numpy as np

from lampcore.core.batches import Floats, Series
from lampcore.features.colour.model.tracks import Track, initial_values
from lampcore.features.decay.model.methods import TOLERANCE_H


@dataclass(frozen=True)
class ShiftAt:
    """The mean shift at an hour."""

    mean: float
    #: Whether it lies between two rounds.
    interpolated: bool
    #: The lamps of the flux mean that have no shift in the rounds used. An average names none.
    missing: tuple[str, ...]


def uv_from_xy(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """u' = 4x / (12y - 2x + 3) and v' = 9y / (12y - 2x + 3), for CIE 1931 x and y between 0 and 1 [CIE-15]."""
    divisor = 12 * y - 2 * x + 3
    return 4 * x / divisor, 9 * y / divisor


def shift_of(u_prime: Series, v_prime: Series) -> Series:
    """sqrt((u' - u'0)^2 + (v' - v'0)^2), from each lamp's own initial colour [CIE-15]; NaN for a lamp without one."""
    distance = np.hypot(u_prime.value - initial_values(u_prime), v_prime.value - initial_values(v_prime))
    return replace(u_prime, value=distance)


def shift_at(shift: Track, at_h: float) -> ShiftAt | None:
    """The mean of the round within `TOLERANCE_H` of an hour, else linear between the rounds on either side.

    A shift is never projected, so before the first round and after the last there is none.
    """
    nearest = int(np.abs(shift.hours - at_h).argmin())
    if abs(shift.hours[nearest] - at_h) <= TOLERANCE_H:
        rounds = [nearest]
    elif shift.hours[0] < at_h < shift.hours[-1]:
        after = int(np.searchsorted(shift.hours, at_h))
        rounds = [after - 1, after]
    else:
        return None
    unread = np.isnan(shift.values[:, rounds])
    missing = tuple(lamp for row, lamp in enumerate(shift.lamps) if unread[row].any())
    return ShiftAt(float(np.interp(at_h, shift.hours[rounds], shift.mean[rounds])), len(rounds) > 1, missing)
