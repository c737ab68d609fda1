"""Would we have known earlier? The forecast as it stood after each round, and against the readings that followed."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import DecayBatch, Flags, Floats
from lampcore.core.errors import InputError, require_positive
from lampcore.features.decay.model.fit import exponential
from lampcore.features.decay.model.forecast_range import outlooks
from lampcore.features.decay.model.methods import FEWEST_POINTS, TOLERANCE_H
from lampcore.features.decay.model.projection import Forecast, forecast

#: The relative error that the UV paper (Semenov and others) promises for its forecasts.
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
    warnings: tuple[str, ...]

    @property
    def relative_error(self) -> Floats:
        """Measured less projected, as a fraction of measured: negative where the forecast was too hopeful."""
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
    for end_h in ends_h:
        # A shorter test that would have been refused gave no forecast, so it has no stage.
        with suppress(InputError):
            stages.append(_stage(_as_it_stood(batch, result, end_h)))
    return (*stages, _stage(result))


def backtest(batch: DecayBatch, result: Forecast, split_h: float | None = None) -> Backtest:
    """Forecast from the readings up to `split_h`, by default about half the test, and compare with the rest."""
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
    earlier = _as_it_stood(batch, result, end_h)
    later = curve.hours > end_h
    hours = curve.hours[later]
    then = outlooks(earlier, hours)
    warnings = []
    if not earlier.reportable:
        warnings.append(
            f"That forecast was provisional: {earlier.method.title} needs {formatting.listing(earlier.missing)}."
        )
    if not curve.averaged and (lost := (curve.failures or 0) - (earlier.curve.failures or 0)):
        warnings.append(
            f"{formatting.count(lost, 'lamp')} failed later. The earlier forecast includes such lamps and the later means do "
            "not, which accounts for part of the error."
        )
    projected = exponential(earlier.alpha_per_h, earlier.b, hours)
    return Backtest(earlier, hours, curve.factor[later], projected, then.low, then.high, tuple(warnings))


def default_split_h(result: Forecast) -> float:
    """The earlier end that is nearest to half the test. There must be one."""
    ends_h = earlier_ends_h(result)
    return float(ends_h[np.abs(ends_h - result.curve.test_h / 2).argmin()])


def describe_history(stages: tuple[Stage, ...], symbol: str, declared_h: float | None = None) -> str:
    """Since when the life has been near today's, and on today's side of the declared life."""
    latest_h, today = stages[-1].life_h, stages[-1].test_h
    if len(stages) == 1:
        return "This is the first forecast of the test, so there is no earlier one to compare it with."
    if latest_h is None:
        since_h = _since_h(stages, math.isinf)
        if since_h == today:
            return "The forecast has not settled: it shows no decay now, but did at the round before."
        return f"No forecast since {formatting.hours(since_h)} has shown any decay."
    since_h = _since_h(stages, lambda life_h: abs(life_h - latest_h) <= SETTLED * latest_h)
    margin = formatting.percent(SETTLED, 0)
    if since_h == today:
        reading = f"The calculated {symbol} has not settled: the latest round moved it by more than {margin}."
    else:
        reading = (
            f"The calculated {symbol} has stayed within {margin} of its latest value since {formatting.hours(since_h)}."
        )
    if declared_h is None:
        return reading
    meets = latest_h >= declared_h
    side = f"{'at or above' if meets else 'below'} the declared {formatting.hours(declared_h)}"
    since_h = _since_h(stages, lambda life_h: (life_h >= declared_h) == meets)
    when = "only since the latest round" if since_h == today else f"since {formatting.hours(since_h)}"
    reading += f" It has been {side} {when}."
    shown_h = [stage.test_h for stage in stages if stage.reportable and (stage.limit_h or math.inf) >= declared_h]
    if meets and not shown_h:
        return f"{reading} The method does not yet allow that life to be reported."
    if meets and shown_h[0] > since_h:
        return f"{reading} The method allowed that life to be reported only from {formatting.hours(shown_h[0])}."
    return reading


def describe_backtest(check: Backtest) -> str:
    """The largest error against the 3 % line, and how many readings the forecast range held."""
    worst = int(np.abs(check.relative_error).argmax())
    largest = 100 * check.largest_error
    size = f"{largest:.{formatting.decimals_apart(largest, 100 * ERROR_LINE, 2)}f} %"
    side = "within" if check.largest_error <= ERROR_LINE else "beyond"
    return (
        f"Forecast from the first {formatting.hours(check.earlier.curve.test_h)}, the largest error is {size} (at "
        f"{formatting.hours(check.hours[worst])}), {side} the {formatting.percent(ERROR_LINE, 0)} line. The forecast range held "
        f"{int(check.in_range.sum()):,} of {formatting.count(len(check.hours), 'later reading')}."
    )


def _as_it_stood(batch: DecayBatch, result: Forecast, end_h: float) -> Forecast:
    """From the readings again, since a lamp that failed later was still in the mean then."""
    return forecast(
        batch,
        result.method.key,
        result.level,
        units=result.units if result.curve.averaged else None,
        from_h=float(result.fit.hours[0]) if result.own_window else None,
        # Rounds' hours are rounded to a millionth.
        until_h=float(end_h) + 1e-6,
    )


def _stage(result: Forecast) -> Stage:
    return Stage(
        result.curve.test_h, result.life_h, result.life_interval_h, result.limit_h, result.reportable, result.reported
    )


def _since_h(stages: tuple[Stage, ...], holds: Callable[[float], bool]) -> float:
    """The length from which `holds` is true of every life. No decay counts as an endless life."""
    since_h = stages[-1].test_h
    for stage in reversed(stages):
        if not holds(math.inf if stage.life_h is None else stage.life_h):
            break
        since_h = stage.test_h
    return since_h
