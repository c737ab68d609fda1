import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lampcore.core.errors import InputError
from lampcore.features.decay.model.curve_models import compare_models
from lampcore.features.decay.text.curve_models import curve_model_warnings, describe_curve_models, describe_left_out
from tests.support import curve_batch, forecast

HOURS = np.arange(0, 10_001, 500.0)
LED_HOURS = np.arange(0, 6001, 1000.0)
#: The LED paper's mean factors.
LED = np.array([1, 0.98643, 0.96866, 0.95804, 0.94873, 0.93046, 0.92451])


def compared(hours, factors, whole_test=True, **options):
    return compare_models(forecast(curve_batch(hours, factors), **options), whole_test)


def warnings_of(hours, factors):
    result = forecast(curve_batch(hours, factors))
    return curve_model_warnings(compare_models(result, whole_test=True), result)


def by_key(comparison):
    return {fit.curve.model.key: fit for fit in comparison.fits}


@pytest.mark.parametrize(
    ("key", "factors", "life_h"),
    [
        ("exponential", np.exp(-2e-5 * HOURS), math.log(1 / 0.7) / 2e-5),
        ("linear", 1 - 2e-5 * HOURS, 15_000),
        ("power", 1 - 0.002 * np.sqrt(HOURS), 22_500),
        ("stretched", np.exp(-((HOURS / 20_000) ** 2)), 20_000 * math.sqrt(math.log(1 / 0.7))),
        ("two-term", np.exp(-1e-5 * HOURS) * (0.95 + 0.05 * np.exp(-HOURS / 900)), math.log(0.95 / 0.7) / 1e-5),
        ("two-term", np.exp(-1e-5 * HOURS) * (1.04 - 0.04 * np.exp(-HOURS / 900)), math.log(1.04 / 0.7) / 1e-5),
    ],
)
def test_each_model_wins_on_its_own_synthetic_curve_and_gives_its_life(key, factors, life_h):
    best = compared(HOURS, factors).fits[0]
    assert best.curve.model.key == key
    assert best.life_h == pytest.approx(life_h, rel=1e-4)


def test_the_exponential_is_the_standard_fit_and_the_marks_follow_their_formulas():
    """L70 of the LED paper is 27,218.7 h; the line is NumPy's."""
    fits = by_key(compared(LED_HOURS, LED, whole_test=False))
    assert fits["exponential"].life_h == pytest.approx(27_218.7, abs=0.05)
    slope, start = np.polyfit(LED_HOURS[1:], LED[1:], 1)
    deviation = LED[1:] - (start + slope * LED_HOURS[1:])
    line = fits["linear"]
    assert line.life_h == pytest.approx((0.7 - start) / slope, rel=1e-6)
    assert line.rms == pytest.approx(np.sqrt(np.mean(deviation**2)))
    assert line.relative_error == pytest.approx(np.mean(np.abs(deviation) / LED[1:]))
    assert line.aicc == pytest.approx(6 * np.log(np.mean(deviation**2)) + 6 + 24 / 2)


def test_anchored_models_count_time_from_an_initial_reading_after_ageing():
    power = by_key(compared(HOURS + 100, 1 - 0.002 * np.sqrt(HOURS)))["power"]
    assert power.life_h == pytest.approx(22_600, rel=1e-5)
    assert power.curve.written == "a = 0.2, m = 0.5, T = 10,000 h; t counts from 100 h"


def test_a_model_with_too_few_readings_is_left_out_saying_so():
    comparison = compared(LED_HOURS, LED, until_h=5000)
    assert set(by_key(comparison)) == {"exponential", "linear", "power", "stretched"}
    assert describe_left_out(comparison) == ["The two-term curve is left out: it needs 6 readings, and there are 5."]
    with pytest.raises(InputError, match=r"there are 4 to fit\. Add the next rounds"):
        compared(LED_HOURS, LED, until_h=4000)
    with pytest.raises(InputError, match="Fit them to the whole test"):
        compared(LED_HOURS, LED, whole_test=False, from_h=3000)


def test_quickening_decay_is_called_out():
    factors = np.exp(-((HOURS / 40_000) ** 2.5))
    comparison = compared(HOURS, factors)
    disagreement, pattern = warnings_of(HOURS, factors)
    assert "disagree widely" in disagreement
    assert "speeding up and its life may be too long" in pattern
    assert "against the exponential's" in describe_curve_models(comparison, "L70")


def test_slowing_decay_is_called_out():
    assert "slowing down and its life may be too short" in warnings_of(HOURS, 1 - 0.001 * np.sqrt(HOURS))[-1]


def test_a_wave_is_a_pattern_without_a_bend():
    factors = np.exp(-3e-5 * HOURS + 0.003 * np.sin((HOURS - 5250) / 1100))
    assert "long stretches" in warnings_of(HOURS, factors)[-1]


def test_plain_noise_is_seldom_called_a_pattern():
    rng = np.random.default_rng(1)
    curves = np.exp(-3e-5 * HOURS[:11] + 0.002 * rng.standard_normal((24, 11)))
    assert sum("pattern" in " ".join(warnings_of(HOURS[:11], curve)) for curve in curves) <= 4


def test_a_clean_exponential_has_no_warning():
    comparison = compared(HOURS, np.exp(-2e-5 * HOURS))
    assert warnings_of(HOURS, np.exp(-2e-5 * HOURS)) == ()
    assert describe_curve_models(comparison, "L70").startswith("The exponential describes these readings best")


def test_a_rising_curve_has_no_life_in_any_model():
    assert {fit.life_h for fit in compared(HOURS, 1 + 2e-6 * HOURS).fits} == {math.inf}


@settings(max_examples=15)
@given(st.lists(st.floats(0.4, 1.3), min_size=6, max_size=12), st.booleans())
def test_any_curve_gives_finite_marks_and_no_negative_life(factors, whole_test):
    comparison = compared(1000 * np.arange(len(factors) + 1), [1, *factors], whole_test)
    assert all(
        np.isfinite([fit.rms, fit.relative_error, fit.aicc]).all() and fit.life_h >= 0 for fit in comparison.fits
    )
