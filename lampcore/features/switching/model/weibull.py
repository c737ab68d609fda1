"""The two-parameter Weibull distribution, fitted by maximum likelihood to lamps of which some may still run.

The share still working at `t` is exp(-(t / scale) ** shape), in cycles or hours alike.
Source: [NIST, 8.4.1.3].
"""

import math
from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import Floats, Lifetimes

#: Past this shape the failures differ by a rounding error, and the likelihood has no maximum worth the name.
STEEPEST_SHAPE = 1e4
#: A mean beyond e ** 500 times the test's length cannot be computed with.
LARGEST_LOG_MEAN = 500.0


@dataclass(frozen=True)
class Weibull:
    """`scale` is the time by which 63.2 % have failed. A `shape` above 1 is wear, and below 1 early faults."""

    shape: float
    scale: float

    @property
    def mean(self) -> float:
        """The mean life, scale * Γ(1 + 1 / shape), in the unit of the scale."""
        return math.exp(math.log(self.scale) + math.lgamma(1 + 1 / self.shape))

    def quantile(self, failed_share: float) -> float:
        """The time by which a share has failed: scale * (-ln(1 - failed_share)) ** (1 / shape).

        failed_share: between 0 and 1. 0.1 gives B10, and 0.5 the median.
        """
        return float(self.scale * (-math.log1p(-failed_share)) ** (1 / self.shape))

    def hazard(self, time: Floats) -> Floats:
        """The cumulative hazard, (time / scale) ** shape, which is minus the logarithm of the share still working."""
        with np.errstate(over="ignore"):
            return (time / self.scale) ** self.shape

    def survival(self, time: Floats) -> Floats:
        """The share still working."""
        return np.exp(-self.hazard(time))


@dataclass(frozen=True, eq=False)
class LogSample:
    """Each distinct time as ln(time / longest), so that no unit overflows, with its lamps and its failures."""

    log_time: Floats
    lamps: Floats
    failures: Floats
    longest: float

    @classmethod
    def of(cls, lifetimes: Lifetimes) -> "LogSample":
        """From rows whose times are all above zero."""
        time, lamps, failures = tally(lifetimes)
        return cls(np.log(time / time[-1]), lamps, failures, float(time[-1]))


def tally(lifetimes: Lifetimes) -> tuple[Floats, Floats, Floats]:
    """The distinct times in rising order, the lamps at each, and how many of those failed."""
    time, at = np.unique(lifetimes.time, return_inverse=True)
    lamps = np.bincount(at, lifetimes.count).astype(float)
    return time, lamps, np.bincount(at, lifetimes.count * lifetimes.failed).astype(float)


def fit_weibull(sample: LogSample) -> Weibull | None:
    """The maximum-likelihood fit, or None if there is no failure before the longest time, and so no maximum.

    With r failures, the shape b solves 1 / b + sum(ln t, failures) / r = sum(t ** b * ln t) / sum(t ** b), and
    scale = (sum(t ** b) / r) ** (1 / b). Unmarked sums run over all lamps, failed or running [NIST, 8.4.1.3].
    Valid for failures at known times, and lamps whose test ended for reasons unrelated to their state.
    """
    from scipy.optimize import brentq

    failures = sample.failures.sum()
    if not failures:
        return None
    mean_failed = sample.failures @ sample.log_time / failures

    def slope(log_shape: float) -> float:
        shape = math.exp(log_shape)
        weights = sample.lamps * np.exp(shape * sample.log_time)
        return float(1 / shape + mean_failed - weights @ sample.log_time / weights.sum())

    if slope(math.log(STEEPEST_SHAPE)) >= 0:
        return None
    shape = math.exp(brentq(slope, math.log(1e-4), math.log(STEEPEST_SHAPE), xtol=1e-13))
    log_scale = math.log(sample.lamps @ np.exp(shape * sample.log_time) / failures) / shape
    if log_scale + math.lgamma(1 + 1 / shape) > LARGEST_LOG_MEAN:
        return None
    return Weibull(shape, sample.longest * math.exp(log_scale))
