"""What a claim is held against: a figure of all the lamps, in which one dead on arrival is a life of zero."""

import math
from dataclasses import dataclass, replace

import numpy as np

from lampcore.core.batches import Floats
from lampcore.features.switching.model.distribution import Distribution
from lampcore.features.switching.model.estimate import Estimate
from lampcore.features.switching.model.rows import survived


@dataclass(frozen=True)
class Evidence:
    """A mean or a B life. `at_least` says that only its lower bound is fit to be quoted.

    `reached` is the figure if every lamp failed when it was last seen working: these lamps cannot give less.
    `credit` is the most that a fit's lower bound counts for.
    """

    estimate: Estimate
    at_least: bool
    reached: float
    credit: float = 0.0


def mean_evidence(test: Distribution, mean: Estimate, per_unit: float = 1.0) -> Evidence:
    """The mean of all lamps, which is that of the lamps that lit times their share.

    In a finished test it lies between the averages of the last sightings and of the findings, whatever a fit says.

    mean: the test's mean, in the unit of the claim.
    per_unit: what one of the test's cycles or hours is in that unit.
    """
    share = lit_share(test)
    if share < 1:
        low, high = mean.bounds
        value = None if mean.value is None else share * mean.value
        mean = Estimate(value, mean.interval and (share * low, share * high))
    reached = share * per_unit * test.mean_so_far
    if test.running:
        return Evidence(mean, test.at_least, reached, 0.0 if test.dead_on_arrival else per_unit * _credit(test))
    if test.inspected and mean.value is not None:
        most = share * per_unit * float(np.average(test.lifetimes.time, weights=test.lifetimes.count))
        if not reached <= mean.value <= most:
            value = min(max(mean.value, reached), most)
            mean = replace(mean, value=value, interval=(min(mean.bounds[0], value), max(mean.bounds[1], value)))
    return Evidence(mean, test.at_least, reached)


def share_evidence(test: Distribution, allowed: int, per_unit: float) -> Evidence:
    """The time up to which no more than `allowed` lamps had failed, by counting them: no distribution is assumed.

    allowed: fewer than the test has lamps, with those dead on arrival.
    """
    rows = test.lifetimes
    counts = np.append(rows.count, test.dead_on_arrival)

    def next_failure(times: Floats) -> float:
        times = np.append(times, 0)
        order = np.argsort(times)
        return per_unit * float(times[order][np.searchsorted(np.cumsum(counts[order]), allowed, side="right")])

    low, high = next_failure(survived(rows)), next_failure(np.where(rows.failed, rows.time, math.inf))
    estimate = Estimate(low) if low == high else Estimate(None, (low, high))
    return Evidence(estimate, estimate.value is None, low)


def lit_share(test: Distribution) -> float:
    """The share of the lamps that were not dead on arrival."""
    return test.lamps / test.all_lamps if test.dead_on_arrival else 1.0


def _credit(test: Distribution) -> float:
    """The lamps' average had all but the first to fail still been running.

    That test would have no fit and be judged by this average, and further deaths must not prove more than it.
    """
    rows = test.lifetimes
    if not test.failures:
        return test.mean_so_far
    total = np.where(rows.failed, test.longest, rows.time) @ rows.count
    return float(total - test.longest + survived(rows)[rows.failed].min()) / test.lamps
