"""Burn-out, fitted to the lamps that died in a flux test."""

import math
from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import Floats
from lampcore.features.maintenance.model.survival import BurnOut

#: With fewer deaths than this, their timing says nothing of the shape. The limit is our own.
FEWEST_FOR_A_SHAPE = 3
#: Half of chi-squared's 95 % point at one degree of freedom.
_CLEARLY_BETTER = 1.92
_SHAPES = (0.3, 10.0)


@dataclass(frozen=True)
class Deaths:
    """`died` of `tested` lamps went out, which gives this `burn_out`."""

    died: int
    tested: int
    burn_out: BurnOut


def fit_burn_out(lit_h: Floats, dead_h: Floats) -> BurnOut:
    """The Weibull burn-out of greatest likelihood, the product over the lamps of S(lit_h) - S(dead_h) [NIST, 8.4.1.3].

    Each lamp was lit at `lit_h`, and dead by `dead_h`, which is infinite for a survivor. At least one has died, and a
    stated hour of death counts as the hour that ends there. The shape is 1, a constant risk, unless another is better
    at the 5 % level of the likelihood ratio. The life is given to the hour, and the shape to two decimals.
    """
    from scipy.optimize import minimize_scalar

    died = np.isfinite(dead_h)
    by_h = np.maximum(dead_h[died], 1.0)
    after_h = np.minimum(lit_h[died], by_h - 1)
    longest_h = max(lit_h.max(), by_h.max())

    def best_at(shape: float) -> tuple[float, float]:
        """Minus the log-likelihood, and the cumulative hazard at `longest_h` that makes it least."""
        survived = ((np.append(lit_h[~died], after_h) / longest_h) ** shape).sum()
        widths = (by_h / longest_h) ** shape - (after_h / longest_h) ** shape

        def misfit(log_hazard: float) -> float:
            hazard = math.exp(log_hazard)
            return float(hazard * survived - np.log(-np.expm1(-hazard * widths)).sum())

        found = minimize_scalar(misfit, bounds=(-20, 10), method="bounded", options={"xatol": 1e-8})
        return found.fun, math.exp(found.x)

    shape = 1.0
    if died.sum() >= FEWEST_FOR_A_SHAPE:
        free = minimize_scalar(lambda tried: best_at(tried)[0], bounds=_SHAPES, method="bounded")
        if best_at(1.0)[0] - free.fun > _CLEARLY_BETTER:
            shape = round(float(free.x), 2)
    life_h = longest_h * (math.log(2) / best_at(shape)[1]) ** (1 / shape)
    return BurnOut("weibull", float(max(round(life_h), 1)), shape)
