"""The points and lines of the survival chart and the probability plot."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lampcore.core.batches import Floats, Lifetimes
from lampcore.features.switching.model.distribution import Fit
from lampcore.features.switching.model.rows import between_looks, survived
from lampcore.features.switching.model.weibull import tally

#: The shares failed at which the fit and its bounds are drawn.
DRAWN_SHARES = (0.002, 0.01, 0.03, 0.06, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.87, 0.93, 0.97, 0.995)
_MOST_TURNS = 5000


@dataclass(frozen=True, eq=False)
class Steps:
    """At each distinct time: the lamps that failed, those last seen running, and the share working just after.

    `inspected` says that failures were found at these times, and came at some moment before.
    """

    time: Floats
    failures: Floats
    running: Floats
    survival: Floats
    inspected: bool = False

    @property
    def method(self) -> str:
        """Whose estimate of the share working this is."""
        return "Turnbull" if self.inspected else "Kaplan-Meier"

    @property
    def plotted_share(self) -> Floats:
        """The share failed at a look; else halfway up the step, which keeps the last failure on Weibull paper."""
        halfway = 1 - (np.concatenate([[1.0], self.survival[:-1]]) + self.survival) / 2
        return np.where(self.survival > 0, 1 - self.survival, halfway) if self.inspected else halfway


@dataclass(frozen=True, eq=False)
class Band:
    """The fitted time by which each share fails, with its 90 % bounds."""

    failed_share: Floats
    time: Floats
    low: Floats
    high: Floats


def measured_steps(lifetimes: Lifetimes) -> Steps:
    """The share working, by the estimate that suits the rows."""
    return turnbull(lifetimes) if between_looks(lifetimes).any() else kaplan_meier(lifetimes)


def kaplan_meier(lifetimes: Lifetimes) -> Steps:
    """The share working, as the product of 1 - failures / lamps at risk over the times so far [Kaplan-Meier].

    It assumes no distribution. A lamp last seen running at a failure's time counts as having outlived it.
    """
    time, lamps, failures = tally(lifetimes)
    at_risk = np.cumsum(lamps[::-1])[::-1]
    return Steps(time, failures, lamps - failures, np.cumprod(1 - failures / at_risk, dtype=np.float64))


def turnbull(lifetimes: Lifetimes) -> Steps:
    """The most likely share working where failures lie between looks, with no distribution assumed [Turnbull].

    Each row's lamps are shared among the spans in which they can have failed, in proportion to the share that each span
    holds so far, until the shares stay the same. Only spans from a last sighting to the next finding can hold any.
    """
    time, lamps, failures = tally(lifetimes)
    lower = survived(lifetimes)
    first = np.where(lifetimes.failed & (lower == lifetimes.time), lower, np.nextafter(lower, np.inf))
    last = np.where(lifetimes.failed, lifetimes.time, np.inf)
    ends = np.unique(last)
    ends = ends[np.unique(np.searchsorted(ends, first))]
    start, stop = np.searchsorted(ends, first), np.searchsorted(ends, last, side="right")
    weight = lifetimes.count / lifetimes.count.sum()
    share = np.full(len(ends), 1 / len(ends))
    for _ in range(_MOST_TURNS):
        so_far = np.append(0, np.cumsum(share))
        pull = weight / (so_far[stop] - so_far[start])
        gain = np.cumsum(np.bincount(start, pull, len(ends) + 1) - np.bincount(stop, pull, len(ends) + 1))[:-1]
        share, before = share * gain, share
        if np.abs(share - before).max() < 1e-9:
            break
    later = np.append(np.cumsum(share[::-1])[::-1], 0)
    return Steps(time, failures, lamps - failures, later[np.searchsorted(ends, time, side="right")], inspected=True)


@lru_cache(maxsize=8)
def fitted_band(fit: Fit) -> Band:
    """The fit's quantiles and their likelihood-ratio bounds. They are kept, since no setting changes them."""
    low, high = np.array([fit.quantile_bounds(share) for share in DRAWN_SHARES]).T
    return Band(np.array(DRAWN_SHARES), np.array([fit.weibull.quantile(share) for share in DRAWN_SHARES]), low, high)
