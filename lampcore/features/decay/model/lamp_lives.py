"""Each lamp's own life, and the lives by which a tenth (B10) and half (B50) of the lamps have faded to the level.

No distribution is assumed. The lives are put in order, a lamp that does not decay last, and the i-th of n stands at the
share (i - 1/3) / (n + 1/3), which is median-unbiased [Hyndman, definition 8].
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from lampcore.core.batches import Floats
from lampcore.core.errors import InputError
from lampcore.features.decay.model.curve import crossing_h
from lampcore.features.decay.model.fit import fit_exponential, life_to_level_h
from lampcore.features.decay.model.methods import FEWEST_POINTS
from lampcore.features.decay.model.projection import Forecast

Basis = Literal["projected", "measured", "no-decay", "failed", "too-few-readings"]

SHARES = (10, 50)
#: With fewer lamps, the chance that none is among the worst tenth exceeds 5 %.
LAMPS_FOR_FIRM_B10 = 29


@dataclass(frozen=True)
class LampLife:
    """`life_h` is infinite without decay, and None with too few readings.

    For a failed lamp it is the hour at which it fell below the level or was found failed, whichever came first.
    """

    lamp: str
    basis: Basis
    life_h: float | None
    alpha_per_h: float | None = None
    b: float | None = None


@dataclass(frozen=True)
class ShareLife:
    """The life by which `percent` of the lamps have reached their end. `life_h` is None where there is no figure."""

    #: Such as `L70B10`; F in place of B where outright failures count too.
    name: str
    percent: int
    life_h: float | None
    #: Where there are too few lamps for a figure, how many it takes.
    lamps_needed: int | None = None
    #: Where the share falls among lamps without decay, a life that it is known to exceed.
    beyond_h: float | None = None


@dataclass(frozen=True)
class LampLives:
    """`fading` is over the surviving lamps. `with_failures` is over all, and empty if none failed."""

    lamps: tuple[LampLife, ...]
    fading: tuple[ShareLife, ...]
    with_failures: tuple[ShareLife, ...]

    @property
    def ranked(self) -> list[LampLife]:
        """The lamps behind `fading`, shortest life first."""
        return _ranked(self.lamps, with_failed=False)


def lamp_lives(result: Forecast) -> LampLives:
    """Each lamp's life in hours: the crossing of its readings, else ln(B / p) / alpha of its own fit to the level p.

    The fit is over the result's window, and needs three readings there. TM-21's least decay rate is a rule for the
    mean, and is not imposed.
    """
    curve = result.curve
    if curve.averaged:
        raise InputError("This batch is an averaged curve. Each lamp's own life needs the readings of each lamp.")
    lamps = tuple(
        _own_life(name, factors, float(failed_by_h), result)
        for name, factors, failed_by_h in zip(curve.lamps, curve.lamp_factors, curve.fates.dead_h, strict=True)
    )
    fading = tuple(_share_life(_ranked(lamps, False), f"{result.symbol}B{share}", share) for share in SHARES)
    with_failures = tuple(_share_life(_ranked(lamps, True), f"{result.symbol}F{share}", share) for share in SHARES)
    return LampLives(lamps, fading, with_failures if curve.failures else ())


def shares_reached(lamps: int) -> Floats:
    """The fraction of the population that the i-th of n lamps stands for: (i - 1/3) / (n + 1/3) [Hyndman]."""
    return (np.arange(1, lamps + 1) - 1 / 3) / (lamps + 1 / 3)


def _own_life(name: str, factors: Floats, failed_by_h: float, result: Forecast) -> LampLife:
    read = ~np.isnan(factors)
    hours, factors, level = result.curve.round_hours[read], factors[read], result.level / 100
    crossed_h = crossing_h(hours, factors, level)
    if math.isfinite(failed_by_h):
        return LampLife(name, "failed", failed_by_h if crossed_h is None else crossed_h)
    window = hours >= result.fit.hours[0]
    if window.sum() < FEWEST_POINTS:
        return LampLife(name, "too-few-readings" if crossed_h is None else "measured", crossed_h)
    fit = fit_exponential(hours[window], factors[window])
    if crossed_h is not None:
        return LampLife(name, "measured", crossed_h, fit.alpha_per_h, fit.b)
    life_h = life_to_level_h(fit.alpha_per_h, fit.b, level)
    if life_h is None:
        return LampLife(name, "no-decay", math.inf, fit.alpha_per_h, fit.b)
    # The lamp was above the level when last read, whatever its line says.
    return LampLife(name, "projected", max(life_h, float(hours[-1])), fit.alpha_per_h, fit.b)


def _ranked(lamps: tuple[LampLife, ...], with_failed: bool) -> list[LampLife]:
    counted = (lamp for lamp in lamps if lamp.life_h is not None and (with_failed or lamp.basis != "failed"))
    return sorted(counted, key=lambda lamp: lamp.life_h or 0.0)


def _share_life(ranked: list[LampLife], name: str, percent: int) -> ShareLife:
    # The rank, from 0, at which `shares_reached` is the share; whole numbers keep an exact rank exact.
    rank = (percent * (3 * len(ranked) + 1) - 200) / 300
    if rank < 0:
        fewest = math.ceil((200 / percent - 1) / 3)
        return ShareLife(name, percent, None, lamps_needed=fewest)
    before_h, after_h = (ranked[index].life_h or 0.0 for index in (math.floor(rank), math.ceil(rank)))
    if math.isinf(after_h):
        return ShareLife(name, percent, None, beyond_h=None if math.isinf(before_h) else before_h)
    return ShareLife(name, percent, before_h + (rank % 1) * (after_h - before_h))
