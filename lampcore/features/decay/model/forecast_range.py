"""The best estimate of a later reading, and the 90 % forecast range round it.

The statistical interval assumes that decay stays exponential, and real LEDs stray from that. The estimate here carries
on from the last reading at the recent rate. The range allows for the error of a reading and for a change of that rate,
by amounts measured on real LM-80 curves (`python -m tests.benchmarks.forecast_range`). All arithmetic is on ln(factor).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from lampcore.core import formatting
from lampcore.core.batches import Floats
from lampcore.core.errors import InputError
from lampcore.features.decay.model.curve import Curve, crossing_h
from lampcore.features.decay.model.fit import fit_exponential
from lampcore.features.decay.model.methods import DEFAULT_METHOD, FEWEST_POINTS, METHODS, TOLERANCE_H
from lampcore.features.decay.model.projection import Forecast

#: Real curves bear the range out after tests of this length, up to this multiple of the test and up to this hour.
SHORTEST_CALIBRATED_TEST_H = 6000.0
LONGEST_CALIBRATED_TEST_H = 9500.0
CALIBRATED_MULTIPLE = 3.0
LATEST_CALIBRATED_H = 20_000.0
#: More than a century of burning.
LATEST_HOUR_H = 1e6
#: Nine in ten normal errors lie within this many standard deviations.
_NORMAL_90 = 1.645


@dataclass(frozen=True)
class Calibration:
    """The constants that are fitted to real curves."""

    #: An LED that looks flat or rising goes on to lose about this much.
    least_rate_per_h: float
    #: No reading is better than this, however smooth the curve has been.
    least_scatter: float
    #: How far the coming loss can exceed the expected one, as a multiple of it, one test length ahead.
    faster: float
    #: How far it can fall short of the expected one, as a fraction of it.
    slower: float


CALIBRATION = Calibration(least_rate_per_h=1.36e-6, least_scatter=0.00155, faster=1.52, slower=0.682)


@dataclass(frozen=True, eq=False)
class Trend:
    """Where a curve stands at the end of its test. The calibration passes arrays, for many curves at once."""

    test_h: float | Floats
    last_factor: float | Floats
    rate_per_h: float | Floats
    #: The standard deviation of ln(factor) about the fitted line.
    scatter: float | Floats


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

    low = factor * exp(-below) and high = factor * exp(above), with the `margins` below and above.

    Args:
        result: The forecast whose curve is carried on.
        hours: Burning times, from 0 to `LATEST_HOUR_H`. Past `calibrated_to_h` the range is a rough guide.
    """
    at_h = np.atleast_1d(np.asarray(hours, np.float64))
    wrong = at_h[~((at_h >= 0) & (at_h <= LATEST_HOUR_H))]
    if len(wrong):
        raise InputError(f"The hour to forecast must be from 0 to {formatting.hours(LATEST_HOUR_H)}, not {wrong[0]:g}.")
    curve = result.curve
    trend = trend_of(curve)
    ahead = at_h > curve.test_h
    factor = best_estimate(trend, at_h, CALIBRATION)
    if result.lamp_type != "led":
        # The estimate has beaten the method's own fit only on LEDs.
        factor = result.fit.at(at_h)
    factor[~ahead] = [curve.factor_at(hour) for hour in at_h[~ahead]]

    below, above = margins(trend, at_h, CALIBRATION)
    # The initial reading is 100 % by definition, so the margins open from nothing.
    initial_h = curve.hours[0] if curve.first_after_initial else 0.0
    opened = np.interp(at_h, [initial_h, curve.hours[curve.first_after_initial]], [0.0, 1.0])
    low, high = factor * np.exp(-below * opened), factor * np.exp(np.minimum(above * opened, 100.0))
    inner_low, inner_high = np.where(at_h >= result.fit.hours[0], result.error.band(at_h), np.nan)
    return Fan(at_h, factor, np.fmin(low, inner_low), np.fmax(high, inner_high), inner_low, inner_high)


def trend_of(curve: Curve) -> Trend:
    """Where the curve stands, whatever the method. It needs three readings after the initial one.

    The rate, per hour, is the mean of two fitted ones: over the LED window, and over the test's second half.
    """
    hours, group = np.unique(curve.hours[curve.first_after_initial :], return_inverse=True)
    factor = np.bincount(group, curve.factor[curve.first_after_initial :]) / np.bincount(group)
    latest_start = len(hours) - FEWEST_POINTS
    window = min(METHODS[DEFAULT_METHOD].window_start(hours), latest_start)
    half = min(int(np.searchsorted(hours, curve.test_h / 2 - 2 * TOLERANCE_H)), latest_start)
    whole, recent = (fit_exponential(hours[start:], factor[start:]) for start in (window, half))
    rate_per_h = (whole.alpha_per_h + recent.alpha_per_h) / 2
    return Trend(curve.test_h, float(factor[-1]), rate_per_h, whole.residual_variance**0.5)


def best_estimate(trend: Trend, at_h: Floats, calibration: Calibration) -> Floats:
    """The last reading, carried on at the recent rate: last factor * exp(-L).

    L = max(rate, least rate) * (t - D) is the expected loss of ln(factor) from the test's end D to the hour t. No
    standard gives this; it is calibrated on the LED curves of [PNNL].

    Args:
        trend: One curve, or as many as `at_h` has hours.
        at_h: The burning times t. One within the test gets the last factor.
        calibration: `CALIBRATION`, except while that is being fitted.
    """
    return trend.last_factor * np.exp(-_expected_loss(trend, at_h, calibration))


def margins(trend: Trend, at_h: Floats, calibration: Calibration) -> tuple[Floats, Floats]:
    """How far ln(factor) may lie below and above the best estimate, whose arguments and L, t and D these are.

        e = 1.645 * sqrt(scatter^2 + least scatter^2)
        below = sqrt(e^2 + (faster * L)^2 * (t - D) / D)
        above = sqrt(e^2 + (slower * L)^2)

    Both allow for a reading's error e and a change of rate. Decay can only slow to a halt, but it can speed up without
    bound as a new mechanism sets in, so the lower margin also grows as the rate wanders: with the root of time.
    The curves of [PNNL] bear this out up to `calibrated_to_h`.
    """
    loss = _expected_loss(trend, at_h, calibration)
    reading_error = _NORMAL_90 * np.hypot(trend.scatter, calibration.least_scatter)
    wander = np.sqrt(np.maximum(at_h / trend.test_h - 1, 0))
    below = np.hypot(reading_error, calibration.faster * wander * loss)
    return below, np.hypot(reading_error, calibration.slower * loss)


def calibrated_to_h(result: Forecast) -> float:
    """The hour up to which real curves bear the range out: the end of the test, where none do."""
    test_h = result.curve.test_h
    if result.lamp_type != "led" or not SHORTEST_CALIBRATED_TEST_H - TOLERANCE_H <= test_h <= LONGEST_CALIBRATED_TEST_H:
        return test_h
    return min(CALIBRATED_MULTIPLE * max(test_h, SHORTEST_CALIBRATED_TEST_H), LATEST_CALIBRATED_H)


def soonest_fall_h(result: Forecast, until_h: float) -> float | None:
    """When the range's lower edge reaches the level, at `until_h` at the latest; None if it starts below it."""
    level = result.level / 100
    ahead = fan_at(result, np.geomspace(result.curve.test_h, until_h, 200))
    if ahead.low[0] < level:
        return None
    return crossing_h(ahead.hours, ahead.low, level) or until_h


def default_hour_h(result: Forecast) -> float:
    """An hour worth asking about: twice the test, in whole thousands."""
    return min(max(round(2 * result.curve.test_h, -3), 1000.0), LATEST_HOUR_H)


def _expected_loss(trend: Trend, at_h: Floats, calibration: Calibration) -> Floats:
    return np.maximum(trend.rate_per_h, calibration.least_rate_per_h) * np.maximum(at_h - trend.test_h, 0)
