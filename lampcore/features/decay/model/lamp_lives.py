"""Each lamp's own life, and the lives by which a tenth (B10) and half (B50) of the lamps have faded to the level.

No distribution is assumed. The lives are put in order, a lamp that does not decay last, and the i-th of n stands at the
share (i - 1/3) / (n + 1/3), which is median-unbiased [Hyndman, definition 8].
"""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from lampcore.core.batches import Flags, Floats
from lampcore.core.errors import InputError
from lampcore.features.decay.model.curve import crossing_h
from lampcore.features.decay.model.fates import lamps_in_share
from lampcore.features.decay.model.lamp_trends import Lines, fit_rows, last_read
from lampcore.features.decay.model.projection import Forecast

Basis = Literal["projected", "measured", "no-decay", "failed", "too-few-readings"]

SHARES = (10, 50)
#: With fewer lamps, the chance that none is among the worst tenth exceeds 5 %.
LAMPS_FOR_FIRM_B10 = 29


@dataclass(frozen=True)
class LampLife:
    """`life_h` is infinite without decay, and None with too few readings.

    For a failed lamp it is the earlier of that life and the hour by which it had died.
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
    percent: float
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


@dataclass(frozen=True, eq=False)
class OwnLives:
    """An element for each lamp of a curve. `life_h` is infinite without decay, and NaN with too few readings."""

    life_h: Floats
    measured: Flags
    lines: Lines


def own_lives(result: Forecast, later_readings: bool = False) -> OwnLives:
    """Each lamp's life in hours: the crossing of its readings, else ln(B / p) / alpha of its own fit to the level p.

    The fit is over the result's window, and needs three readings there; `later_readings` adds those after the last
    round. A dead lamp lives no longer than to its death. TM-21's least decay rate is a rule for the mean, and is not
    imposed.
    """
    curve, level = result.curve, result.level / 100
    if curve.averaged:
        raise InputError("This batch is an averaged curve. Each lamp's own life needs the readings of each lamp.")
    rounds = slice(None if later_readings else curve.last_round + 1)
    hours, table = curve.round_hours[rounds], curve.lamp_factors[:, rounds]
    window = hours >= result.fit.hours[0]
    lines, last = fit_rows(hours[window], table[:, window]), last_read(table)
    decays = lines.alpha_per_h > 0
    life_h = np.where(np.isnan(lines.alpha_per_h), np.nan, np.inf)
    # A lamp that was above the level when last read has lived that long, whatever its line says.
    life_h[decays] = np.maximum(np.log(lines.b[decays] / level) / lines.alpha_per_h[decays], hours[last[decays]])
    measured = table[np.arange(len(table)), last] < level
    for lamp in np.flatnonzero(measured):
        read = ~np.isnan(table[lamp])
        life_h[lamp] = crossing_h(hours[read], table[lamp, read], level)
    failed = curve.fates.fate == "failed"
    life_h[failed] = np.fmin(life_h[failed], curve.fates.dead_h[failed])
    return OwnLives(life_h, measured, lines)


def share_life_h(result: Forecast, percent: float, later_readings: bool = False) -> float | None:
    """The ceil(B * n)-th shortest of the n lamps' own lives, which a claim of that share is held against.

    A lamp with too few readings is taken to outlast the others, unless it was withdrawn, when it is not counted.
    The result is None if the share reaches such a lamp.
    """
    fates, life_h = result.curve.fates, own_lives(result, later_readings).life_h
    known_h = np.sort(life_h[~np.isnan(life_h)])
    rank = lamps_in_share(percent, fates.total - fates.count(np.isnan(life_h) & (fates.fate == "withdrawn")))
    return float(known_h[rank - 1]) if rank <= len(known_h) else None


def lamp_lives(result: Forecast, claimed_percent: float = 50) -> LampLives:
    """Each lamp's own life, and the shares. A claim of another share than the half shows its life in place of B10."""
    own = own_lives(result)
    lamps = tuple(_lamp_life(result, own, lamp) for lamp in range(len(own.life_h)))
    fading = [_share_life(_ranked(lamps, False), f"{result.symbol}B{share}", share) for share in SHARES]
    judged_h = None if claimed_percent == 50 else share_life_h(result, claimed_percent)
    if judged_h is not None and math.isfinite(judged_h):
        fading[0] = ShareLife(f"{result.symbol}B{claimed_percent:g}", claimed_percent, judged_h)
    with_failures = tuple(_share_life(_ranked(lamps, True), f"{result.symbol}F{share}", share) for share in SHARES)
    return LampLives(lamps, tuple(fading), with_failures if result.curve.failures else ())


def shares_reached(lamps: int) -> Floats:
    """The fraction of the population that the i-th of n lamps stands for: (i - 1/3) / (n + 1/3) [Hyndman]."""
    return (np.arange(1, lamps + 1) - 1 / 3) / (lamps + 1 / 3)


def _lamp_life(result: Forecast, own: OwnLives, lamp: int) -> LampLife:
    name, life_h = result.curve.lamps[lamp], float(own.life_h[lamp])
    if math.isnan(life_h):
        return LampLife(name, "too-few-readings", None)
    basis: Basis = "no-decay" if math.isinf(life_h) else "projected"
    if result.curve.fates.fate[lamp] == "failed":
        basis = "failed"
    elif own.measured[lamp]:
        basis = "measured"
    if math.isnan(own.lines.alpha_per_h[lamp]):
        return LampLife(name, basis, life_h)
    return LampLife(name, basis, life_h, float(own.lines.alpha_per_h[lamp]), float(own.lines.b[lamp]))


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
