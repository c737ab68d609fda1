import math

import numpy as np
import pytest

from lampcore.features.product.cautions import in_situ_warnings
from lampcore.features.product.model.conditions import conditions_of
from lampcore.features.product.model.interpolation import in_situ
from lampcore.features.product.text import flux_sentence
from tests.support import curve_batch
from tests.support_in_situ import HOURS, exact_condition


def bent(temp_c, current_ma, loss_at_1000_h):
    """A synthetic curve that falls with the root of time, so that its late window misses its early crossing."""
    factors = np.exp(-loss_at_1000_h * np.sqrt(HOURS / 1000))
    return curve_batch(HOURS, factors, f"Bent {temp_c}", case_temp_c=temp_c, current_ma=current_ma, units_tested=20)


def said(result):
    return " ".join(in_situ_warnings(result))


def lives_h(result):
    return [test.life_h or math.inf for test in result.sources]


@pytest.mark.parametrize("cool", [bent(55, 700, 0.16), exact_condition(55, 700, 1e-5)])
def test_beside_a_measured_life_its_logarithm_is_linear_in_one_over_kelvin(cool):
    result = in_situ(conditions_of([cool, bent(105, 700, 0.3)]), 70)
    cool_h, hot_h = lives_h(result)
    share = (1 / 343.15 - 1 / 328.15) / (1 / 378.15 - 1 / 328.15)
    assert result.life_h == pytest.approx(cool_h * (hot_h / cool_h) ** share, rel=1e-12)
    assert "the lives themselves are interpolated" in said(result)
    assert "fitted from 5,000 h on" in flux_sentence(result, 2000)


def test_between_currents_the_reciprocal_of_a_measured_life_is_linear():
    result = in_situ(conditions_of([bent(85, 500, 0.16), bent(85, 700, 0.3)]), 85, 550)
    low_h, high_h = lives_h(result)
    assert 1 / result.life_h == pytest.approx(0.75 / low_h + 0.25 / high_h, rel=1e-12)


def test_curves_that_start_below_the_level_give_their_measured_life():
    batches = [exact_condition(temp_c, 700, 1e-5, b=0.93) for temp_c in (55, 85)]
    result = in_situ(conditions_of(batches, level=95), 70)
    assert result.life_h == pytest.approx(1000 * 0.05 / (1 - 0.93 * math.exp(-0.01)))


@pytest.mark.parametrize("flat_alpha_per_h", [0, -4e-6])
@pytest.mark.parametrize(("flat_at", "asked"), [((85, 500), (85, 510)), ((55, 700), (56, 700))])
def test_under_the_2011_edition_a_test_without_decay_never_lengthens_the_life(flat_alpha_per_h, flat_at, asked):
    batches = [exact_condition(*flat_at, flat_alpha_per_h, b=1.03), exact_condition(85, 700, 1e-5, b=0.97)]
    result = in_situ(conditions_of(batches, "tm21-2011"), *asked)
    assert (result.alpha_per_h, result.b, result.life_h) == pytest.approx((1e-5, 0.97, math.log(0.97 / 0.7) / 1e-5))
    assert "never lengthens the life" in said(result)


def test_constants_that_overshoot_both_neighbours_give_the_longer_of_their_lives():
    """Both tests reach 90 % at 20,000 h, one from 101 % and one from 93 %."""
    batches = [exact_condition(t, 700, math.log(b / 0.9) / 20_000, b=b) for t, b in ((55, 0.93), (85, 1.01))]
    result = in_situ(conditions_of(batches, "tm21-2011", 90), 70)
    assert math.log(result.b / 0.9) / result.alpha_per_h > 23_000
    assert result.life_h == pytest.approx(20_000) and "not between the lives on either side" in said(result)


@pytest.mark.parametrize("method", ["tm21", "tm21-2011"])
def test_the_life_lies_between_its_neighbours_and_within_its_interval(method):
    """Seeded products of four tests, each rising, flat, decaying or measured below the level, with noise."""
    rng = np.random.default_rng(13)
    kinds = set()
    for _ in range(120):
        batches = []
        for temp_c, current_ma in ((55, 500), (55, 700), (105, 500), (105, 700)):
            loss = rng.choice([-1, 0, 1, 1, 1]) * 10 ** rng.uniform(-6.5, -4.5) * HOURS
            loss += rng.choice([0, 0.03, 0.25]) * rng.random() * np.sqrt(HOURS / 1000) + rng.normal(0, 0.002, 11)
            details = {"case_temp_c": temp_c, "current_ma": current_ma, "units_tested": 20}
            batches.append(curve_batch(HOURS, np.exp(loss[0] - loss), **details))
        conditions = conditions_of(batches, method, rng.choice([70, 80, 90]))
        for temp_c, current_ma in ((55, rng.uniform(500, 700)), (rng.uniform(55, 105), 700), (104.9, 501), (80, 600)):
            result = in_situ(conditions, temp_c, current_ma)
            life_h, (low_h, high_h) = result.life_h or math.inf, result.life_interval_h
            decaying_h = [each for each in lives_h(result) if each < math.inf] or [math.inf]
            assert min(decaying_h) * (1 - 1e-12) <= life_h <= max(decaying_h) * (1 + 1e-12)
            assert min(test.life_interval_h[0] for test in result.sources) <= low_h <= life_h <= high_h
            kinds.add((result.estimate.measured, math.inf in lives_h(result)))
    assert len(kinds) == (4 if method == "tm21-2011" else 2)
