"""Would we have known earlier? The forecast as it stood after each round, and against the readings that followed."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, Flags, Floats
from lampcore.core.errors import InputError, require_positive
from lampcore.features.decay.model.curve import Curve, mean_curve
from lampcore.features.decay.model.fit import exponential
from lampcore.features.decay.model.forecast_range import fan_at
from lampcore.features.decay.model.methods import FEWEST_POINTS, TOLERANCE_H
from lampcore.features.decay.model.projection import Forecast, project

#: The relative error that [Semenov] promises for its forecasts.
ERROR_LINE = 0.03
#: A life within this fraction of the latest one has settled.
SETTLED = 0.10
#: A test with more rounds is forecast at this many, evenly spread.
MOST_LENGTHS = 40
#: A very large batch is forecast at fewer, so that about this many readings are worked through in all.
_READINGS_IN_ALL, _FEWEST_LENGTHS = 1_000_000, 8


@dataclass(frozen=True)
class Stage:
    """The result as it stood after `test_h`. Fields are as in `Forecast`."""

    test_h: float
    life_h: float | None
    life_interval_h: tuple[float, float]
    limit_h: float | None
    reportable: bool
    reported: str


@dataclass(frozen=True, eq=False)
class Backtest:
    """The method's projection from the first part of a test, at the `hours` of the readings that followed."""

    earlier: Forecast
    hours: Floats
    measured: Floats
    projected: Floats
    #: The 90 % forecast range as it stood then.
    low: Floats
    high: Floats
    #: The lamps that are in the earlier forecast, and not in the later means.
    failed_later: int

    @property
    def relative_error(self) -> Floats:
        """(measured - projected) / measured, as in [Semenov]: negative where the forecast was too hopeful."""
        return (self.measured - self.projected) / self.measured

    @property
    def largest_error(self) -> float:
        """The size of the largest relative error."""
        return float(np.abs(self.relative_error).max())

    @property
    def in_range(self) -> Flags:
        """Which readings the forecast range held."""
        return (self.low <= self.measured) & (self.measured <= self.high)


def earlier_ends_h(result: Forecast) -> Floats:
    """The hours of the rounds, before the last, after which there were enough readings for a forecast."""
    curve = result.curve
    start_h = result.fit.hours[0] if result.own_window else curve.hours[curve.first_after_initial]
    return np.unique(curve.hours[curve.hours >= start_h])[FEWEST_POINTS - 1 : -1]


def history(batch: DecayBatch, result: Forecast) -> tuple[Stage, ...]:
    """The batch's forecast after each round, with the settings of `result`, which is the last stage."""
    ends_h = earlier_ends_h(result)
    lengths = min(MOST_LENGTHS, max(_READINGS_IN_ALL // len(batch.readings), _FEWEST_LENGTHS))
    if len(ends_h) >= lengths:
        ends_h = ends_h[np.linspace(0, len(ends_h) - 1, lengths - 1).round().astype(int)]
    stages = []
    for curve in _earlier_curves(batch, tuple(ends_h.tolist()), _given_units(result)):
        # A shorter test that would have been refused gave no forecast, so it has no stage.
        with suppress(InputError):
            stages.append(_stage(_projected_like(result, batch, curve)))
    return (*stages, _stage(result))


def backtest(batch: DecayBatch, result: Forecast, split_h: float | None = None) -> Backtest:
    """Forecast from the first part of a test, and compare with the rest: the check of a forecast in [Semenov].

    Args:
        batch: The readings behind `result`.
        result: The forecast from the whole test, whose settings the earlier one takes.
        split_h: The last hour of the first part; by default about half the test. Three readings after the initial
            one must come by then, and one later.
    """
    require_positive("The hour at which the test is split", split_h)
    curve, ends_h = result.curve, earlier_ends_h(result)
    if not len(ends_h):
        raise InputError(
            "There is no earlier forecast to check yet: that takes three readings, and one more after them."
        )
    if split_h is None:
        split_h = default_split_h(result)
    if not ends_h[0] - TOLERANCE_H <= split_h < curve.test_h:
        raise InputError(
            f"The test cannot be split at {formatting.hours(split_h)}: three readings must come before and one after. "
            f"Choose from {formatting.hours(ends_h[0])} to {formatting.hours(ends_h[-1])}."
        )
    # The hour of a round is a mean over lamps, so it can lie just past the nominal one.
    nearest_h = ends_h[np.abs(ends_h - split_h).argmin()]
    end_h = nearest_h if abs(nearest_h - split_h) <= TOLERANCE_H else ends_h[ends_h <= split_h][-1]
    earlier = _projected_like(result, batch, _as_it_stood(batch, end_h, _given_units(result)))
    later = curve.hours > end_h
    hours = curve.hours[later]
    then = fan_at(earlier, hours)
    failed_later = 0 if curve.averaged else (curve.failures or 0) - (earlier.curve.failures or 0)
    projected = exponential(earlier.alpha_per_h, earlier.b, hours)
    return Backtest(earlier, hours, curve.factor[later], projected, then.low, then.high, failed_later)


def default_split_h(result: Forecast) -> float:
    """The earlier end that is nearest to half the test. There must be one."""
    ends_h = earlier_ends_h(result)
    return float(ends_h[np.abs(ends_h - result.curve.test_h / 2).argmin()])


def held_since_h(stages: tuple[Stage, ...], holds: Callable[[float], bool]) -> float:
    """The length from which `holds` is true of every life. No decay counts as an endless life."""
    since_h = stages[-1].test_h
    for stage in reversed(stages):
        if not holds(math.inf if stage.life_h is None else stage.life_h):
            break
        since_h = stage.test_h
    return since_h


@lru_cache(maxsize=4)
def _earlier_curves(batch: DecayBatch, ends_h: tuple[float, ...], units: int | None) -> list[Curve]:
    """Those that are not refused. They are nearly all of the work, and a new level or claim leaves them as they are."""
    curves = []
    for end_h in ends_h:
        with suppress(InputError):
            curves.append(_as_it_stood(batch, end_h, units))
    return curves


def _as_it_stood(batch: DecayBatch, end_h: float, units: int | None) -> Curve:
    """From the readings again, since a lamp that failed later was still in the mean then."""
    # Rounds' hours are rounded to a millionth.
    return mean_curve(batch, float(end_h) + 1e-6, units)


def _given_units(result: Forecast) -> int | None:
    return result.units if result.curve.averaged else None


def _projected_like(result: Forecast, batch: DecayBatch, curve: Curve) -> Forecast:
    return project(batch, curve, result.method, result.level, result.chosen_from_h)


def _stage(result: Forecast) -> Stage:
    return Stage(
        result.curve.test_h, result.life_h, result.life_interval_h, result.limit_h, result.reportable, result.reported
    )
