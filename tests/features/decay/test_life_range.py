import math

import numpy as np
import pytest

from lampcore.features.decay.model.forecast_range import fan_at
from lampcore.features.decay.model.life_range import is_calibrated, life_range_h
from lampcore.features.decay.model.methods import METHODS
from lampcore.features.decay.text import answer
from lampcore.features.decay.text.life_range import (
    claim_note,
    describe_interval,
    explain_life_range,
    hours_text,
    with_range,
)
from tests.support import curve_batch, forecast, lamps_batch


def steady(rate_per_h=1e-5, method="iec62612", level=70, test_h=6000, **details):
    hours = np.arange(0, test_h + 1, 1000)
    return forecast(curve_batch(hours, np.exp(-rate_per_h * hours), **details), method, level, units=20)


def random_forecast(rng):
    """A synthetic test that falls, rises or bends, smooth or noisy, often with the level close to its last reading."""
    hours = rng.choice([250, 1000, 2000]) * np.arange(rng.integers(4, 15))
    x, lamps = hours / hours[-1], rng.choice([1, 3, 20])
    loss = rng.choice([0.005, 0.05, 0.3]) * (rng.normal(1, 1) * x + rng.normal(0, 0.5) * x**2)
    noise = rng.choice([0, 0.002, 0.02]) * (rng.normal(size=len(x)) + rng.normal(size=(lamps, len(x))))
    flux = np.exp(-rng.normal(1, 0.3, (lamps, 1)) * loss.clip(-0.15, 0.6) + noise * (x > 0))
    batch = curve_batch(hours, flux[0]) if lamps == 1 else lamps_batch(hours, 1000 * flux)
    near = min(100 * flux[:, -1].mean() + rng.normal(0, 1), 99.5)
    return forecast(batch, rng.choice(list(METHODS)), rng.choice([70, 90, near]))


@pytest.fixture(scope="module")
def results():
    rng = np.random.default_rng(16)
    return [random_forecast(rng) for _ in range(400)]


def test_the_life_range_holds_the_life_and_never_contradicts_the_forecast_range(results):
    for result in results:
        (low_h, high_h), level, test_h = life_range_h(result), result.level / 100, result.curve.test_h
        assert 0 <= low_h <= (result.life_h or math.inf) <= high_h
        assert math.isfinite(low_h)
        hours = np.array([*(test_h + np.geomspace(1, 5e5, 40)), low_h, high_h])
        fan = fan_at(result, hours[(hours > test_h) & (hours <= 1e6)])
        assert (fan.hours[fan.low > level + 5e-4] < low_h).all()
        assert (fan.hours[fan.high < level - 5e-4] > high_h).all()


def test_the_ends_are_where_the_edges_meet_the_level(results):
    checked = 0
    for result in results:
        low_h, high_h = life_range_h(result)
        if result.measured or result.method.least_alpha_per_h or not result.curve.test_h < low_h <= high_h < 1e6:
            continue
        fan = fan_at(result, [low_h, high_h])
        assert (fan.low[0], fan.high[1]) == pytest.approx((result.level / 100,) * 2, abs=5e-4)
        assert low_h <= result.life_interval_h[0]
        assert high_h >= result.life_interval_h[1] * 0.999
        checked += 1
    assert checked > 50


def test_a_pure_exponential_gives_the_range_of_the_documented_rates():
    """By hand, leaving out the scatter of 0.25 %: the rates are 1 + 0.958 * sqrt(2) and 1 - 0.405 times its own."""
    to_go_h = -math.log(0.7) / 1e-5 - 6000
    assert life_range_h(steady()) == pytest.approx((6000 + to_go_h / 2.355, 6000 + to_go_h / 0.595), rel=1e-3)


@pytest.mark.parametrize("method", ["iec62612", "tm21-2011", "uv"])
def test_without_decay_there_is_a_low_end_and_no_high_one(method):
    low_h, high_h = life_range_h(steady(-1e-6, method))
    assert low_h == pytest.approx(6000 + (0.006 - math.log(0.7)) / (1.36e-6 + 0.958 * 2**0.5 * 2e-6), rel=1e-3)
    assert high_h == math.inf


def test_the_least_rate_of_tm21_bounds_the_range_and_holds_the_life_of_a_test_that_stays_flat():
    _, high_h = life_range_h(steady(0, "tm21", 90))
    assert high_h == pytest.approx(steady(0, "tm21", 90, test_h=12_000).life_h + 1.645 * 0.0015 / 2e-6)


def test_a_measured_life_keeps_its_interval_and_its_headline():
    result = forecast(curve_batch(1000 * np.arange(7), [1, 0.96, 0.94, 0.89, 0.87, 0.82, 0.8]), level=90)
    assert life_range_h(result) == result.life_interval_h
    assert with_range(answer(result), result) == "L90 was measured at 2,800 h."
    fan = fan_at(result, result.life_interval_h)
    assert (fan.low <= 0.9 + 1e-9).all()
    assert (fan.high >= 0.9 - 1e-9).all()


@pytest.mark.parametrize(
    "settings",
    [
        {"test_h": 5000},
        {"test_h": 13_000},
        {"lamp_type": "uv"},
        {"lamp_type": "cfl"},
        {"method": "uv", "lamp_type": "led"},
    ],
)
def test_outside_the_calibration_the_words_say_rough_guide_and_give_no_odds(settings):
    result = steady(2e-5, **settings)
    assert not is_calibrated(result)
    assert "as a rough guide, a longer test may find" in with_range(answer(result), result)
    assert "rough guide" in explain_life_range(result)
    assert "in ten" not in explain_life_range(result)


@pytest.mark.parametrize(
    ("rate_per_h", "declared_h", "headline"),
    [
        (2e-5, None, "L70 is 17,800 h; a longer test will probably find 12,000 to 26,000 h."),
        (
            1e-5,
            None,
            "the most that this test can show; a longer test will probably find 18,500 to 56,000 h (not reportable).",
        ),
        (1e-5, 30_000, "the declared 30,000 h. A longer test will probably find 18,500 to 56,000 h (not reportable)."),
    ],
)
def test_the_headline_carries_the_range(rate_per_h, declared_h, headline):
    result = steady(rate_per_h)
    assert with_range(answer(result, declared_h), result).endswith(headline)


def test_rounding_never_hides_that_the_claim_is_inside_the_range():
    assert hours_text((24_960, 30_010)) == "24,000 to 31,000 h"
    assert hours_text((24_960, math.inf)) == "24,000 h or more"
    assert "as little as 24,000 h" in claim_note((24_960, 30_010), 25_000, True)
    assert claim_note((25_000, 30_010), 25_000, True) == ""


def test_the_interval_says_what_it_leaves_out():
    assert "leaves out that decay may speed up or slow down" in describe_interval(steady())


def test_a_provisional_life_is_not_said_to_meet_or_miss_a_claim():
    hours = np.arange(0, 3001, 500)
    result = forecast(curve_batch(hours, np.exp(-4e-5 * hours)))
    for declared_h in (5000, 20_000):
        assert answer(result, declared_h) == (
            f"L70 is provisionally 8,900 h; this does not yet settle the declared {declared_h:,} h."
        )
