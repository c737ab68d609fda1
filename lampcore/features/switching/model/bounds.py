"""Likelihood-ratio bounds on a Weibull fit, corrected for a small number of failures.

A plain bound lies where r, the signed root of twice the fall in profile log-likelihood, is 1.645 either way. With five
failures that covers too seldom, and errs mostly on one side. The corrected bound lies where Barndorff-Nielsen's
r* = r + ln(q / r) / r is 1.645, with q in the form of [Fraser-Reid-Wu]: the distance from the
fit measured by the log-likelihood's slopes as the log times are shifted and stretched. Nothing here is random.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from statistics import NormalDist

import numpy as np

from lampcore.core.batches import Floats
from lampcore.core.confidence import CONFIDENCE
from lampcore.features.switching.model.estimate import Interval
from lampcore.features.switching.model.weibull import LogSample, Weibull

#: With z = shape * ln(time / life) + k(shape) for some kind of life: k and its two derivatives in ln(shape).
Offset = Callable[[float], tuple[float, float, float]]
#: At a value of the logarithm being bounded: the profile log-likelihood, its curvature in the other parameter, and q
#: times the square root of the information's determinant.
Profile = Callable[[float], tuple[float, float, float]]

#: An upper bound beyond this many times the estimate says nothing, and is given as infinite.
WIDEST_RATIO = 1000.0

_Z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
_FARTHEST_LOG_BELOW = 600.0
_LOG_SHAPES = (-12.0, 16.0)


@dataclass(frozen=True, eq=False)
class ExactFit:
    """The maximum-likelihood fit of a `sample` with two failures or more, all at known times."""

    weibull: Weibull
    sample: LogSample

    def mean_bounds(self, corrected: bool = True) -> Interval:
        """The 90 % bounds of the mean life, in the sample's unit. The upper one is infinite beyond WIDEST_RATIO.

        corrected: False gives the plain bounds, from r in place of r*.
        """
        from scipy.special import digamma, zeta

        def offset(shape: float) -> tuple[float, float, float]:
            k = mean_offset(shape)
            first = k - digamma(1 + 1 / shape)
            return k, first, first + zeta(2, 1 + 1 / shape) / shape

        return _life_bounds(self.sample, self.weibull, self.weibull.mean, offset, corrected)

    def quantile_bounds(self, failed_share: float, corrected: bool = True) -> Interval:
        """The 90 % bounds of the time by which `failed_share`, between 0 and 1, fails. Otherwise as `mean_bounds`."""
        k, life = quantile_offset(failed_share), self.weibull.quantile(failed_share)
        return _life_bounds(self.sample, self.weibull, life, lambda _: (k, 0.0, 0.0), corrected)

    def shape_bounds(self, corrected: bool = True) -> Interval:
        """The 90 % bounds of the shape, which has no unit. Otherwise as `mean_bounds`."""
        sample, failures = self.sample, self.sample.failures.sum()

        def profile(log_shape: float) -> tuple[float, float, float]:
            shape = math.exp(log_shape)
            scaled = shape * sample.log_time
            weights = sample.lamps * np.exp(scaled)
            z = scaled + math.log(failures / weights.sum())
            slope = failures + sample.failures @ scaled - failures * (weights @ scaled) / weights.sum()
            curvature = shape**2 * failures
            return _log_likelihood(sample, log_shape, z), curvature, abs(slope) * math.sqrt(curvature)

        low, high = _solve(profile, math.log(self.weibull.shape), _information(sample, self.weibull), corrected)
        return math.exp(low), math.exp(high)


def mean_offset(shape: float) -> float:
    """The k of an Offset for the mean life."""
    return shape * math.lgamma(1 + 1 / shape)


def quantile_offset(failed_share: float) -> float:
    """The k of an Offset for the time by which this share fails. It does not depend on the shape."""
    return math.log(-math.log1p(-failed_share))


def _life_bounds(sample: LogSample, fit: Weibull, life: float, offset: Offset, corrected: bool) -> Interval:
    from scipy.optimize import brentq

    failures = sample.failures.sum()
    directions = np.stack([np.ones_like(sample.log_time), sample.log_time])
    slopes_at_fit = np.array([0.0, failures])

    def terms(log_shape: float, log_life: float) -> tuple[Floats, Floats, Floats, Floats]:
        shape = math.exp(log_shape)
        scaled = shape * (sample.log_time - log_life)
        k, first, second = offset(shape)
        return scaled + k, scaled + first, scaled + second, _expected(sample, scaled + k)

    @cache
    def shape_score(log_shape: float, log_life: float) -> float:
        _, rate, _, expected = terms(log_shape, log_life)
        return float(failures + (sample.failures - expected) @ rate)

    def profile(log_life: float) -> tuple[float, float, float]:
        low = high = math.log(fit.shape)
        while low > _LOG_SHAPES[0] and shape_score(low, log_life) <= 0:
            low, high = low - 0.5, low
        while high < _LOG_SHAPES[1] and shape_score(high, log_life) > 0:
            low, high = high, high + 0.5
        if shape_score(low, log_life) * shape_score(high, log_life) > 0:
            return -math.inf, math.nan, math.nan
        log_shape = brentq(shape_score, low, high, args=(log_life,), xtol=1e-11)
        z, rate, bend, expected = terms(log_shape, log_life)
        surplus = expected - sample.failures
        curvature = float(expected @ rate**2 + surplus @ bend)
        moved = directions @ (math.exp(log_shape) * surplus) - slopes_at_fit
        along = directions @ (math.exp(log_shape) * (surplus + expected * rate))
        distance = abs(moved[0] * along[1] - moved[1] * along[0]) / math.sqrt(curvature) if curvature > 0 else math.nan
        return _log_likelihood(sample, log_shape, z), curvature, distance

    low, high = _solve(profile, math.log(life / sample.longest), _information(sample, fit), corrected)
    return sample.longest * math.exp(low), sample.longest * math.exp(high)


def _solve(profile: Profile, best: float, information: float, corrected: bool) -> Interval:
    """Step out from the estimate on each side until the bound is passed, then close in on it."""
    from scipy.optimize import brentq

    peak, curvature, _ = profile(best)
    standard_error = math.sqrt(curvature / information)

    @cache
    def past_bound(distance: float, side: int) -> float:
        height, _, q = profile(best + side * distance)
        r = math.sqrt(2 * min(max(peak - height, 1e-12), 1e6))
        if corrected and q > 0:
            r += math.log(q / math.sqrt(information) / r) / r
        return r - _Z

    def bound(side: int, farthest: float) -> float:
        near = far = min(standard_error / 8, farthest)
        while past_bound(far, side) < 0:
            if far >= farthest:
                return side * math.inf
            near, far = far, min(2 * far, farthest)
        return best + side * (brentq(past_bound, near, far, args=(side,), xtol=1e-10) if near < far else far)

    return bound(-1, _FARTHEST_LOG_BELOW), bound(1, math.log(WIDEST_RATIO))


def _expected(sample: LogSample, z: Floats) -> Floats:
    """The failures that the model expects of the lamps at each time, held short of overflow."""
    return sample.lamps * np.exp(np.minimum(z, 200.0))


def _log_likelihood(sample: LogSample, log_shape: float, z: Floats) -> float:
    return float(sample.failures.sum() * log_shape + sample.failures @ z - _expected(sample, z).sum())


def _information(sample: LogSample, fit: Weibull) -> float:
    """The determinant of the observed information in ln(shape) and the logarithm of any kind of life."""
    scaled = fit.shape * sample.log_time
    weights = sample.lamps * np.exp(scaled)
    variance = np.average((scaled - np.average(scaled, weights=weights)) ** 2, weights=weights)
    return float((fit.shape * sample.failures.sum()) ** 2 * (1 + variance))
