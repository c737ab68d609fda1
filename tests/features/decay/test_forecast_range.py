import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lampcore.core.errors import InputError
from lampcore.features.decay.model.forecast_range import CALIBRATION, fan_at, range_at
from lampcore.features.decay.text.forecast_range import describe_range, range_warnings
from tests.support import curve_batch, forecast, lamps_batch, simulated_flux

HOURS = np.arange(0, 6001, 1000)
#: The LED paper's mean factors.
LED = [1, 0.98643, 0.96866, 0.95804, 0.94873, 0.93046, 0.92451]


def steady(test_h=6000, rate_per_h=1e-5, **details):
    hours = np.arange(0, test_h + 1, 1000)
    return forecast(curve_batch(hours, np.exp(-rate_per_h * hours), **details))


def test_a_pure_exponential_is_carried_on_with_the_documented_margins():
    estimate = range_at(steady(), 12_000)
    reading_error, loss = 1.645 * 0.0015, 0.06
    below, above = (math.hypot(reading_error, share * loss) for share in (CALIBRATION.faster, CALIBRATION.slower))
    assert estimate.factor == pytest.approx(math.exp(-0.12))
    assert estimate.band == pytest.approx((math.exp(-0.12 - below), math.exp(-0.12 + above)))
    assert range_warnings(steady(), 12_000) == ()


def test_the_estimate_runs_from_the_last_reading_at_the_mean_of_two_rates():
    slopes = [np.polyfit(HOURS[start:], np.log(LED[start:]), 1)[0] for start in (1, 3)]
    estimate = range_at(forecast(curve_batch(HOURS, LED)), 10_000)
    assert estimate.factor == pytest.approx(LED[-1] * math.exp(4000 * np.mean(slopes)))


def test_a_rising_curve_is_expected_to_start_falling():
    result = steady(rate_per_h=-3e-6)
    expected = result.curve.factor[-1] * math.exp(-4000 * CALIBRATION.least_rate_per_h)
    assert range_at(result, 10_000).factor == pytest.approx(expected)


@pytest.mark.parametrize("factors", [LED, [1, 1.01, 1.012, 1.011, 1.013, 1.012, 1.014]])
def test_every_led_method_and_lamp_count_gives_the_same_range(factors):
    batch = curve_batch(HOURS, factors)
    settings = [(method, units) for method in ("iec62612", "tm21", "tm21-2011") for units in (None, 8, 25)]
    assert len({range_at(forecast(batch, method, units=units), 12_000) for method, units in settings}) == 1


def test_within_the_test_it_is_the_measured_mean_and_joins_the_forecast():
    result = forecast(curve_batch(HOURS, LED))
    assert range_at(result, 0).band == (1, 1)
    assert range_at(result, 2500).factor == pytest.approx((LED[2] + LED[3]) / 2)
    assert "not a forecast" in range_warnings(result, 6000)[0]
    assert range_at(result, 6000.01).band == pytest.approx(range_at(result, 6000).band, abs=1e-6)


def test_lamps_that_differ_widen_the_range_to_the_statistical_band():
    result = forecast(lamps_batch(HOURS, simulated_flux(np.random.default_rng(1), HOURS, lamps=4, spread=0.8)))
    averaged = forecast(curve_batch(HOURS, result.curve.factor))
    fan = fan_at(result, [7000])
    assert range_at(result, 7000).band == pytest.approx((fan.inner_low[0], fan.inner_high[0]))
    assert np.ptp(range_at(result, 7000).band) > 1.5 * np.ptp(range_at(averaged, 7000).band)


@pytest.mark.parametrize(
    ("test_h", "at_h", "details", "words"),
    [
        (6000, 18_001, {}, "Beyond 18,000 h"),
        (8000, 21_000, {}, "Beyond 20,000 h"),
        (4000, 6000, {}, "After only 4,000 h"),
        (13_000, 14_000, {}, "a test this long"),
        (6000, 8000, {"lamp_type": "cfl"}, "For CFL lamps"),
    ],
)
def test_it_warns_outside_its_calibration(test_h, at_h, details, words):
    result = steady(test_h, **details)
    (warning,) = range_warnings(result, at_h)
    assert words in warning
    assert "forecast range, a rough guide, is" in describe_range(result, range_at(result, at_h))


def test_other_lamps_than_leds_keep_the_methods_own_fit():
    result = forecast(curve_batch(HOURS, LED), "uv")
    assert range_at(result, 9000).factor == pytest.approx(result.b * math.exp(-9000 * result.alpha_per_h))


@pytest.mark.parametrize(
    ("rate_per_h", "level", "at_h", "words"),
    [
        (1e-5, 70, 3000, "At 3,000 h the measured mean was 97.0 %"),
        (1e-5, 70, 12_000, "A fall below 70 % by then is unlikely"),
        # The lower edge by hand: exp(-0.186 - 0.958 * sqrt(2) * 0.126) = 0.700 at 18,600 h.
        (1e-5, 70, 20_000, "could fall below 70 % as early as 18,600 h"),
        (1e-5, 94, 6500, "by the next reading"),
        (5e-5, 70, 12_000, "very likely be below 70 %"),
    ],
)
def test_the_reading_says_how_soon_the_level_could_be_reached(rate_per_h, level, at_h, words):
    result = forecast(curve_batch(HOURS, np.exp(-rate_per_h * HOURS)), level=level)
    assert words in describe_range(result, range_at(result, at_h))


@pytest.mark.parametrize("at_h", [-1, math.nan, math.inf, 1e300])
def test_an_impossible_hour_is_refused(at_h):
    with pytest.raises(InputError, match="hour to forecast"):
        range_at(steady(), at_h)


@given(
    st.lists(st.floats(0.4, 1.3), min_size=3, max_size=14),
    st.sampled_from([1, 200, 1000, 9000]),
    st.sampled_from(["iec62612", "tm21", "uv"]),
)
def test_the_range_is_finite_and_holds_the_estimate_and_the_statistical_band(factors, step_h, method):
    result = forecast(curve_batch(step_h * np.arange(len(factors) + 1), [1, *factors]), method)
    fan = fan_at(result, [0, *np.geomspace(1, 1e6, 12)])
    assert np.isfinite([fan.low, fan.high]).all()
    assert ((fan.low >= 0) & (fan.low <= fan.factor) & (fan.factor <= fan.high)).all()
    assert not ((fan.inner_low < fan.low) | (fan.inner_high > fan.high)).any()
