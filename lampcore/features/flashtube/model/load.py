"""What a flash asks of the tube's wall, by the design rules of [EGG]. Functions take numbers or arrays."""

from collections.abc import Sequence

import numpy as np

from lampcore.core.batches import Flags, Floats, Integers

ADVISED_LOAD_FACTOR = 0.3
ADVISED_PEAK_A = 1000.0
#: The wall loading, in W/cm2, that each cooling carries [Kunizhev, table II].
COOLING_LIMITS = {"convection": 15.0, "forced-air": 30.0, "water": 320.0}
#: The estimate of the explosion energy ran this many times the datasheet's on a 4 mm tube.
ESTIMATE_EXCESS = 1.2

LIFE_EXPONENT = 8.5
#: Past this many pulses electrode wear, not the wall, sets the life.
LONGEST_EXPLOSION_LIFE = 1e6
#: EG&G's ranges of pulses to failure, by load factor.
LIFE_BANDS = {0.3: (1e4, 1e6), 0.4: (1000.0, 30000.0), 0.5: (200.0, 3000.0), 0.7: (10.0, 75.0)}


def explosion_constant(bore_mm: Floats, arc_mm: Floats) -> Floats:
    """Kx = Q d l in J / sqrt(s), with the bore d and the arc l in mm [EGG].

    A flash of Ex = Kx sqrt(T) bursts the tube [Kunizhev, eq. 5]. Q is for quartz: 246 up to a bore of 8 mm, 210 from
    10 to 12 mm and 200 from 13 mm, and taken as linear in between. The estimate can run high by ESTIMATE_EXCESS.
    """
    quartz = np.interp(bore_mm, (8, 10, 12, 13), (246, 210, 210, 200))
    return quartz * bore_mm * arc_mm


def datasheet_explosion_j(points: Sequence[tuple[float, float]], pulse_us: Floats) -> Floats:
    """The explosion energy at a pulse width, from a datasheet's `points`: (µs, J) in ascending order.

    Log-log between the points, and in proportion to the root of the pulse width beyond them [Kunizhev, eq. 5].
    """
    widths_us, energies_j = np.transpose(points)
    within_us = np.clip(pulse_us, widths_us[0], widths_us[-1])
    # Relative to the first point, so that a datasheet's energy comes back to the last digit at its own width.
    growth = np.exp(np.interp(np.log(within_us), np.log(widths_us), np.log(energies_j / energies_j[0])))
    return energies_j[0] * growth * np.sqrt(pulse_us / within_us)


def explosion_life(load_factor: Floats) -> Floats:
    """Pulses to failure, (E0 / Ex)^-8.5, held between one and LONGEST_EXPLOSION_LIFE.

    `load_factor` is the flash energy over the explosion energy. The exponent has no primary source here, but the
    result lies within each of the LIFE_BANDS of [EGG], which reach from 0.3 to 0.7.
    """
    return np.clip(load_factor**-LIFE_EXPONENT, 1.0, LONGEST_EXPLOSION_LIFE)


def wall_loading_w_cm2(power_w: Floats, bore_mm: Floats, arc_mm: Floats) -> Floats:
    """P / (pi l d): the mean power `power_w`, flash energy times pulse rate, over the inner wall's area.

    [Kunizhev, eq. 10] omits pi, but the power ratings of [EGG] meet COOLING_LIMITS only with it.
    """
    return power_w / (np.pi * (arc_mm / 10) * (bore_mm / 10))


def cooling_needed(wall_loading: Floats) -> Integers:
    """The index into COOLING_LIMITS of the least cooling that is enough; one past the end where none is."""
    return np.searchsorted(list(COOLING_LIMITS.values()), wall_loading)


def reaches(load_factor: Floats | float, limit: float) -> Flags:
    """Whether a load factor is at or past a limit, even if rounding left it a last digit short."""
    return np.asarray(load_factor >= limit * (1 - 1e-12))
