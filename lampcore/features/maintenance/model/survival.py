"""The share of lamps still working at an age: bright enough, and not burnt out."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lampcore.core.batches import Floats
from lampcore.core.errors import InputError, require_positive
from lampcore.features.maintenance.model.rate_distribution import RateDistribution

BURN_OUT_MODELS = {"weibull": "Weibull", "linear": "Linear"}
#: The failure level of [Ikuzwe], in percent of the initial flux.
DEFAULT_LEVEL = 70.0
#: Wear-out, with few early failures. A starting value, from no standard.
DEFAULT_BURN_OUT_SHAPE = 3.0
#: A life beyond this is reported as none.
_LONGEST_LIFE_H = 1e9


@dataclass(frozen=True)
class BurnOut:
    """Sudden failure, by which half the lamps are out at `rated_life_h`. Only the Weibull model has a `shape`."""

    model: str
    rated_life_h: float
    shape: float = DEFAULT_BURN_OUT_SHAPE

    def __post_init__(self) -> None:
        if self.model not in BURN_OUT_MODELS:
            raise InputError(f'There is no burn-out model called "{self.model}". Choose weibull or linear.')
        require_positive("The rated life for burn-out", self.rated_life_h)
        require_positive("The Weibull shape for burn-out", self.shape)

    def surviving(self, age_h: Floats) -> Floats:
        """The share not burnt out after `age_h` burning hours t, with the rated life L.

        Weibull: 0.5^((t / L)^shape). Linear: 1 - t / (2 L), down to zero at 2 L [AMS-II.J].
        """
        with np.errstate(over="ignore"):
            lives = age_h / self.rated_life_h
            return np.maximum(1 - lives / 2, 0) if self.model == "linear" else 0.5 ** (lives**self.shape)


@dataclass(frozen=True)
class Ageing:
    """How lamps fail. `level` is the percentage of the initial output below which a lamp has failed."""

    distribution: RateDistribution
    level: float = DEFAULT_LEVEL
    burn_out: BurnOut | None = None
    #: Multiplies every lamp's decay rate, to ask what happens if the test was too kind.
    rate_factor: float = 1.0

    def __post_init__(self) -> None:
        if not 1 < self.level < 100:
            raise InputError(f"The failure level is a percentage above 1 and below 100, like 70, not {self.level:g}.")

    def surviving(self, age_h: ArrayLike) -> Floats:
        """S(t) = P(beta < -ln(level / 100) / t), times the share not burnt out, after `age_h` burning hours t.

        It follows from factor = exp(-beta t) [Ikuzwe, eq. 2.1], and holds while each lamp keeps its rate and burn-out
        is independent of dimming. A rate of zero or less never fails by decay.
        """
        age_h = np.asarray(age_h, np.float64)
        fatal_rate_per_h = -math.log(self.level / 100) / np.where(age_h > 0, age_h * self.rate_factor, 1.0)
        bright = np.where(age_h > 0, self.distribution.cdf(fatal_rate_per_h), 1.0)
        return bright * self.burn_out.surviving(age_h) if self.burn_out else bright

    def life_h(self, failed: float) -> float | None:
        """The age by which this share has failed (0.1 for B10); None if so many never do."""
        if self.surviving(_LONGEST_LIFE_H) > 1 - failed:
            return None
        early_h, late_h = 0.0, _LONGEST_LIFE_H
        for _ in range(60):
            middle_h = (early_h + late_h) / 2
            early_h, late_h = (middle_h, late_h) if self.surviving(middle_h) > 1 - failed else (early_h, middle_h)
        return late_h
