"""Rank the distributions on a set of rates by three goodness-of-fit tests with simulated p-values.

The parameters come from the rates that are tested, so textbook p-values are too kind. Each simulated sample is drawn
from the fitted distribution and fitted again (a parametric bootstrap).
"""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lampcore.core.batches import Floats
from lampcore.core.errors import InputError
from lampcore.features.maintenance.model.distributions import DISTRIBUTIONS, l_moments
from lampcore.features.maintenance.model.rate_distribution import RateDistribution, fit_distribution

TESTS = {"ks": "Kolmogorov-Smirnov", "ad": "Anderson-Darling", "chi2": "Chi-squared"}
SIGNIFICANCE = 0.05
SIMULATIONS = 999
#: The null distributions of sqrt(n) D, A squared and chi-squared hardly change beyond this many lamps.
_LARGEST_SIMULATED = 250
#: A rate outside a GEV's range would make Anderson-Darling infinite.
_SMALLEST_SHARE = 1e-12


@dataclass(frozen=True)
class Goodness:
    """A fitted distribution with each of the TESTS' statistic and p-value."""

    distribution: RateDistribution
    statistics: dict[str, float]
    p_values: dict[str, float]

    @property
    def rejected_by(self) -> list[str]:
        """The tests that reject it at the 5 % level."""
        return [TESTS[test] for test, p_value in self.p_values.items() if p_value <= SIGNIFICANCE]


@dataclass(frozen=True)
class Ranking:
    """The fits, best first, and why each of the other families could not be fitted."""

    fits: tuple[Goodness, ...]
    unfitted: dict[str, str]


def rank_distributions(rates_per_h: Floats) -> Ranking:
    """Order by the sum of the places in the three tests' p-values; Anderson-Darling's statistic breaks ties."""
    fits, unfitted = [], {}
    for name in DISTRIBUTIONS:
        try:
            fits.append(goodness_of_fit(rates_per_h, name))
        except InputError as refusal:
            unfitted[name] = str(refusal)
    if not fits:
        raise InputError(unfitted["gev"])

    def places(fit: Goodness) -> tuple[int, float]:
        return sum(other.p_values[test] > fit.p_values[test] for other in fits for test in TESTS), fit.statistics["ad"]

    return Ranking(tuple(sorted(fits, key=places)), unfitted)


def goodness_of_fit(rates_per_h: Floats, name: str, simulations: int = SIMULATIONS) -> Goodness:
    """Fit the family of this `name` and test it: p = (1 + samples that fit no better) / (1 + `simulations`).

    The random numbers are fixed, so the same rates give the same p-values.
    """
    return _tested(np.asarray(rates_per_h, np.float64).tobytes(), name, simulations)


@lru_cache(maxsize=20)
def _tested(rates: bytes, name: str, simulations: int) -> Goodness:
    """Kept, since every change to a plan's other settings asks again."""
    rates_per_h = np.frombuffer(rates)
    distribution, family = fit_distribution(rates_per_h, name), DISTRIBUTIONS[name]
    size = min(len(rates_per_h), _LARGEST_SIMULATED)
    classes = chi_squared_classes(size)
    observed = statistics(distribution.cdf(np.sort(rates_per_h)), classes)

    shares = np.sort(np.random.default_rng(0).uniform(_SMALLEST_SHARE, 1, (simulations, size)))
    samples = distribution.quantile(shares)
    # A wildly skewed fit draws samples that cannot be refitted. They count as fitting no better than the rates.
    with np.errstate(all="ignore"):
        simulated = statistics(family.cdf(samples, *family.estimate(*l_moments(samples))), classes)
    simulated["ks"] *= math.sqrt(size / len(rates_per_h))
    as_bad = {test: int(np.sum(~(simulated[test] < observed[test] * (1 - 1e-9)))) for test in TESTS}
    p_values = {test: (1 + as_bad[test]) / (1 + simulations) for test in TESTS}
    return Goodness(distribution, {test: float(observed[test]) for test in TESTS}, p_values)


def chi_squared_classes(lamps: int) -> int:
    """Equally likely classes: 2 n^0.4 of them, but five lamps to a class where that leaves four classes."""
    return max(4, min(lamps // 5, math.ceil(2 * lamps**0.4)))


def statistics(shares: Floats, classes: int) -> dict[str, Floats]:
    """The TESTS' statistics from `shares`, the fitted cumulative share F_i of each rate, sorted along the last axis.

    D = max(i / n - F_i, F_i - (i - 1) / n). A^2 = -n - mean((2 i - 1) (ln F_i + ln(1 - F_(n + 1 - i)))).
    Chi-squared = sum((counted - expected)^2 / expected), over this many equally likely `classes`.
    """
    size = shares.shape[-1]
    shares = np.clip(shares, _SMALLEST_SHARE, 1 - _SMALLEST_SHARE)
    place = np.arange(1, size + 1)
    tails = np.log(shares) + np.log1p(-shares[..., ::-1])
    counts = np.stack([(np.floor(shares * classes) == index).sum(axis=-1) for index in range(classes)], axis=-1)
    return {
        "ks": np.maximum(place / size - shares, shares - (place - 1) / size).max(axis=-1),
        "ad": -size - ((2 * place - 1) * tails).mean(axis=-1),
        "chi2": ((counts - size / classes) ** 2).sum(axis=-1) * classes / size,
    }
