"""The statistical interval: how well the fitted line, and so the life, is known if decay stays exponential.

The line's variance has two parts. Lamps differ, which more lamps average out. And all lamps of a round share that
day's photometer error, which shows only in the mean curve's residuals. Reading noise is in both, so it is taken out
of the first. The initial round has its shared error too, which shifts the whole line and leaves no residual, so it
is added once more to the line's height. Degrees of freedom are those of [Satterthwaite].

Hours are measured as z = (t - centre) / sqrt(spread), in which the regression variance is s^2 * (1 / points + z^2).
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lampcore.core.batches import Floats
from lampcore.core.confidence import student_t
from lampcore.features.decay.model.curve import Curve, crossing_h
from lampcore.features.decay.model.fit import Fit


@dataclass(frozen=True)
class LineError:
    """The variance of the fitted ln(factor): each part is `c0 + 2 * c1 * z + c2 * z^2`."""

    fit: Fit
    between_lamps: tuple[float, float, float]
    between_rounds: tuple[float, float, float]
    lamps: int

    def standard_error(self, hours: ArrayLike) -> Floats:
        """Of the fitted ln(factor)."""
        z = (np.asarray(hours, np.float64) - self.fit.centre_h) / math.sqrt(self.fit.spread_h2)
        c0, c1, c2 = (a + b for a, b in zip(self.between_lamps, self.between_rounds, strict=True))
        return np.sqrt(np.maximum(c0 + 2 * c1 * z + c2 * z**2, 0))

    def t_quantile(self, at_h: float | None) -> float:
        """Student's t for the two-sided interval at an hour, or far ahead if None."""
        if at_h is None:
            lamps, rounds = self.between_lamps[2], self.between_rounds[2]
        else:
            z = (at_h - self.fit.centre_h) / math.sqrt(self.fit.spread_h2)
            lamps, rounds = (c0 + 2 * c1 * z + c2 * z * z for c0, c1, c2 in (self.between_lamps, self.between_rounds))
        return _student(lamps, self.lamps - 1, rounds, len(self.fit.hours) - 2)

    def log_band(self, hours: Floats, life_h: float | None) -> tuple[Floats, Floats]:
        """ln(factor) at the edges of the 90 % band: the fitted line -/+ t * standard error.

        Student's t is taken at `life_h`, as in `life_interval_h`, so that the edges meet the level at its ends.
        """
        line = math.log(self.fit.b) - self.fit.alpha_per_h * hours
        half_width = self.t_quantile(life_h) * self.standard_error(hours)
        return line - half_width, line + half_width

    def life_interval_h(self, level: float, life_h: float | None) -> tuple[float, float]:
        """The hours at which the band's edges meet the level [Fieller]; an end that never does is infinite.

        Args:
            level: The flux at which life ends, as a fraction of the initial one.
            life_h: The fitted line's own life, at which Student's t is taken; None without decay.
        """
        fit = self.fit
        scale_h = math.sqrt(fit.spread_h2)
        height = math.log(fit.b / level) - fit.alpha_per_h * fit.centre_h
        slope = fit.alpha_per_h * scale_h
        t2 = self.t_quantile(life_h) ** 2
        c0, c1, c2 = (t2 * (a + b) for a, b in zip(self.between_lamps, self.between_rounds, strict=True))
        # The band holds the level where (height - slope * z)^2 <= c0 + 2 * c1 * z + c2 * z^2.
        a, half_b, c = slope**2 - c2, height * slope + c1, height**2 - c0
        root = math.sqrt(max(half_b**2 - a * c, 0))
        if a > 0 and slope > 0:
            low, high = (half_b - root) / a, (half_b + root) / a
        elif c <= 0 or height <= 0:
            low, high = -math.inf, math.inf
        else:
            low, high = (c / (half_b + root) if a < 0 and half_b + root > 0 else math.inf), math.inf
        return max(fit.centre_h + low * scale_h, 0.0), max(fit.centre_h + high * scale_h, 0.0)


def line_error(fit: Fit, lamp_factors: Floats) -> LineError:
    """The variance of the fitted ln(factor): v(z) / lamps + s^2 * (1 / points + z^2) + s0^2.

    v is the variance of the lamps' own lines less their reading noise, s^2 that of the means about the line, and s0^2
    the initial round's shared error: s^2 less the reading noise of a mean. With fewer than two lamps only the middle
    term is known. It holds while decay stays exponential.

    Args:
        fit: The line through the mean, over three readings or more.
        lamp_factors: A row for each lamp behind that mean and a column for each reading of the window, NaN where one
            was missed. No rows for an averaged curve.
    """
    points = len(fit.hours)
    between_rounds = (fit.residual_variance / points, 0.0, fit.residual_variance)
    z = (fit.hours - fit.centre_h) / math.sqrt(fit.spread_h2)
    deviation, filled = _without_gaps(lamp_factors / fit.factor - 1, z)
    lamps = len(deviation)
    if lamps < 2:
        return LineError(fit, (0.0, 0.0, 0.0), between_rounds, lamps)
    deviation = deviation - deviation.sum(axis=0) / lamps
    basis = np.array([np.full(points, points**-0.5), z])
    lines = deviation.dot(basis.T)
    residual = deviation - lines.dot(basis)
    noise = float(np.vdot(residual, residual)) / max((lamps - 1) * (points - 2) - filled, 1)
    (level, both), (_, slope) = (lines.T.dot(lines) / (lamps - 1)).tolist()
    level, both, slope = _nearest_covariance(level - noise, both, slope - noise)
    initial_round = max(fit.residual_variance - noise / lamps, 0.0)
    between_rounds = (between_rounds[0] + initial_round, 0.0, between_rounds[2])
    between_lamps = (level / points / lamps, both / math.sqrt(points) / lamps, slope / lamps)
    return LineError(fit, between_lamps, between_rounds, lamps)


def measured_interval_h(curve: Curve, fit: Fit, level: float, life_h: float) -> tuple[float, float]:
    """For a level reached during the test: where the measured curve crosses it when moved by its own error.

    It is moved by the factor exp(-/+ `measured_error`), and past the last reading carried on at the fitted rate.

    Args:
        curve: The measured mean, with its lamps.
        fit: Gives s^2, the variance of ln(factor) about the line, and the rate.
        level: The flux at which life ends, as a fraction of the initial one.
        life_h: The measured crossing.
    """
    widen = math.exp(min(measured_error(curve, fit, life_h), 100.0))
    low = crossing_h(curve.hours, curve.factor, level * widen) if level * widen < 1 else 0.0
    high = crossing_h(curve.hours, curve.factor, level / widen)
    if high is None:
        still_to_fall = math.log(curve.factor[-1] * widen / level)
        high = curve.test_h + still_to_fall / fit.alpha_per_h if fit.alpha_per_h > 0 else math.inf
    return low or 0.0, high


def measured_error(curve: Curve, fit: Fit, life_h: float) -> float:
    """Of ln(mean) in the round nearest to `life_h`: t * sqrt(variance between lamps / lamps + s^2)."""
    nearest = int(np.abs(curve.hours - life_h).argmin())
    column = curve.survivor_factors[:, nearest] / curve.factor[nearest]
    column = column[~np.isnan(column)]
    lamps = float(column.var(ddof=1)) / len(column) if len(column) > 1 else 0.0
    t = _student(lamps, len(column) - 1, fit.residual_variance, len(fit.hours) - 2)
    return t * math.sqrt(lamps + fit.residual_variance)


def _student(first: float, first_df: int, second: float, second_df: int) -> float:
    """Student's t for a sum of two estimated variances, given each with its degrees of freedom.

    With w the first's share of the sum, 1 / df = w^2 / first_df + (1 - w)^2 / second_df [Satterthwaite].
    """
    share = first / (first + second) if first > 0 else 0.0
    return student_t(1 / (share**2 / max(first_df, 1) + (1 - share) ** 2 / second_df))


def _without_gaps(deviation: Floats, z: Floats) -> tuple[Floats, int]:
    """Fill missed readings from each lamp's own line, dropping lamps read fewer than twice; also how many were."""
    missing = np.isnan(deviation)
    if not missing.any():
        return deviation, 0
    usable = (~missing).sum(axis=1) >= 2
    deviation, missing = deviation[usable], missing[usable]
    own_z = np.where(missing, np.nan, z)
    centre = np.nanmean(own_z, axis=1, keepdims=True)
    slope = np.nansum((own_z - centre) * deviation, axis=1) / np.nansum((own_z - centre) ** 2, axis=1)
    line = np.nanmean(deviation, axis=1, keepdims=True) + slope[:, None] * (z - centre)
    return np.where(missing, line, deviation), int(missing.sum())


def _nearest_covariance(first: float, both: float, second: float) -> tuple[float, float, float]:
    """A symmetric 2 x 2 matrix with its negative eigenvalues, which subtracting noise can leave, set to zero."""
    middle, radius = (first + second) / 2, math.hypot((first - second) / 2, both)
    large, small = middle + radius, middle - radius
    if small >= 0:
        return first, both, second
    if large <= 0:
        return 0.0, 0.0, 0.0
    keep = large / (large - small)
    return keep * (first - small), keep * both, keep * (second - small)
