import math
from dataclasses import astuple

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lampcore.core.errors import InputError
from lampcore.features.decay.model.forecast_range import CALIBRATION, fan_at, range_at
from lampcore.features.decay.model.projection import forecast
from lampcore.features.decay.text.uncertainty import describe_range, range_warnings
from tests.benchmarks import forecast_range
from tests.support import curve_batch, lamps_batch, simulated_flux

HOURS = np.arange(0, 6001, 1000)
#: The LED paper's mean factors.
LED = [1, 0.98643, 0.96866, 0.95804, 0.94873, 0.93046, 0.92451]


def steady(test_h=6000, rate_per_h=1e-5, **details):
    hours = np.arange(0, test_h + 1, 1000)
    return forecast(curve_batch(hours, np.exp(-rate_per_h * hours), **details))


def test_a_pure_exponential_is_carried_on_with_the_documented_margins():
    estimate = range_at(steady(), 12_000)
    reading_error, loss = 1.645 * CALIBRATION.least_scatter, 0.06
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
    assert range_at(result, 7000).band == pytest.approx(np.ravel(result.error.band(7000)))
    assert np.ptp(range_at(result, 7000).band) > 1.5 * np.ptp(range_at(averaged, 7000).band)


@pytest.mark.parametrize(
    ("test_h", "at_h", "details", "words"),
    [
        (6000, 18_001, {}, "Beyond 18,000 h"),
        (8000, 21_000, {}, "Beyond 20,000 h"),
        (4000, 6000, {}, "After only 4,000 h"),
        (12_000, 14_000, {}, "a test this long"),
        (6000, 8000, {"lamp_type": "cfl"}, "For CFL lamps"),
    ],
)
def test_it_warns_outside_its_calibration(test_h, at_h, details, words):
    (warning,) = range_warnings(steady(test_h, **details), at_h)
    assert words in warning


def test_other_lamps_than_leds_keep_the_methods_own_fit():
    result = forecast(curve_batch(HOURS, LED), "uv")
    assert range_at(result, 9000).factor == pytest.approx(result.b * math.exp(-9000 * result.alpha_per_h))


@pytest.mark.parametrize(
    ("rate_per_h", "level", "at_h", "words"),
    [
        (1e-5, 70, 3000, "At 3,000 h the measured mean was 97.0 %"),
        (1e-5, 70, 12_000, "A fall below 70 % by then is unlikely"),
        # The lower edge by hand: exp(-0.16 - 1.52 * sqrt(10 / 6) * 0.10) = 0.700 at 16,000 h.
        (1e-5, 70, 18_000, "could fall below 70 % as early as 16,000 h"),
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


@pytest.fixture(scope="module")
def curves(shared_data):
    return forecast_range.read_curves(shared_data)


@pytest.fixture(scope="module")
def training(curves):
    return forecast_range.later_readings(curves, forecast_range.CALIBRATED_TESTS_H)


def test_the_script_reproduces_the_shipped_constants(training):
    assert astuple(forecast_range.calibrate(training)) == pytest.approx(astuple(CALIBRATION), rel=0.01)


def test_the_script_judges_what_the_product_gives(curves):
    long = {key: curve for key, curve in curves.items() if key[0] in ("FAF", "FT") and curve[0][-1] >= 9000}
    given_out = [range_at(forecast(curve_batch(*curve), until_h=6100), curve[0][-1]) for curve in long.values()]
    judged = forecast_range.predict(forecast_range.final_readings(long), CALIBRATION)
    np.testing.assert_allclose(np.transpose(judged), [(one.factor, *one.band) for one in given_out])


def test_left_out_data_sets_give_the_documented_figures(curves, training):
    """The textbook's figures are those of ../shared/methods/decay.md; ours are in docs/validation/uncertainty.md."""
    final = forecast_range.final_readings(curves)
    calibrations = forecast_range.folds(training, set(final.data_set))
    ours = forecast_range.judge(final, *forecast_range.left_out(final, calibrations))
    textbook = forecast_range.judge(final, *forecast_range.textbook(final))
    assert len(final.at_h) == 66
    assert astuple(textbook) == pytest.approx((1.58, 0.73, 17.5), rel=0.005)
    assert 0.88 <= ours.coverage <= 0.95
    assert ours.error == pytest.approx(1.43, abs=0.01)
    assert ours.score / textbook.score == pytest.approx(0.40, abs=0.01)
