"""The least-squares fit of ln(factor) = ln B - alpha * t."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lampcore.core.batches import Floats

#: A change of ln(factor) over the window that is smaller than this is floating-point rounding, not decay.
ROUNDING = 1e-13


@dataclass(frozen=True, eq=False)
class Fit:
    """A fitted exponential with the points of its window."""

    hours: Floats
    factor: Floats
    alpha_per_h: float
    b: float
    #: The window's mean hour, and the sum of squared distances from it.
    centre_h: float
    spread_h2: float
    #: Of ln(factor) about the line, with `len(hours) - 2` degrees of freedom.
    residual_variance: float

    def at(self, hours: ArrayLike) -> Floats:
        """The fitted factor."""
        return exponential(self.alpha_per_h, self.b, hours)

    @property
    def deviation(self) -> Floats:
        """Measured less fitted factor."""
        return self.factor - self.at(self.hours)

    @property
    def relative_error(self) -> Floats:
        """The deviation as a fraction of the measured factor."""
        return self.deviation / self.factor

    @property
    def rms(self) -> float:
        """The root mean square of the deviations."""
        return math.sqrt(np.mean(self.deviation**2))


def exponential(alpha_per_h: float, b: float, hours: ArrayLike) -> Floats:
    """The fraction of the initial flux at `hours`: B * exp(-alpha * t) [Baghirov, eq. 1].

    A negative `alpha_per_h` is a rising curve, which is kept finite however far it is followed.
    """
    return b * finite_exp(-alpha_per_h * np.asarray(hours, np.float64))


def finite_exp(power: ArrayLike) -> Floats:
    """exp(power), held far above any real factor where it would overflow."""
    return np.exp(np.minimum(power, 100.0))


def life_to_level_h(alpha_per_h: float, b: float, level: float) -> float | None:
    """The hour at which B * exp(-alpha * t) reaches the level p: ln(B / p) / alpha [Baghirov, eq. 3].

    Args:
        alpha_per_h: The decay rate. At zero or less there is no life, and the result is None.
        b: The fitted factor at 0 h. Below the level, the result is negative.
        level: A fraction, 0.7 for L70, so the factor of 100 in [Baghirov, eq. 2] drops out.
    """
    return math.log(b / level) / alpha_per_h if alpha_per_h > 0 else None


def fit_exponential(hours: Floats, factor: Floats) -> Fit:
    """Ordinary least squares of y = ln(factor) on the hours t [Baghirov, eqs. 5 to 8].

    alpha = -sum((t - mean t) * (y - mean y)) / sum((t - mean t)^2), and ln B = mean y + alpha * mean t.
    These are the paper's sums taken about their means, which loses fewer digits.

    Args:
        hours: Three or more in rising order, of which two at least differ.
        factor: The fraction of the initial flux at each hour, above zero.
    """
    points = len(hours)
    centre_h = float(hours.sum()) / points
    offset_h = hours - centre_h
    log_factor = np.log(factor)
    mean_log = float(log_factor.sum()) / points
    log_factor -= mean_log
    spread_h2 = float(offset_h.dot(offset_h))
    alpha_per_h = -float(offset_h.dot(log_factor)) / spread_h2
    if abs(alpha_per_h) * (hours[-1] - hours[0]) < ROUNDING:
        alpha_per_h = 0.0
    residual = log_factor + alpha_per_h * offset_h
    b = math.exp(min(max(mean_log + alpha_per_h * centre_h, -300), 300))
    return Fit(hours, factor, alpha_per_h, b, centre_h, spread_h2, float(residual.dot(residual)) / (points - 2))
