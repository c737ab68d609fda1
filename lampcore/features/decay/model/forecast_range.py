"""The best estimate of a later reading, and the 90 % forecast range round it.

The statistical interval assumes that decay stays exponential, and real LEDs stray from that. The estimate here carries
on from the last reading at the recent rate. The range allows for scatter and for a change of that rate, by amounts
measured on real LM-80 curves (`python -m tests.benchmarks.forecast_range`). The life range is read off its edges.
All arithmetic is on ln(factor).
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from lampcore.core import formatting
from lampcore.core.batches import Floats
from lampcore.core.errors import InputError
from lampcore.features.decay.model.curve import once_an_hour
from lampcore.features.decay.model.fit import finite_exp, fit_exponential, life_to_level_h
from lampcore.features.decay.model.interval import measured_error
from lampcore.features.decay.model.methods import DEFAULT_METHOD, FEWEST_POINTS, METHODS, TOLERANCE_H

if TYPE_CHECKING:
    from lampcore.features.decay.model.projection import Forecast

#: Real curves bear the range out after tests of this length, up to this multiple of the test and up to this hour.
SHORTEST_CALIBRATED_TEST_H = 6000.0
LONGEST_CALIBRATED_TEST_H = 12_500.0
CALIBRATED_MULTIPLE = 3.0
LATEST_CALIBRATED_H = 20_000.0
#: More than a century of burning.
LATEST_HOUR_H = 1e6
#: No mean reading repeats better than this, however smooth the curve has been.
LEAST_SCATTER = 0.0015
#: The usual time to the next round, over which the range opens from the error of the last reading.
NEXT_ROUND_H = 1000.0
#: The rate wanders for this long, as far as real curves follow the shortest test, and then stays.
WANDER_H = (CALIBRATED_MULTIPLE - 1) * SHORTEST_CALIBRATED_TEST_H
#: TM-21-21 trusts no slower decay [PNNL], so a rate is taken to be able to speed up as much as this one.
LEAST_RATE_AT_RISK_PER_H = METHODS["tm21"].least_alpha_per_h or 0.0
#: Nine in ten normal errors lie within this many standard deviations.
_NORMAL_90 = 1.645


@dataclass(frozen=True)
class Calibration:
    """The constants that are fitted to real curves."""

    #: An LED that looks flat or rising goes on to lose about this much.
    least_rate_per_h: float
    #: How far the coming loss can exceed the expected one, as a multiple of it, 6,000 h ahead.
    faster: float
    #: How far it can fall short of the expected one, as a fraction of it, after a test of 6,000 h.
    slower: float


CALIBRATION = Calibration(least_rate_per_h=1.36e-6, faster=0.958, slower=0.405)


@dataclass(frozen=True, eq=False)
class Trend:
    """Where a curve stands at the end of its test. The calibration passes arrays, for many curves at once."""

    test_h: float | Floats
    last_factor: float | Floats
    rate_per_h: float | Floats
    #: The standard deviation of ln(factor) about the line through the LED window.
    scatter: float | Floats
    #: The same from 1,000 h on, which also shows how far the curve has strayed from one exponential.
    stray: float | Floats

    @cached_property
    def age(self) -> Floats:
        """The test's length over 6,000 h, kept between 1 and 2. Older LEDs stray more, and more often level off."""
        return np.minimum(np.maximum(self.test_h / SHORTEST_CALIBRATED_TEST_H, 1), 2)


@dataclass(frozen=True)
class ForecastRange:
    """The best estimate of the mean factor at an hour, with its 90 % forecast range."""

    hours: float
    factor: float
    band: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Fan:
    """As `ForecastRange`, for many hours. The inner, statistical band is NaN before the fit window."""

    hours: Floats
    factor: Floats
    low: Floats
    high: Floats
    inner_low: Floats
    inner_high: Floats


def range_at(result: Forecast, at_h: float) -> ForecastRange:
    """The mean factor to expect at `at_h`. Within the test it is the measured mean, linear between readings."""
    one = fan_at(result, [at_h])
    return ForecastRange(float(at_h), float(one.factor[0]), (float(one.low[0]), float(one.high[0])))


def fan_at(result: Forecast, hours: ArrayLike) -> Fan:
    """The estimate and both bands at each hour. The forecast range always holds the statistical band.

    Args:
        result: The forecast whose curve is carried on.
        hours: Burning times, from 0 to `LATEST_HOUR_H`. Past `calibrated_to_h` the range is a rough guide.
    """
    at_h = np.atleast_1d(np.asarray(hours, np.float64))
    wrong = at_h[~((at_h >= 0) & (at_h <= LATEST_HOUR_H))]
    if len(wrong):
        raise InputError(f"The hour to forecast must be from 0 to {formatting.hours(LATEST_HOUR_H)}, not {wrong[0]:g}.")
    curve = result.curve
    trend = trend_of(result)
    within = at_h <= curve.test_h
    # The estimate has beaten the method's own fit only on LEDs.
    factor = best_estimate(trend, at_h, CALIBRATION) if result.lamp_type == "led" else result.fit.at(at_h)
    factor[within] = [curve.factor_at(hour) for hour in at_h[within]]

    # The initial reading is 100 % by definition, so the error opens from nothing.
    initial_h = curve.hours[0] if curve.first_after_initial else 0.0
    error = np.interp(at_h, [initial_h, curve.hours[curve.first_after_initial]], [0.0, _reading_error(result, trend)])
    low, high = finite_exp(edges(result, trend, np.maximum(at_h, curve.test_h)))
    low[within], high[within] = (factor * finite_exp([-error, error]))[:, within]
    statistical = finite_exp(_statistical_edges(result, at_h))
    inner_low, inner_high = np.where(at_h >= result.fit.hours[0], statistical, np.nan)
    low, high = np.fmin(np.minimum(low, factor), inner_low), np.fmax(np.maximum(high, factor), inner_high)
    return Fan(at_h, factor, low, high, inner_low, inner_high)


def edges(result: Forecast, trend: Trend, at_h: Floats) -> tuple[Floats, Floats]:
    """ln(factor) along the forecast range's lower and upper edge, from the end of the test on.

    They are the `calibrated_edges`, moved out to the `held_edges` wherever those lie outside.
    """
    low, high = calibrated_edges(trend, at_h, CALIBRATION, _reading_error(result, trend))
    held_low, held_high = held_edges(result, at_h)
    return np.minimum(low, held_low), np.maximum(high, held_high)


def held_edges(result: Forecast, at_h: Floats) -> tuple[Floats, Floats]:
    """ln(factor) at the edges of what the range must hold: the statistical band, and the method's projection."""
    low, high = _statistical_edges(result, at_h)
    projected = math.log(result.b) - result.alpha_per_h * at_h
    return np.minimum(low, projected), np.maximum(high, projected)


def calibrated_edges(
    trend: Trend, at_h: Floats, calibration: Calibration, error: float | Floats
) -> tuple[Floats, Floats]:
    """ln(factor) at the range's edges: ln(last factor) - L - below, and ln(last factor) - L + above.

        below = sqrt(e^2 + (faster * M)^2 * min(t - D, 12,000 h) / 6,000 h)
        above = sqrt(e^2 + (slower * L)^2 * age)

    Both allow for scatter e and for a change of rate. Decay can only slow to a halt, but it can speed up as a new
    mechanism sets in, so the lower margin also grows as the rate wanders: with the root of time. M is L at no less than
    `LEAST_RATE_AT_RISK_PER_H`. e opens over one round from the last reading's error to the `later_error`. The curves of
    [PNNL] bear this out up to `calibrated_to_h`.

    Args:
        trend: One curve, or arrays that broadcast with `at_h`. It and L and D are as in `best_estimate`.
        at_h: The burning times t, from D on.
        calibration: `CALIBRATION`, except while that is being fitted.
        error: The last reading's, as from `error_of`.
    """
    ahead_h = at_h - trend.test_h
    loss = _rate_per_h(trend, calibration) * ahead_h
    growth = np.maximum(later_error(trend) - error, 0)
    scatter2 = (error + growth * np.minimum(ahead_h / NEXT_ROUND_H, 1)) ** 2
    wander2 = np.minimum(ahead_h, WANDER_H) / SHORTEST_CALIBRATED_TEST_H
    centre = np.log(trend.last_factor) - loss
    at_risk = np.maximum(trend.rate_per_h, LEAST_RATE_AT_RISK_PER_H) * ahead_h
    below = np.sqrt(scatter2 + (calibration.faster * at_risk) ** 2 * wander2)
    above = np.sqrt(scatter2 + calibration.slower**2 * trend.age * loss**2)
    return centre - below, centre + above


def error_of(scatter: float | Floats) -> Floats:
    """The 90 % error of ln(factor) for readings of that scatter s: 1.645 * sqrt(s^2 + least scatter^2)."""
    return _NORMAL_90 * np.hypot(scatter, LEAST_SCATTER)


def later_error(trend: Trend) -> Floats:
    """The error of a reading still to come. A curve that has strayed from one exponential goes on doing so."""
    return error_of(trend.stray) * trend.age


def trend_of(result: Forecast) -> Trend:
    """Where the forecast's curve stands, whatever its method.

    The rate, per hour, is the mean of two fitted ones: over the LED window, and over the test's second half.
    """
    curve, first, method = result.curve, result.curve.first_after_initial, METHODS[DEFAULT_METHOD]
    hours, factor = once_an_hour(curve.hours[first:], curve.factor[first:])
    early, half = hours.searchsorted([method.earliest_fit_h - TOLERANCE_H, curve.test_h / 2 - 2 * TOLERANCE_H]).tolist()
    starts = [min(start, len(hours) - FEWEST_POINTS) for start in (early, method.window_start(hours), half)]
    # Unless an hour repeats, the forecast's own fit is over the last of these points.
    fits = {len(hours) - len(result.fit.hours): result.fit} if len(hours) == len(curve.hours) - first else {}
    fits |= {start: fit_exponential(hours[start:], factor[start:]) for start in set(starts) - set(fits)}
    whole, window, recent = (fits[start] for start in starts)
    rate_per_h = (window.alpha_per_h + recent.alpha_per_h) / 2
    scatter, stray = math.sqrt(window.residual_variance), math.sqrt(whole.residual_variance)
    return Trend(curve.test_h, float(factor[-1]), rate_per_h, scatter, stray)


def best_estimate(trend: Trend, at_h: Floats, calibration: Calibration) -> Floats:
    """The last reading, carried on at the recent rate: last factor * exp(-L).

    L = max(rate, least rate) * (t - D) is the expected loss of ln(factor) from the test's end D to the hour t. No
    standard gives this; it is calibrated on the LED curves of [PNNL].

    Args:
        trend: One curve, or as many as `at_h` has hours.
        at_h: The burning times t. One within the test gets the last factor.
        calibration: `CALIBRATION`, except while that is being fitted.
    """
    return trend.last_factor * np.exp(-_rate_per_h(trend, calibration) * np.maximum(at_h - trend.test_h, 0))


def calibrated_to_h(result: Forecast) -> float:
    """The hour up to which real curves bear the range out: the end of the test, where none do."""
    test_h = result.curve.test_h
    if result.lamp_type != "led" or not SHORTEST_CALIBRATED_TEST_H - TOLERANCE_H <= test_h <= LONGEST_CALIBRATED_TEST_H:
        return test_h
    return min(CALIBRATED_MULTIPLE * max(test_h, SHORTEST_CALIBRATED_TEST_H), LATEST_CALIBRATED_H)


def default_hour_h(result: Forecast) -> float:
    """An hour worth asking about: twice the test, in whole thousands."""
    return min(max(round(2 * result.curve.test_h, -3), 1000.0), LATEST_HOUR_H)


def _reading_error(result: Forecast, trend: Trend) -> float:
    """Of a measured mean. It is no less than the one that gives a measured life its interval."""
    error = float(error_of(trend.scatter))
    if result.measured and result.life_h is not None:
        return max(error, measured_error(result.curve, result.fit, result.life_h))
    return error


def _statistical_edges(result: Forecast, at_h: Floats) -> tuple[Floats, Floats]:
    fit = result.fit
    return result.error.log_band(at_h, life_to_level_h(fit.alpha_per_h, fit.b, result.level / 100))


def _rate_per_h(trend: Trend, calibration: Calibration) -> Floats:
    return np.maximum(trend.rate_per_h, calibration.least_rate_per_h)
