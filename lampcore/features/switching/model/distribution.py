"""What a batch's failures say of its mean, its early failures and its spread, in cycles or hours alike."""

import math
from dataclasses import dataclass, field, replace
from functools import lru_cache

import numpy as np

from lampcore.core.batches import Lifetimes
from lampcore.core.confidence import student_t
from lampcore.features.switching.model.bounds import ExactFit
from lampcore.features.switching.model.estimate import Estimate
from lampcore.features.switching.model.inspections import InspectedFit, fit_inspected
from lampcore.features.switching.model.rows import between_looks, rows_where, survived
from lampcore.features.switching.model.weibull import LogSample, Weibull, fit_weibull

Fit = ExactFit | InspectedFit

#: The end of a test is not foretold beyond this many times its length so far.
_FARTHEST = 20.0


@dataclass(frozen=True, eq=False)
class Distribution:
    """`lifetimes` holds the rows that were used: none for a batch given as a mean.

    `mean_so_far` counts each lamp as failing when it was last seen working, so the finished test cannot average less.
    """

    lifetimes: Lifetimes
    mean: Estimate
    mean_so_far: float
    fit: Fit | None = None
    shape: Estimate | None = None
    b10: Estimate | None = None
    median: Estimate | None = None
    dead_on_arrival: int = 0
    #: The rows that are running at zero: nothing is known of these lamps.
    unrecorded: Lifetimes = field(default_factory=Lifetimes.empty)

    @property
    def weibull(self) -> Weibull | None:
        """The fitted distribution, where the lamps allow one."""
        return self.fit.weibull if self.fit else None

    @property
    def inspected(self) -> bool:
        """Whether some failure is only known to lie between two looks."""
        return bool(between_looks(self.lifetimes).any())

    @property
    def lamps(self) -> int:
        """The lamps used; 0 where only the mean is known."""
        return int(self.lifetimes.count.sum())

    @property
    def all_lamps(self) -> int:
        """The lamps that a verdict counts: those used, and those dead on arrival."""
        return self.lamps + self.dead_on_arrival

    @property
    def failures(self) -> int:
        """The lamps that have failed."""
        return int(self.lifetimes.count[self.lifetimes.failed].sum())

    @property
    def running(self) -> int:
        """The lamps that have not."""
        return self.lamps - self.failures

    @property
    def longest(self) -> float:
        """The test's length so far; the mean where only that is known."""
        return float(self.lifetimes.time.max()) if self.lamps else self.mean_so_far

    @property
    def early_faults(self) -> bool:
        """Whether an unfinished test has seen failures thin out with age, so that wear has not shown yet."""
        return self.running > 0 and self.weibull is not None and self.weibull.shape < 1

    @property
    def failed_together(self) -> bool:
        """Whether there are failures, and all lie within 1 % of the longest time."""
        failed_at = self.lifetimes.time[self.lifetimes.failed]
        return len(failed_at) > 0 and not self.inspected and math.isclose(failed_at.min(), self.longest, rel_tol=0.01)

    @property
    def at_least(self) -> bool:
        """Whether only the lower bound of the mean is fit to be quoted."""
        return self.mean.value is None or (self.running > 0 and (self.weibull is None or self.early_faults))


def of_mean(mean: float) -> Distribution:
    """A finished test of which only the mean, in cycles or hours, is known."""
    return Distribution(Lifetimes.empty(), Estimate(mean), mean)


@lru_cache(maxsize=32)
def of_lamps(lifetimes: Lifetimes) -> Distribution:
    """The arithmetic mean once all have failed, and until then the mean of a Weibull fit or a lower bound.

    The plain mean of an unfinished test is too low, so the running lamps enter the fit as survivors [NIST, 8.4.1.3].
    A fit needs two failures, one of them before the longest time. Where failures lie between looks the mean is the
    fit's even in a finished test, and with no fit it is only known to lie between the averages of the two looks.
    The result is kept, since every change of a setting asks for it again.

    lifetimes: in cycles or hours, none negative and at least one above zero. Rows at zero are left out.
    """
    used = rows_where(lifetimes, lifetimes.time > 0)
    dead = int(lifetimes.count[(lifetimes.time == 0) & lifetimes.failed].sum())
    unrecorded = rows_where(lifetimes, (lifetimes.time == 0) & ~lifetimes.failed)
    so_far = float(np.average(survived(used), weights=used.count))
    at_least = Estimate(None, (so_far, math.inf))
    return _estimated(Distribution(used, at_least, so_far, dead_on_arrival=dead, unrecorded=unrecorded))


def remaining_time(test: Distribution) -> float | None:
    """The further cycles or hours within which, at even odds, every running lamp fails.

    It is the x at which the product of 1 - S(age + x) / S(age) over the running lamps is 1/2, with S the fitted share
    working. None without a fit that shows wear, or beyond 20 times the test's length.
    """
    from scipy.optimize import brentq

    fit, rows = test.weibull, test.lifetimes
    if fit is None or test.early_faults:
        return None
    age, count = rows.time[~rows.failed], rows.count[~rows.failed]

    def odds_of_the_end(further: float) -> float:
        failed = -np.expm1(fit.hazard(age) - fit.hazard(age + further))
        return float(np.prod(failed**count)) - 0.5

    farthest = _FARTHEST * test.longest
    if odds_of_the_end(farthest) > 0:
        return float(brentq(odds_of_the_end, 0, farthest, xtol=1e-9 * farthest))
    return None


def fitted(rows: Lifetimes) -> Fit | None:
    """The Weibull fit to rows whose times are all above zero, if they allow one."""
    if rows.count[rows.failed].sum() < 2:
        return None
    if between_looks(rows).any():
        return fit_inspected(rows)
    sample = LogSample.of(rows)
    weibull = fit_weibull(sample)
    return ExactFit(weibull, sample) if weibull else None


def _estimated(result: Distribution) -> Distribution:
    rows, fit = result.lifetimes, fitted(result.lifetimes)
    if not result.running and result.inspected:
        at_most = float(np.average(rows.time, weights=rows.count))
        result = replace(result, mean=Estimate(None, (result.mean_so_far, at_most)))
    elif not result.running:
        result = replace(result, mean=_arithmetic_mean(result))
    elif fit is None and result.failures > 1 and result.failed_together:
        result = replace(result, mean=replace(result.mean, value=result.longest))
    if fit is None:
        return result
    result = replace(result, fit=fit, shape=Estimate(fit.weibull.shape, fit.shape_bounds()))
    if result.running or result.inspected:
        result = replace(result, mean=_wary(result, Estimate(fit.weibull.mean, fit.mean_bounds()), result.mean_so_far))
    b10, median = (
        _wary(result, Estimate(fit.weibull.quantile(share), fit.quantile_bounds(share)), result.longest)
        for share in (0.1, 0.5)
    )
    return replace(result, b10=b10, median=median)


def _arithmetic_mean(result: Distribution) -> Estimate:
    """With Student's interval taken on the mean's logarithm, which keeps it above zero.

    bounds = mean * exp(±t * s / (mean * sqrt(N))), for N failed lamps with the standard deviation s.
    """
    rows, mean = result.lifetimes, result.mean_so_far
    if rows.time.min() == result.longest:
        return Estimate(result.longest)
    relative_error = math.sqrt(np.average((rows.time / mean - 1) ** 2, weights=rows.count) / (result.lamps - 1))
    factor = math.exp(student_t(result.lamps - 1) * relative_error)
    return Estimate(mean, (mean / factor, mean * factor))


def _wary(result: Distribution, estimate: Estimate, reached: float) -> Estimate:
    """Until wear has shown, a lower bound goes no further than what the lamps have `reached`.

    A shape below 1 promises that survivors grow ever safer, so a few early faults would otherwise prove a long life.
    """
    low, high = estimate.bounds
    return replace(estimate, interval=(min(low, reached), high)) if result.early_faults else estimate
