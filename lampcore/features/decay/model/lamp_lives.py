"""Each lamp's own life, and the lives by which a tenth (B10) and half (B50) of the lamps have faded to the level.

No distribution is assumed. The lives are put in order, a lamp that does not decay last, and the i-th of n stands at the
share (i - 1/3) / (n + 1/3), which is median-unbiased (Hyndman and Fan, 1996, definition 8).
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from lampcore.core import formatting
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
    #: Why there is no figure, as a phrase.
    lacking: str = ""


@dataclass(frozen=True)
class LampLives:
    """`fading` is over the surviving lamps. `with_failures` is over all, and empty if none failed."""

    lamps: tuple[LampLife, ...]
    fading: tuple[ShareLife, ...]
    with_failures: tuple[ShareLife, ...]
    warnings: tuple[str, ...]

    @property
    def ranked(self) -> list[LampLife]:
        """The lamps behind `fading`, shortest life first."""
        return _ranked(self.lamps, with_failed=False)


def lamp_lives(result: Forecast) -> LampLives:
    """Fit each lamp over the result's window. TM-21's least decay rate is a rule for the mean, and is not imposed."""
    curve = result.curve
    if curve.averaged:
        raise InputError("This batch is an averaged curve. Each lamp's own life needs the readings of each lamp.")
    lamps = tuple(
        _own_life(name, factors, float(failed_by_h), result)
        for name, factors, failed_by_h in zip(curve.lamps, curve.lamp_factors, curve.failed_by_h, strict=True)
    )
    fading = tuple(_share_life(_ranked(lamps, False), f"{result.symbol}B{share}", share) for share in SHARES)
    with_failures = tuple(_share_life(_ranked(lamps, True), f"{result.symbol}F{share}", share) for share in SHARES)
    return LampLives(lamps, fading, with_failures if curve.failures else (), tuple(_cautions(lamps, fading, result)))


def shares_reached(lamps: int) -> Floats:
    """The fraction of the population that each of so many ranked lamps stands for."""
    return (np.arange(1, lamps + 1) - 1 / 3) / (lamps + 1 / 3)


def share_text(share: ShareLife, limit_h: float | None) -> str:
    """`L70B10 is 31,200 h`, held to the projection limit like any other life."""
    if share.life_h is None:
        return f"{share.name} cannot be given ({share.lacking})"
    if limit_h is not None and share.life_h > limit_h:
        return f"{share.name} is more than {formatting.hours(math.floor(limit_h))} (calculated {formatting.life(share.life_h)})"
    return f"{share.name} is {formatting.life(share.life_h)}"


def describe_lives(lives: LampLives, result: Forecast) -> str:
    """B10 and B50 in a sentence, and the same with failures counted if there were any."""
    provisional = "" if result.reportable else "Provisionally, "
    reading = f"{provisional}{' and '.join(share_text(share, result.limit_h) for share in lives.fading)}."
    if lives.with_failures:
        counted = " and ".join(share_text(share, result.limit_h) for share in lives.with_failures)
        reading += f" Counting failed lamps too, {counted}."
    return reading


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
        return ShareLife(name, percent, None, f"it needs at least {formatting.count(fewest, 'lamp')} with a life")
    before_h, after_h = (ranked[index].life_h or 0.0 for index in (math.floor(rank), math.ceil(rank)))
    if math.isinf(after_h):
        beyond = "" if math.isinf(before_h) else f"; it lies beyond {formatting.life(before_h)}"
        return ShareLife(name, percent, None, f"too few lamps show decay{beyond}")
    return ShareLife(name, percent, before_h + (rank % 1) * (after_h - before_h))


def _cautions(lamps: tuple[LampLife, ...], fading: tuple[ShareLife, ...], result: Forecast) -> Iterator[str]:
    def named(basis: Basis) -> list[str]:
        return [lamp.lamp for lamp in lamps if lamp.basis == basis]

    if steady := named("no-decay"):
        yield (
            f"No decay is seen in {formatting.count(len(steady), 'lamp')} ({formatting.listing(steady)}). Such a lamp is given no "
            "life, and counts as outlasting the others."
        )
    if named("failed"):
        yield f"Failed, and left out of the B lives: {formatting.listing(result.curve.failed_lamps())}."
    if unread := named("too-few-readings"):
        yield f"Left out, with fewer than three usable readings in the fit window: {formatting.listing(unread)}."
    counted = len(_ranked(lamps, with_failed=False))
    if fading[0].life_h is not None and counted < LAMPS_FOR_FIRM_B10:
        yield (
            f"With {formatting.count(counted, 'lamp')}, {fading[0].name} rests on the few shortest lives and is rough. It "
            f"takes {LAMPS_FOR_FIRM_B10} lamps to be 95 % sure that one of them is among the worst tenth."
        )
