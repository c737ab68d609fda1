"""The numbers behind the pictures of a distribution."""

from typing import NamedTuple

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.features.maintenance.model.rate_distribution import RateDistribution
from lampcore.features.maintenance.model.survival import Ageing

_MOST_BINS = 40
_LONGEST_DRAWN_H = 200_000.0


class Histogram(NamedTuple):
    """Lamps counted between `edges_per_h`, and as many as the distribution expects there."""

    edges_per_h: Floats
    counted: Integers
    expected: Floats


def histogram(rates_per_h: Floats, distribution: RateDistribution) -> Histogram:
    """Bins by Rice's rule, with an empty one at each end to show the tails."""
    bins = min(int(np.ceil(2 * len(rates_per_h) ** (1 / 3))), _MOST_BINS)
    counted, edges = np.histogram(rates_per_h, bins)
    width = edges[1] - edges[0]
    edges = np.concatenate([[edges[0] - width], edges, [edges[-1] + width]])
    return Histogram(edges, np.pad(counted, 1), len(rates_per_h) * np.diff(distribution.cdf(edges)))


def expected_rates(rates_per_h: Floats, distribution: RateDistribution) -> Floats:
    """For a Q-Q plot: the quantile at (i - 0.5) / n for the lamp that is i-th slowest, in the lamps' own order."""
    place = np.argsort(np.argsort(rates_per_h, kind="stable"))
    return distribution.quantile((place + 0.5) / len(rates_per_h))


def survival_curve(ageing: Ageing) -> tuple[Floats, Floats]:
    """Ages in hours and the share working, until few are left."""
    median_h = ageing.life_h(0.5)
    end_h = min(1.1 * (ageing.life_h(0.98) or np.inf), 3 * median_h) if median_h else _LONGEST_DRAWN_H
    ages_h = np.linspace(0, end_h, 121)
    return ages_h, ageing.surviving(ages_h)
