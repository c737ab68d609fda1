"""The distributions that decay rates are fitted with: share, quantile and L-moment estimator of each.

Every function broadcasts, so that a thousand simulated samples are refitted in one call. The estimators are those
of [Hosking], solved exactly rather than by his rational approximations.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from lampcore.core.batches import Floats

#: Nearer to zero than this, a GEV's shape is moved here: the formulas are 0/0 at the Gumbel limit itself.
_SMALLEST_SHAPE = 1e-8


@dataclass(frozen=True)
class Parameter:
    """A parameter's name and the values it may take. Those `per_hour` have the unit of the rate."""

    name: str
    per_hour: bool
    positive: bool = True


@dataclass(frozen=True)
class Family:
    """`cdf(rate, *parameters)`, `quantile(share, *parameters)` and `estimate(l1, l2, l3)`."""

    title: str
    parameters: tuple[Parameter, ...]
    cdf: Callable[..., Floats]
    quantile: Callable[..., Floats]
    estimate: Callable[[Floats, Floats, Floats], tuple[Floats, ...]]
    #: Whether it allows only rates above zero.
    positive: bool = False


def l_moments(ordered: Floats) -> tuple[Floats, Floats, Floats]:
    """The first three unbiased sample L-moments, in the unit of the values [Hosking].

    l1 = b0, l2 = 2 b1 - b0 and l3 = 6 b2 - 6 b1 + b0, where b_r is the mean of x_i C(i - 1, r) / C(n - 1, r).
    `ordered` is sorted along its last axis, which holds three or more. The mean is taken off first, to keep digits.
    """
    size = ordered.shape[-1]
    below = np.arange(size)
    mean = ordered.mean(axis=-1, keepdims=True)
    b1 = ((ordered - mean) * below / (size - 1)).mean(axis=-1, keepdims=True)
    b2 = ((ordered - mean) * below * (below - 1) / ((size - 1) * (size - 2))).mean(axis=-1, keepdims=True)
    return mean, 2 * b1, 6 * (b2 - b1)


def _special() -> Any:
    from scipy import special

    return special


def _solve_rising(function: Callable[[Floats], Floats], target: Floats, low: float, high: float) -> Floats:
    """Bisection on whole arrays. A target out of reach gives the nearer end."""
    left, width = np.full_like(target, low), high - low
    for _ in range(56):
        width /= 2
        left = np.where(function(left + width) < target, left + width, left)
    return left


def _off_zero(shape: Floats) -> Floats:
    return np.where(np.abs(shape) < _SMALLEST_SHAPE, _SMALLEST_SHAPE, shape)


def _gev_cdf(rate: Floats, location: Floats, scale: Floats, shape: Floats) -> Floats:
    """F = exp(-(1 + shape (x - location) / scale)^(-1 / shape)), as we read [Ikuzwe, eq. 2.5]."""
    shape = _off_zero(shape)
    with np.errstate(divide="ignore", over="ignore"):
        return np.exp(-np.exp(-np.log1p(np.maximum(shape * (rate - location) / scale, -1.0)) / shape))


def _gev_quantile(share: Floats, location: Floats, scale: Floats, shape: Floats) -> Floats:
    shape = _off_zero(shape)
    return location + scale * np.expm1(-shape * np.log(-np.log(share))) / shape


def _gev_l_skewness(shape: Floats) -> Floats:
    shape = _off_zero(shape)
    return 2 * np.expm1(shape * math.log(3)) / np.expm1(shape * math.log(2)) - 3


def _gev_estimate(l1: Floats, l2: Floats, l3: Floats) -> tuple[Floats, ...]:
    """Solves l3 / l2 = 2 (3^shape - 1) / (2^shape - 1) - 3; scale and location follow from l2 and l1."""
    # At a shape of 1 and above the distribution has no mean, and so no L-moments.
    shape = _off_zero(_solve_rising(_gev_l_skewness, l3 / l2, -10.0, 0.999))
    gamma = _special().gamma(1 - shape)
    scale = l2 * shape / (np.expm1(shape * math.log(2)) * gamma)
    return l1 - scale * (gamma - 1) / shape, scale, shape


def _lognormal_cdf(rate: Floats, median: Floats, sigma: Floats) -> Floats:
    with np.errstate(divide="ignore"):
        return _special().ndtr(np.log(np.maximum(rate, 0) / median) / sigma)


def _lognormal_quantile(share: Floats, median: Floats, sigma: Floats) -> Floats:
    return median * np.exp(sigma * _special().ndtri(share))


def _lognormal_estimate(l1: Floats, l2: Floats, _l3: Floats) -> tuple[Floats, ...]:
    """From l2 / l1 = erf(sigma / 2) and l1 = median exp(sigma^2 / 2)."""
    sigma = 2 * _special().erfinv(l2 / l1)
    return l1 * np.exp(-(sigma**2) / 2), sigma


def _weibull_cdf(rate: Floats, scale: Floats, shape: Floats) -> Floats:
    with np.errstate(over="ignore"):
        return -np.expm1(-((np.maximum(rate, 0) / scale) ** shape))


def _weibull_quantile(share: Floats, scale: Floats, shape: Floats) -> Floats:
    return scale * (-np.log1p(-share)) ** (1 / shape)


def _weibull_estimate(l1: Floats, l2: Floats, _l3: Floats) -> tuple[Floats, ...]:
    """From l2 / l1 = 1 - 2^(-1 / shape) and l1 = scale Gamma(1 + 1 / shape)."""
    shape = -math.log(2) / np.log1p(-l2 / l1)
    return l1 / _special().gamma(1 + 1 / shape), shape


def _gamma_cdf(rate: Floats, scale: Floats, shape: Floats) -> Floats:
    return _special().gammainc(shape, np.maximum(rate, 0) / scale)


def _gamma_quantile(share: Floats, scale: Floats, shape: Floats) -> Floats:
    return scale * _special().gammaincinv(shape, share)


def _gamma_estimate(l1: Floats, l2: Floats, _l3: Floats) -> tuple[Floats, ...]:
    """From l1 / l2 = sqrt(pi) Gamma(shape + 1) / Gamma(shape + 1/2) and l1 = scale shape."""

    def mean_over_l2(log_shape: Floats) -> Floats:
        return math.sqrt(math.pi) * _special().poch(np.exp(log_shape) + 0.5, 0.5)

    shape = np.exp(_solve_rising(mean_over_l2, l1 / l2, -7.0, 35.0))
    return l1 / shape, shape


def _normal_cdf(rate: Floats, mean: Floats, deviation: Floats) -> Floats:
    return _special().ndtr((rate - mean) / deviation)


def _normal_quantile(share: Floats, mean: Floats, deviation: Floats) -> Floats:
    return mean + deviation * _special().ndtri(share)


def _normal_estimate(l1: Floats, l2: Floats, _l3: Floats) -> tuple[Floats, ...]:
    """From l2 = deviation / sqrt(pi)."""
    return l1, math.sqrt(math.pi) * l2


_SCALE, _SHAPE = Parameter("scale", per_hour=True), Parameter("shape", per_hour=False)

#: The GEV's shape is negative where the rates are bounded above: minus the `c` of `scipy.stats.genextreme`.
DISTRIBUTIONS: dict[str, Family] = {
    "gev": Family(
        "extreme-value",
        (Parameter("location", per_hour=True, positive=False), _SCALE, Parameter("shape", False, positive=False)),
        _gev_cdf,
        _gev_quantile,
        _gev_estimate,
    ),
    "lognormal": Family(
        "lognormal",
        (Parameter("median", per_hour=True), Parameter("sigma", per_hour=False)),
        _lognormal_cdf,
        _lognormal_quantile,
        _lognormal_estimate,
        positive=True,
    ),
    "weibull": Family("Weibull", (_SCALE, _SHAPE), _weibull_cdf, _weibull_quantile, _weibull_estimate, positive=True),
    "gamma": Family("gamma", (_SCALE, _SHAPE), _gamma_cdf, _gamma_quantile, _gamma_estimate, positive=True),
    "normal": Family(
        "normal",
        (Parameter("mean", per_hour=True, positive=False), Parameter("deviation", per_hour=True)),
        _normal_cdf,
        _normal_quantile,
        _normal_estimate,
    ),
}
