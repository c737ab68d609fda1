import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as some

from lampcore.core.batches import Exclusion, Readings
from lampcore.core.errors import InputError
from lampcore.features.decay import text
from lampcore.features.decay.model.methods import METHODS
from tests.support import curve_batch, forecast, lamps_batch, simulated_flux

HOURS = np.arange(0, 6001, 1000)
seeds, methods = some.integers(0, 2**32), some.sampled_from(list(METHODS))


def exact(hours=HOURS, alpha=1e-5, **details):
    return curve_batch(hours, np.exp(-alpha * np.array(hours)), **details)


def numbers(result):
    return (result.alpha_per_h, result.b, result.life_h, *result.life_interval_h, result.limit_h or 0, result.units)


def warned(result, words):
    return any(words in warning for warning in result.warnings)


@given(seeds, methods, some.floats(1e-6, 1e6))
def test_scaling_each_lamp_changes_no_result(seed, method, scale):
    rng = np.random.default_rng(seed)
    flux = simulated_flux(rng, HOURS)
    scaled = lamps_batch(HOURS, flux * scale * rng.uniform(0.5, 2, (10, 1)))
    assert numbers(forecast(scaled, method)) == pytest.approx(
        numbers(forecast(lamps_batch(HOURS, flux), method)), rel=1e-8
    )


@given(seeds, methods)
def test_reordering_rows_and_lamps_changes_no_result(seed, method):
    rng = np.random.default_rng(seed)
    batch = lamps_batch(HOURS, simulated_flux(rng, HOURS, 12))
    old, rows, lamps = batch.readings, rng.permutation(12 * 7), rng.permutation(12)
    names = tuple(old.lamps[lamp] for lamp in np.argsort(lamps))
    shuffled = replace(batch, readings=Readings(names, lamps[old.lamp][rows], old.hours[rows], old.flux[rows], False))
    assert numbers(forecast(shuffled, method)) == pytest.approx(numbers(forecast(batch, method)), rel=1e-9)


@given(methods, some.floats(2.1e-6, 4e-5), some.floats(0.95, 1.04), some.floats(30, 70))
def test_an_exact_exponential_is_recovered(method, alpha, b, level):
    result = forecast(curve_batch(HOURS[1:], b * np.exp(-alpha * HOURS[1:])), method, level)
    life_h = math.log(100 * b / level) / alpha
    assert (result.alpha_per_h, result.b, result.life_h) == pytest.approx((alpha, b, life_h), rel=1e-9)
    assert result.life_interval_h == pytest.approx((life_h, life_h), rel=1e-6)


@given(some.lists(some.floats(0.3, 1.3), min_size=1, max_size=12), methods, some.floats(50, 99))
def test_any_curve_gets_a_sound_answer_or_a_refusal(factors, method, level):
    try:
        result = forecast(curve_batch(np.arange(1, len(factors) + 1) * 1000, factors), method, level)
    except InputError as refusal:
        assert len(factors) < 3 and "at least three" in str(refusal)
        return
    low_h, high_h = result.life_interval_h
    assert 0 <= low_h <= (high_h if result.life_h is None else result.life_h) <= high_h
    assert result.life_h is None or 0 < result.life_h < math.inf
    assert "nan" not in text.basis(result) + text.answer(result, 20_000)


@pytest.mark.parametrize(
    ("hours", "start_h"),
    [
        (range(0, 6001, 500), 1000),
        ([0, 500, 952, 2000, 3000, 4000, 5000, 5952], 952),
        ([0, 951, 2000, 3000, 4000, 5000, 6000], 2000),
        (range(0, 8001, 1000), 3000),
        ([0, 1000, 2000, 3000, 4000, 5040, 6000, 8000, 10_048], 5040),
        ([0, 1000, 2000, 3000, 4000, 5040, 6000, 8000, 10_049], 4000),
        (range(0, 15_001, 1000), 7000),
    ],
)
def test_the_led_window(hours, start_h):
    assert forecast(exact(list(hours))).fit.hours[0] == start_h


@pytest.mark.parametrize("method", ["tm21", "tm21-2011"])
@pytest.mark.parametrize(("units", "limit_h"), [(20, 36_000), (19, 33_000), (10, 33_000), (9, None), (None, None)])
def test_tm21_limits_follow_the_surviving_units(method, units, limit_h):
    result = forecast(exact(), method, units=units)
    assert (result.limit_h, result.reportable) == (limit_h, limit_h is not None)


def test_only_the_2021_edition_limits_the_gap():
    batch = exact([0, 1000, 2000, 3049, 4000, 5000, 6000], units_tested=20)
    assert warned(forecast(batch, "tm21"), "one gap is 1,049 h")
    assert not forecast(batch, "tm21").reportable and forecast(batch, "tm21-2011").reportable


@pytest.mark.parametrize("alpha", [0, -3e-6])
def test_flat_or_rising_flux(alpha):
    batch = exact(alpha=alpha, units_tested=20)
    assert forecast(batch).reported == "L70(6k) > 24,000 h"
    assert forecast(batch, "tm21-2011").reported == "L70(6k) > 36,000 h"
    assert forecast(batch, "uv").reported == "L70(6k): no decay seen"
    assert forecast(batch).life_h is None and forecast(batch).alpha_per_h == pytest.approx(alpha)
    floored = forecast(batch, "tm21")
    assert (floored.alpha_per_h, floored.b) == pytest.approx((2e-6, math.exp((2e-6 - alpha) * 6000)))


def test_a_level_reached_in_the_test_is_measured():
    result = forecast(curve_batch(HOURS, [1, 0.95, 0.9, 0.83, 0.76, 0.68, 0.62]))
    assert (result.life_h, result.measured) == (pytest.approx(4750), True)
    assert result.reported == "L70(6k) = 4,800 h (measured)"


def test_a_dip_that_recovers_is_only_a_warning():
    result = forecast(curve_batch(HOURS, [1, 0.97, 0.94, 0.895, 0.92, 0.915, 0.91]), level=90)
    assert not result.measured and warned(result, "dipped below 90 % at 3,000 h")


def test_a_young_test_is_provisional():
    result = forecast(exact([0, 250, 500, 1000]))
    assert result.life_h == pytest.approx(-math.log(0.7) / 1e-5)
    assert list(result.fit.hours) == [250, 500, 1000]
    assert not result.reportable and warned(result, "a test of 6,000 h")


def test_radiant_flux_is_r_under_tm21_only():
    batch = exact(quantity="radiant", units_tested=20)
    assert (forecast(batch, "tm21").symbol, forecast(batch).symbol) == ("R70", "L70")


def test_a_failed_lamp_is_out_of_the_mean_at_all_times():
    flux = simulated_flux(np.random.default_rng(1), HOURS)
    without = forecast(lamps_batch(HOURS, flux[:9]))
    flux[9, 4:] = np.nan
    result = forecast(lamps_batch(HOURS, flux))
    assert numbers(result) == pytest.approx(numbers(without)) and warned(result, "L10 (by 4,000 h)")


def test_lamps_read_hours_apart_are_one_round():
    batch = lamps_batch(HOURS, simulated_flux(np.random.default_rng(1), HOURS))
    hours = batch.readings.hours + (batch.readings.hours > 0) * (batch.readings.lamp - 4.5)
    staggered = replace(batch, readings=replace(batch.readings, hours=hours))
    assert numbers(forecast(staggered)) == pytest.approx(numbers(forecast(batch)))


def test_an_excluded_lamp_does_not_count():
    flux = simulated_flux(np.random.default_rng(1), HOURS)
    result = forecast(replace(lamps_batch(HOURS, flux), exclusions=(Exclusion("L01", None, "dropped"),)))
    assert numbers(result) == pytest.approx(numbers(forecast(lamps_batch(HOURS, flux[1:]))))
    assert warned(result, "7 readings (L01: dropped)")


def test_one_lamp_gets_a_life_and_a_warning():
    result = forecast(lamps_batch(HOURS, [800 * np.exp(-1e-5 * HOURS)]))
    assert result.life_h == pytest.approx(35_667.5, abs=0.1) and warned(result, "one lamp")


def test_the_same_hour_twice_keeps_both_points():
    result = forecast(exact([0, 1000, 2000, 2000, 3000, 4000, 5000, 6000]))
    assert len(result.fit.hours) == 7 and warned(result, "same hour twice")


@pytest.mark.parametrize(
    ("batch", "settings", "cause"),
    [
        (exact([0, 1000]), {}, "at least three"),
        (
            lamps_batch([0, 1000, 2000, 3000], [[800, 790, np.nan, None], [810, np.nan, None, None]]),
            {},
            "All lamps failed",
        ),
        (lamps_batch([1000, 2000, 3000], [[800, 790, 780]]), {}, "no initial reading"),
        (lamps_batch([0, 1000, 2000, 3000], [[800, 790, 78, 770]]), {}, "L01 at 2,000 h .* slipped decimal"),
        (lamps_batch([0, 1000, 2000, 3000], [[800, -790, 780, 770]]), {}, "L01 at 1,000 h is negative"),
        (lamps_batch([0, 1000, 1000, 3000], [[800, 790, 780, 770]]), {}, "L01 at 1,000 h is given twice"),
        (lamps_batch([0, 1000, 2000, 3000], [[800, 0, 780, 770]]), {}, "L01 at 2,000 h gives light"),
        (exact(), {"level": 0.7}, "percentage"),
        (exact(), {"level": math.nan}, "percentage"),
        (exact(), {"from_h": 5000}, "fewer than three"),
        (exact(), {"until_h": -1}, "above zero"),
        (exact(), {"method": "lm84"}, "no method called"),
    ],
)
def test_refusals_name_the_cause(batch, settings, cause):
    with pytest.raises(InputError, match=cause):
        forecast(batch, **settings)


@pytest.mark.parametrize(
    ("lamps", "words"), [(3, "Lamp L04 at 3,000 h jumps"), (slice(None), "At 3,000 h every lamp moves together")]
)
def test_doubtful_readings_are_named(lamps, words):
    flux = simulated_flux(np.random.default_rng(1), HOURS)
    assert not forecast(lamps_batch(HOURS, flux)).warnings
    flux[lamps, 3] *= 0.92
    (warning,) = forecast(lamps_batch(HOURS, flux)).warnings
    assert warning.startswith(words)


@pytest.mark.parametrize(("method", "start_h"), [("tm21-2011", 3040), ("tm21", 2000)])
def test_the_2011_edition_takes_a_reading_up_to_48_h_late_as_on_the_boundary(method, start_h):
    assert forecast(exact([0, 1000, 2000, 3040, 4000, 5000, 6000, 7000, 8000]), method).fit.hours[0] == start_h


@pytest.mark.parametrize(
    "bend",
    [np.exp(-((HOURS / 12_000) ** 3)), 1 - 0.12 * (1 - np.exp(-HOURS / 1500)), np.exp(-2e-3 * np.expm1(HOURS / 1400))],
)
def test_a_smooth_bend_is_not_blamed_on_the_photometer(bend):
    flux = simulated_flux(np.random.default_rng(1), HOURS) * bend
    assert not warned(forecast(lamps_batch(HOURS, flux)), "photometer")


@pytest.mark.parametrize("seed", range(10))
def test_nor_is_one_mistyped_reading(seed):
    flux = simulated_flux(np.random.default_rng(seed), HOURS, lamps=4, spread=0.02, shared_noise=0.002)
    flux[0, 3] *= 0.8
    result = forecast(lamps_batch(HOURS, flux))
    assert warned(result, "L01 at 3,000 h jumps") and not warned(result, "photometer")
