"""The Weibull fit, with its bounds, where failures are only known to lie between two looks.

With S the share working, such a row adds ln(S(last seen) - S(found)) to the log-likelihood, a running lamp ln S(time),
and a failure that was seen the logarithm of the density [Meeker-Escobar, ch. 8]. It holds where the looks were not
timed by the state of the lamps.

The plain likelihood-ratio bound lies where r, the root of twice the fall in profile log-likelihood, is 1.645, which is
too near with few failures. Here r must reach the value that it has at the corrected bound (see `bounds`) of the same
test with each failure put midway between its looks. As the looks close up, the two kinds of bound become the same.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from lampcore.core.batches import Floats, Lifetimes
from lampcore.features.switching.model import bounds
from lampcore.features.switching.model.estimate import Interval
from lampcore.features.switching.model.rows import survived
from lampcore.features.switching.model.weibull import LARGEST_LOG_MEAN, STEEPEST_SHAPE, LogSample, Weibull, fit_weibull

_LOG_SHAPES = (math.log(1e-3), math.log(STEEPEST_SHAPE))
#: Beyond this, exp(z) goes on as a straight line: it cannot overflow, and still slopes towards the fit.
_LARGEST_Z = 50.0


@dataclass(frozen=True, eq=False)
class _Likelihood:
    """Distinct times as ln(time / longest), each kind with its lamps. A first look has a `lower` of minus infinity."""

    exact: Floats
    exact_lamps: Floats
    outlived: Floats
    outlived_lamps: Floats
    lower: Floats
    upper: Floats
    between_lamps: Floats
    longest: float

    @classmethod
    def of(cls, rows: Lifetimes) -> "_Likelihood":
        longest = float(rows.time.max())
        ends, at = np.unique(
            np.column_stack([survived(rows), np.where(rows.failed, rows.time, math.inf)]), axis=0, return_inverse=True
        )
        lamps = np.bincount(at.ravel(), rows.count).astype(float)
        with np.errstate(divide="ignore"):
            lower, upper = np.log(ends / longest).T
        exact, lit, between = lower == upper, np.isfinite(lower), (lower < upper) & np.isfinite(upper)
        return cls(
            lower[exact], lamps[exact], lower[lit], lamps[lit], lower[between], upper[between], lamps[between], longest
        )

    def at(self, log_shape: float, shift: float) -> float:
        """The log-likelihood where the cumulative hazard is exp(z), with z = shape * ln(time / longest) + shift."""
        shape = math.exp(log_shape)
        z = shape * self.outlived + shift
        hazard = np.exp(np.minimum(z, _LARGEST_Z)) * (1 + np.maximum(z - _LARGEST_Z, 0))
        density = self.exact_lamps @ (log_shape + shape * self.exact + shift) if len(self.exact) else 0.0
        if not len(self.upper):
            return float(density - self.outlived_lamps @ hazard)
        log_gained = shape * self.upper + shift + np.log(-np.expm1(shape * (self.lower - self.upper)))
        # ln(1 - exp(-x)) is ln x for a small x, which would underflow.
        log_failing = np.log(-np.expm1(-np.exp(log_gained.clip(-30, 30)))) + np.minimum(log_gained + 30, 0)
        return float(density + self.between_lamps @ log_failing - self.outlived_lamps @ hazard)

    def best_shift(self, log_shape: float) -> tuple[float, float]:
        """The most likely shift at this shape, and the log-likelihood there. It is concave in the shift."""
        from scipy.optimize import minimize_scalar

        start = -math.exp(log_shape) * float(self.outlived.max())
        found = minimize_scalar(lambda shift: -self.at(log_shape, shift), (start - 1, start), tol=1e-9)
        return float(found.x), -float(found.fun)

    def of_shape(self, log_shape: float) -> float:
        """The profile log-likelihood of the shape."""
        return self.best_shift(log_shape)[1]

    def of_life(self, offset: Callable[[float], float], log_life: float) -> float:
        """The profile log-likelihood of a life, for which z = shape * ln(time / life) + offset(shape)."""
        relative = log_life - math.log(self.longest)

        def height(log_shape: float) -> float:
            shape = math.exp(log_shape)
            return self.at(log_shape, offset(shape) - shape * relative)

        return height(_best_log_shape(height, 1e-5))


@dataclass(frozen=True, eq=False)
class InspectedFit:
    """The fit to the intervals, beside that to their midpoints, which lends the bounds their correction."""

    weibull: Weibull
    _intervals: _Likelihood
    _midpoints: _Likelihood
    _midpoint_fit: bounds.ExactFit

    def mean_bounds(self, corrected: bool = True) -> Interval:
        """The 90 % bounds of the mean. `corrected` False gives the plain likelihood-ratio bounds."""
        lent = self._midpoint_fit.mean_bounds(corrected)
        return self._bounds(lambda rows: partial(rows.of_life, bounds.mean_offset), self.weibull.mean, lent)

    def quantile_bounds(self, failed_share: float, corrected: bool = True) -> Interval:
        """The 90 % bounds of the time by which `failed_share` fails."""
        k = bounds.quantile_offset(failed_share)
        lent = self._midpoint_fit.quantile_bounds(failed_share, corrected)
        return self._bounds(lambda rows: partial(rows.of_life, lambda _: k), self.weibull.quantile(failed_share), lent)

    def shape_bounds(self, corrected: bool = True) -> Interval:
        """The 90 % bounds of the shape."""
        return self._bounds(lambda rows: rows.of_shape, self.weibull.shape, self._midpoint_fit.shape_bounds(corrected))

    def _bounds(
        self, profile_of: Callable[[_Likelihood], Callable[[float], float]], estimate: float, lent: Interval
    ) -> Interval:
        if estimate <= 0:
            return 0.0, lent[1]
        profile, best = profile_of(self._intervals), math.log(estimate)
        peak = _peak(self._intervals, self.weibull)
        midpoint_peak = _peak(self._midpoints, self._midpoint_fit.weibull)
        found = []
        for side, bound in zip((-1, 1), lent, strict=True):
            if not 0 < bound < math.inf:
                found.append(bound)
                continue
            fall = midpoint_peak - profile_of(self._midpoints)(math.log(bound))
            found.append(math.exp(_fallen_by(profile, peak, fall, best, side, abs(math.log(bound) - best))))
        return found[0], found[1]


def fit_inspected(rows: Lifetimes) -> InspectedFit | None:
    """The maximum-likelihood fit to rows with times above zero and a failure, or None if there is no maximum.

    There is none if all failures may have come at one moment that no lamp is known to have outlived, nor if the share
    found dead does not grow with time.
    """
    lower = survived(rows)
    if lower.max() <= rows.time[rows.failed].min():
        return None
    midway = replace(rows, time=(lower + rows.time) / 2, last_seen=None)
    sample = LogSample.of(midway)
    midpoint_fit = fit_weibull(sample)
    intervals = _Likelihood.of(rows)
    log_shape = _best_log_shape(intervals.of_shape, 1e-9)
    shape = math.exp(log_shape)
    log_scale = -intervals.best_shift(log_shape)[0] / shape
    at_an_end = min(log_shape - _LOG_SHAPES[0], _LOG_SHAPES[1] - log_shape) < 0.01
    if midpoint_fit is None or at_an_end or abs(log_scale) + math.lgamma(1 + 1 / shape) > LARGEST_LOG_MEAN:
        return None
    weibull = Weibull(shape, intervals.longest * math.exp(log_scale))
    return InspectedFit(weibull, intervals, _Likelihood.of(midway), bounds.ExactFit(midpoint_fit, sample))


def _peak(rows: _Likelihood, fit: Weibull) -> float:
    return rows.at(math.log(fit.shape), fit.shape * math.log(rows.longest / fit.scale))


def _best_log_shape(height: Callable[[float], float], tolerance: float) -> float:
    from scipy.optimize import minimize_scalar

    found = minimize_scalar(lambda x: -height(x), bounds=_LOG_SHAPES, method="bounded", options={"xatol": tolerance})
    return float(found.x)


def _fallen_by(
    profile: Callable[[float], float], peak: float, fall: float, best: float, side: int, guess: float
) -> float:
    """Where the profile is `fall` below its `peak` at `best`, on one side; infinite if that is beyond WIDEST_RATIO."""
    from scipy.optimize import brentq

    @cache
    def above(distance: float) -> float:
        """The root of the fall is nearly straight in the distance, so few steps find the bound."""
        fallen = peak - profile(best + side * distance) if distance else 0.0
        return math.sqrt(fall) - math.sqrt(min(max(fallen, 0.0), fall + 100))

    if fall <= 0:
        return best
    farthest = math.log(bounds.WIDEST_RATIO)
    near, far = 0.0, min(max(1.1 * guess, 1e-6), farthest)
    while above(far) > 0:
        if far >= farthest:
            return side * math.inf
        near, far = far, min(2 * far, farthest)
    return best + side * brentq(above, near, far, xtol=1e-7)
