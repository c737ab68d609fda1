"""The points and lines of the survival chart and the probability plot."""

from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import Floats, Lifetimes
from lampcore.features.switching.model.bounds import quantile_bounds
from lampcore.features.switching.model.weibull import LogSample, Weibull, tally

#: The shares failed at which the fit and its bounds are drawn.
DRAWN_SHARES = (0.002, 0.01, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.87, 0.93, 0.97, 0.995)


@dataclass(frozen=True, eq=False)
class Steps:
    """At each distinct time: the lamps that failed, those last seen running, and the share working just after."""

    time: Floats
    failures: Floats
    running: Floats
    survival: Floats

    @property
    def plotted_share(self) -> Floats:
        """The share failed halfway up each step, which keeps the last failure on Weibull paper."""
        return 1 - (np.concatenate([[1.0], self.survival[:-1]]) + self.survival) / 2


@dataclass(frozen=True, eq=False)
class Band:
    """The fitted time by which each share fails, with its 90 % bounds."""

    failed_share: Floats
    time: Floats
    low: Floats
    high: Floats


def kaplan_meier(lifetimes: Lifetimes) -> Steps:
    """The share working, as the product of 1 - failures / lamps at risk over the times so far [Kaplan-Meier].

    It assumes no distribution. A lamp last seen running at a failure's time counts as having outlived it.
    """
    time, lamps, failures = tally(lifetimes)
    at_risk = np.cumsum(lamps[::-1])[::-1]
    return Steps(time, failures, lamps - failures, np.cumprod(1 - failures / at_risk, dtype=np.float64))


def fitted_band(lifetimes: Lifetimes, fit: Weibull) -> Band:
    """The fit's quantiles and their likelihood-ratio bounds."""
    sample = LogSample.of(lifetimes)
    low, high = np.array([quantile_bounds(sample, fit, share) for share in DRAWN_SHARES]).T
    return Band(np.array(DRAWN_SHARES), np.array([fit.quantile(share) for share in DRAWN_SHARES]), low, high)
