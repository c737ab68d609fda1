import math

import numpy as np
import pytest

from lampcore.core.errors import InputError
from lampcore.features.decay.model.lamp_lives import lamp_lives
from lampcore.features.decay.text.lamp_lives import describe_lives, lamp_life_warnings
from tests.support import curve_batch, forecast, lamps_batch

HOURS = np.arange(0, 6001, 1000.0)
LIVES_H = np.arange(11_000, 20_001, 1000.0)


def flux_of(lives_h):
    """Synthetic lamps that reach 70 % exactly at the given hours; a negative life rises."""
    return 1000 * 0.7 ** (HOURS / np.array(lives_h, float)[:, None])


def lives_of(flux, *settings):
    result = forecast(lamps_batch(HOURS, flux), *settings)
    lives = lamp_lives(result)
    return lives, describe_lives(lives, result)


def warnings_of(flux, *settings):
    result = forecast(lamps_batch(HOURS, flux), *settings)
    return lamp_life_warnings(lamp_lives(result), result)


@pytest.mark.parametrize("lamps", [7, 10, 13, 30])
def test_each_lamp_gets_its_own_life_and_the_shares_are_numpys_median_unbiased_quantiles(lamps):
    lives_h = np.random.default_rng(lamps).uniform(15_000, 30_000, lamps)
    lives, _ = lives_of(flux_of(lives_h))
    assert [lamp.life_h for lamp in lives.lamps] == pytest.approx(lives_h)
    expected = np.quantile(lives_h, [0.1, 0.5], method="median_unbiased")
    assert [share.life_h for share in lives.fading] == pytest.approx(expected)
    assert any("is rough" in warning for warning in warnings_of(flux_of(lives_h))) == (lamps < 29)


def test_b10_is_not_made_up_from_six_lamps():
    _, reading = lives_of(flux_of(LIVES_H[:6]))
    assert reading == "L70B10 cannot be given (it needs at least 7 lamps with a life) and L70B50 is 13,500 h."


@pytest.mark.parametrize("method", ["iec62612", "tm21"])
def test_lamps_that_do_not_decay_get_no_life_and_outlast_the_others(method):
    flux = flux_of([-1e6, math.inf, *LIVES_H[:8]])
    lives, _ = lives_of(flux, method)
    assert [(lamp.basis, lamp.life_h) for lamp in lives.lamps[:2]] == [("no-decay", math.inf)] * 2
    assert lives.fading[1].life_h == pytest.approx(15_500)
    assert "No decay is seen in 2 lamps (L01 and L02)" in warnings_of(flux, method)[0]


def test_a_share_that_falls_among_lamps_without_decay_has_no_figure():
    _, reading = lives_of(flux_of([*LIVES_H[:5], *[-1e6] * 5]))
    assert "L70B50 cannot be given (too few lamps show decay; it lies beyond 15,000 h)" in reading


def test_the_projection_limit_holds_for_the_shares_too():
    _, reading = lives_of(flux_of(2 * LIVES_H))
    assert reading == "L70B10 is 22,700 h and L70B50 is more than 24,000 h (calculated 31,000 h)."


def test_a_lamp_that_reached_the_level_has_a_measured_life():
    flux = flux_of(LIVES_H)
    flux[0] = [1000, 950, 900, 850, 800, 750, 650]
    lamp = lives_of(flux)[0].lamps[0]
    assert (lamp.basis, lamp.life_h) == ("measured", pytest.approx(5500))


def test_a_lamp_last_seen_above_the_level_has_lived_at_least_that_long():
    flux = flux_of(LIVES_H)
    flux[0] = [1000, 690, 680, 690, 690, 695, 705]
    flux[1] = [1000, 900, 800, 720, 710, 705, 701]
    assert [lamp.life_h for lamp in lives_of(flux)[0].lamps[:2]] == [math.inf, 6000]


def test_failed_lamps_are_out_of_the_b_lives_and_in_the_f_lives():
    flux = flux_of(LIVES_H)
    flux[9, 4:] = np.nan
    lives, reading = lives_of(flux)
    assert lives.fading[1].life_h == pytest.approx(15_000)
    expected = np.quantile([4000, *LIVES_H[:9]], [0.1, 0.5], method="median_unbiased")
    assert [share.life_h for share in lives.with_failures] == pytest.approx(expected)
    assert "Counting failed lamps too, L70F10 is 6,600 h" in reading


def test_missed_readings_are_bridged_until_too_few_are_left():
    flux = flux_of(LIVES_H).tolist()
    flux[0][3] = None
    flux[1][3:] = [None] * 4
    lives, _ = lives_of(flux)
    assert lives.lamps[0].life_h == pytest.approx(11_000)
    assert (lives.lamps[1].basis, len(lives.ranked)) == ("too-few-readings", 9)


def test_an_averaged_curve_is_refused():
    with pytest.raises(InputError, match="averaged curve"):
        lamp_lives(forecast(curve_batch(HOURS, np.exp(-1e-5 * HOURS))))


@pytest.mark.parametrize(("percent", "rough"), [(10, True), (75, False)])
def test_only_a_share_among_the_worst_tenth_is_said_to_rest_on_the_shortest_lives(percent, rough):
    result = forecast(lamps_batch(HOURS, flux_of(LIVES_H)))
    assert any("is rough" in warning for warning in lamp_life_warnings(lamp_lives(result, percent), result)) == rough
