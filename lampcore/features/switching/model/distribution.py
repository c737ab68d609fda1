"""What a batch's failures say of its mean, its early failures and its spread, in cycles or hours alike."""

import math
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Flags, Lifetimes
from lampcore.core.errors import InputError
from lampcore.features.switching.model.bounds import mean_bounds, quantile_bounds, shape_bounds
from lampcore.features.switching.model.estimate import LARGEST, SMALLEST, Estimate, require_usable, student_t
from lampcore.features.switching.model.weibull import LogSample, Weibull, fit_weibull

#: The patent tests ten lamps, and extrapolates after four or five failures.
DEFAULT_LAMPS = 10
FEWEST_FAILURES = 4
#: Above this shape nearly all lamps fail within a fifth of the mean, which wear alone seldom does.
_SUSPECT_SHAPE = 25.0
#: A mean beyond this many times the test's length is a far extrapolation.
_FAR = 2.0


@dataclass(frozen=True, eq=False)
class Distribution:
    """`lifetimes` holds the rows that were used: none for a batch given as a mean.

    `mean_so_far` counts each running lamp as failing now, so the finished test cannot average less.
    """

    lifetimes: Lifetimes
    mean: Estimate
    mean_so_far: float
    weibull: Weibull | None = None
    shape: Estimate | None = None
    b10: Estimate | None = None
    median: Estimate | None = None
    dead_on_arrival: int = 0
    warnings: tuple[str, ...] = ()

    @property
    def lamps(self) -> int:
        """The lamps used; 0 where only the mean is known."""
        return int(self.lifetimes.count.sum())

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
    def at_least(self) -> bool:
        """Whether only the lower bound of the mean is fit to be quoted."""
        return self.mean.value is None or (self.running > 0 and (self.weibull is None or self.early_faults))


def of_mean(mean: float, unit: str) -> Distribution:
    """A finished test of which only the mean is known."""
    require_usable(f"The mean {unit}", mean)
    return Distribution(Lifetimes.empty(), Estimate(mean), mean)


def of_lamps(lifetimes: Lifetimes, unit: str) -> Distribution:
    """The arithmetic mean once all have failed, and until then the mean of a Weibull fit or a lower bound."""
    _check(lifetimes, unit)
    used = _rows(lifetimes, lifetimes.time > 0)
    if not len(used):
        raise InputError(
            f"Every lamp is at 0 {unit} ({_names(lifetimes)}), so there is no life to estimate. "
            f"Enter the {unit} that each lamp reached."
        )
    dead = _rows(lifetimes, (lifetimes.time == 0) & lifetimes.failed)
    so_far = float(np.average(used.time, weights=used.count))
    result = Distribution(used, Estimate(None, (so_far, math.inf)), so_far, dead_on_arrival=int(dead.count.sum()))
    result = _estimated(result)
    unstarted = _rows(lifetimes, (lifetimes.time == 0) & ~lifetimes.failed)
    return replace(result, warnings=(*_left_out(result, dead, unstarted, unit), *_doubts(result, unit)))


def _estimated(result: Distribution) -> Distribution:
    sample = LogSample.of(result.lifetimes)
    fit = fit_weibull(sample) if result.failures > 1 else None
    if not result.running:
        result = replace(result, mean=_arithmetic_mean(result))
    elif fit is None and result.failures > 1 and _failed_together(result):
        result = replace(result, mean=replace(result.mean, value=result.longest))
    if fit is None:
        return result
    result = replace(result, weibull=fit, shape=Estimate(fit.shape, shape_bounds(sample, fit)))
    b10, median = (
        _wary(result, Estimate(fit.quantile(share), quantile_bounds(sample, fit, share)), result.longest)
        for share in (0.1, 0.5)
    )
    if result.running:
        result = replace(result, mean=_wary(result, Estimate(fit.mean, mean_bounds(sample, fit)), result.mean_so_far))
    return replace(result, b10=b10, median=median)


def _arithmetic_mean(result: Distribution) -> Estimate:
    """With Student's interval taken on the mean's logarithm, which keeps it above zero."""
    rows, mean = result.lifetimes, result.mean_so_far
    if rows.time.min() == result.longest:
        return Estimate(result.longest)
    relative_error = math.sqrt(np.average((rows.time / mean - 1) ** 2, weights=rows.count) / (result.lamps - 1))
    factor = math.exp(student_t(result.lamps - 1) * relative_error)
    return Estimate(mean, (mean / factor, mean * factor))


def _wary(result: Distribution, estimate: Estimate, survived: float) -> Estimate:
    """Until wear has shown, a lower bound goes no further than what the lamps have `survived`.

    A shape below 1 promises that survivors grow ever safer, so a few early faults would otherwise prove a long life.
    """
    low, high = estimate.bounds
    return replace(estimate, interval=(min(low, survived), high)) if result.early_faults else estimate


def _failed_together(result: Distribution) -> bool:
    rows = result.lifetimes
    return math.isclose(rows.time[rows.failed].min(), result.longest, rel_tol=0.01)


def _check(lifetimes: Lifetimes, unit: str) -> None:
    time = lifetimes.time
    for bad, fault in (
        (time < 0, f"Negative {unit}"),
        (~((time == 0) | ((time >= SMALLEST) & (time <= LARGEST))), f"No usable number of {unit}"),
        ((lifetimes.count < 1) | (lifetimes.count > 10**9), "No usable count of lamps"),
    ):
        if bad.any():
            raise InputError(f"{fault} for {_names(_rows(lifetimes, bad))}. Correct the entry, or remove the row.")


def _left_out(result: Distribution, dead: Lifetimes, unstarted: Lifetimes, unit: str) -> list[str]:
    warnings = []
    if len(dead):
        warnings.append(
            f"Dead on arrival (failed at 0 {unit}): {_names(dead)}. "
            f"That is {result.dead_on_arrival:,} of {result.lamps + result.dead_on_arrival:,} lamps, left out of the "
            f"fit, the mean and the verdicts; counted in, the mean would be "
            f"{formatting.percent(result.dead_on_arrival / (result.lamps + result.dead_on_arrival))} lower."
        )
    if len(unstarted):
        warnings.append(f"Not started (running at 0 {unit}), and left out: {_names(unstarted)}.")
    return warnings


def _doubts(result: Distribution, unit: str) -> list[str]:
    warnings = [_no_fit(result, unit)] if result.weibull is None else _fit_doubts(result, result.weibull)
    if result.lamps < DEFAULT_LAMPS:
        warnings.append(
            f"The result rests on {formatting.count(result.lamps, 'lamp')}; the method uses {DEFAULT_LAMPS}."
        )
    rows = result.lifetimes
    if len(rows) > 2 and (early := rows.failed & (rows.time < np.median(rows.time) / 100)).any():
        warnings.append(
            f"Over a hundred times shorter than most: {_names(_rows(rows, early))}. Check for a typing error, such as "
            "a thousands separator that was read as a decimal mark."
        )
    return warnings


def _no_fit(result: Distribution, unit: str) -> str:
    bound = f"The {unit} survived so far are given as a lower bound."
    if not result.failures:
        return f"No lamp has failed, so there is no Weibull fit. {bound}"
    if result.lamps == 1:
        return "One failure allows no Weibull fit and no interval."
    if result.failures == 1 and result.lifetimes.time[result.lifetimes.failed][0] == result.longest:
        return f"The one failure is also the longest time, so the likelihood has no maximum: no Weibull fit. {bound}"
    if result.failures == 1:
        return f"The result rests on one failure, too few for a Weibull fit. {bound}"
    if not _failed_together(result):
        return f"The failures are too early and too scattered for a Weibull fit. {bound}"
    return (
        f"All failures came at the same number of {unit} and no lamp has run longer, so there is no Weibull fit. "
        + ("That number is given as the mean, which the running lamps may yet raise. " if result.running else "")
        + "Check whether they share a cause, or were only found at the same inspection."
    )


def _fit_doubts(result: Distribution, fit: Weibull) -> list[str]:
    if not result.running:
        return []
    warnings = []
    if result.failures < FEWEST_FAILURES:
        warnings.append(f"The fit rests on {result.failures} failures; the method extrapolates after four or five.")
    if result.early_faults:
        warnings.append(
            f"The Weibull shape is {fit.shape:.2f}, below 1: the failures so far look like early faults, not wear. "
            "The fitted mean is then likely to be far too long, so rely on the lower bound."
        )
    elif fit.mean > _FAR * result.longest:
        warnings.append(
            f"The fitted mean is {fit.mean / result.longest:,.1f} times the test's length so far. "
            "It holds only if the remaining lamps fail in the same way as the first."
        )
    if fit.shape > _SUSPECT_SHAPE:
        warnings.append(
            f"The failures are unusually close together (shape {fit.shape:,.0f}). If they share a cause, or were only "
            "found at the same inspection, the bounds are too narrow."
        )
    return warnings


def _rows(lifetimes: Lifetimes, keep: Flags) -> Lifetimes:
    lamps = tuple(compress(lifetimes.lamps, keep))
    return Lifetimes(lamps, lifetimes.time[keep], lifetimes.failed[keep], lifetimes.count[keep])


def _names(rows: Lifetimes) -> str:
    names = [f'"{name}"' for name in rows.lamps if name]
    return (
        f"lamp{'s' * (len(names) > 1)} {formatting.listing(names, most=20)}"
        if names
        else formatting.count(len(rows), "row")
    )
