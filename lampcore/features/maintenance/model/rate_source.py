"""The distribution that a plan rests on, with what is known against it."""

from dataclasses import dataclass, replace

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, RefusedBatch
from lampcore.core.errors import InputError
from lampcore.features.maintenance.model.goodness import goodness_of_fit, rank_distributions
from lampcore.features.maintenance.model.rate_distribution import RateDistribution, fit_distribution
from lampcore.features.maintenance.model.rates import LampRates, lamp_rates

#: Asks for whichever family ranks first.
BEST = "best"
#: Below these, the third parameter and then even the spread are mostly chance (docs/validation/maintenance.md).
ENOUGH_FOR_THREE_PARAMETERS = 25
ENOUGH_FOR_TWO_PARAMETERS = 10


@dataclass(frozen=True, eq=False)
class RateSource:
    """A distribution and the test it came from. Typed parameters have no `rates`."""

    distribution: RateDistribution
    rates: LampRates | None = None
    lamps_tested: int | None = None
    test_h: float | None = None
    warnings: tuple[str, ...] = ()


def from_parameters(
    distribution: RateDistribution, lamps_tested: int | None = None, test_h: float | None = None
) -> RateSource:
    """A distribution fitted elsewhere, with the size of its test where that is known."""
    return RateSource(distribution, None, lamps_tested, test_h, tuple(_too_few(distribution, lamps_tested)))


def from_rates(rates: LampRates, family: str = "gev") -> RateSource:
    """Fit the family (or BEST) to measured rates, and warn where it does not describe them."""
    if family == BEST:
        family = rank_distributions(rates.rate_per_h).fits[0].distribution.family
    distribution = fit_distribution(rates.rate_per_h, family)
    warnings = [*rates.warnings, *_too_few(distribution, len(rates)), *_misfit(distribution, rates)]
    return RateSource(distribution, rates, len(rates), rates.test_h, tuple(warnings))


def from_file_batch(batch: DecayBatch | RefusedBatch, reader_warnings: tuple[str, ...], family: str) -> RateSource:
    """Fit one batch of a file of readings."""
    if isinstance(batch, RefusedBatch):
        raise InputError(batch.reason)
    rates = lamp_rates(batch)
    return from_rates(replace(rates, warnings=(*reader_warnings, *rates.warnings)), family)


def _too_few(distribution: RateDistribution, lamps: int | None) -> list[str]:
    if lamps is not None and len(distribution.parameters) == 3 and lamps < ENOUGH_FOR_THREE_PARAMETERS:
        return [
            f"With {formatting.count(lamps, 'lamp')} there are too few for the GEV's three parameters: below "
            f"{ENOUGH_FOR_THREE_PARAMETERS} its shape is largely chance. Compare the plan under a two-parameter "
            "distribution, such as the lognormal."
        ]
    if lamps is not None and lamps < ENOUGH_FOR_TWO_PARAMETERS:
        return [
            f"With {formatting.count(lamps, 'lamp')} there are too few to show how much lamps differ. The plan is rough."
        ]
    return []


def _misfit(distribution: RateDistribution, rates: LampRates) -> list[str]:
    warnings = []
    if rejected_by := goodness_of_fit(rates.rate_per_h, distribution.family).rejected_by:
        warnings.append(
            f"The {distribution.title} distribution does not fit these rates: it is rejected at the 5 % level by "
            f"{formatting.listing(rejected_by)}. Try the best-ranked distribution, or look for an odd lamp."
        )
    if len(beyond := np.flatnonzero(distribution.cdf(rates.rate_per_h) >= 1)):
        warnings.append(
            f"The fitted {distribution.title} distribution gives no chance to decay as fast as was measured in "
            f"{formatting.listing([rates.lamps[lamp] for lamp in beyond])}, so the first failures will come sooner than "
            "planned. Choose another distribution."
        )
    return warnings
