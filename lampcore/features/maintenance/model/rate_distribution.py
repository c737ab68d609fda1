"""How the decay rate varies from lamp to lamp."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lampcore.core import formatting
from lampcore.core.batches import Floats
from lampcore.core.errors import InputError
from lampcore.features.maintenance.model.distributions import DISTRIBUTIONS, Family, Parameter, l_moments

#: A lamp with this rate loses 30 % within 4 h. Anything beyond is a rate in another unit, such as % per 1,000 h.
FASTEST_RATE_PER_H = 0.1
FEWEST_LAMPS = 3
_SMALLEST_PARAMETER = 1e-30
_LARGEST_GEV_SHAPE = 10.0
#: Rates that differ by less than this share of their size differ only by rounding.
_SAME_RATE = 1e-6


@dataclass(frozen=True)
class RateDistribution:
    """A key of DISTRIBUTIONS with its parameters, in that table's order. Rates are per burning hour."""

    family: str
    parameters: tuple[float, ...]

    def __post_init__(self) -> None:
        family = family_named(self.family)
        if len(self.parameters) != len(family.parameters):
            names = formatting.listing([parameter.name for parameter in family.parameters])
            raise InputError(
                f"The {family.title} distribution takes {len(family.parameters)} numbers ({names}), "
                f"not {len(self.parameters)}. Separate them with commas and write decimals with a point."
            )
        for parameter, value in zip(family.parameters, self.parameters, strict=True):
            _check(family, parameter, value)

    @property
    def title(self) -> str:
        """The family's name inside a sentence."""
        return DISTRIBUTIONS[self.family].title

    @property
    def named(self) -> dict[str, float]:
        """The parameters by name."""
        return {p.name: value for p, value in zip(DISTRIBUTIONS[self.family].parameters, self.parameters, strict=True)}

    def cdf(self, rate_per_h: ArrayLike) -> Floats:
        """The share of lamps that decay more slowly than this."""
        return DISTRIBUTIONS[self.family].cdf(np.asarray(rate_per_h, np.float64), *self.parameters)

    def quantile(self, share: ArrayLike) -> Floats:
        """The rate that this share of lamps, strictly between 0 and 1, stays below."""
        return DISTRIBUTIONS[self.family].quantile(np.asarray(share, np.float64), *self.parameters)


def family_named(name: str) -> Family:
    """The family, or a refusal that lists the choices."""
    if name not in DISTRIBUTIONS:
        known = formatting.listing(list(DISTRIBUTIONS))
        raise InputError(f'There is no distribution called "{name}". Choose from {known}.')
    return DISTRIBUTIONS[name]


def fit_distribution(rates_per_h: Floats, name: str = "gev") -> RateDistribution:
    """The distribution with the same L-moments as the rates [Hosking]. `name` is a key of DISTRIBUTIONS.

    It takes FEWEST_LAMPS rates that differ, all above zero for a family that is `positive`. Others are refused.
    """
    family, ordered = family_named(name), np.sort(rates_per_h)
    if len(ordered) < FEWEST_LAMPS:
        raise InputError(
            f"A distribution cannot be fitted to {formatting.count(len(ordered), 'lamp')}: it takes at least "
            f"{FEWEST_LAMPS}. Test more lamps, or type the distribution's parameters."
        )
    if ordered[-1] - ordered[0] <= _SAME_RATE * abs(ordered[0]) + 1e-15:
        raise InputError(
            f"Every lamp has the same decay rate, {ordered[0]:.4g} per h, so there is no spread to fit. Check that "
            "the readings were not copied, or type a normal distribution with that mean and the spread you expect."
        )
    if family.positive and ordered[0] <= 0:
        raise InputError(
            f"The {family.title} distribution allows only lamps that dim, and {np.sum(ordered <= 0):,} of "
            f"{len(ordered):,} do not. Choose the extreme-value or the normal distribution."
        )
    if name == "gev" and min(ordered[-1] - ordered[1], ordered[-2] - ordered[0]) < _SAME_RATE * np.ptp(ordered):
        raise InputError(
            "All lamps but one have the same decay rate, which no extreme-value distribution fits. Choose another."
        )
    return RateDistribution(name, tuple(value.item() for value in family.estimate(*l_moments(ordered))))


def _check(family: Family, parameter: Parameter, value: float) -> None:
    what = f"The {family.title} distribution's {parameter.name}"
    if not math.isfinite(value) or (parameter.positive and value < _SMALLEST_PARAMETER):
        expected = "a number above zero" if parameter.positive else "a number"
        raise InputError(f"{what} must be {expected}, not {value:g}.")
    if parameter.per_hour and abs(value) > FASTEST_RATE_PER_H:
        raise InputError(f"{what}, {value:g}, is too large for a rate per hour. Write 1.4 % per 1,000 h as 1.4e-5.")
    if not parameter.per_hour and not parameter.positive and abs(value) > _LARGEST_GEV_SHAPE:
        raise InputError(f"{what} must be from -{_LARGEST_GEV_SHAPE:g} to {_LARGEST_GEV_SHAPE:g}, not {value:g}.")
