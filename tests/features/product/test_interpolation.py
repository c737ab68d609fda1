import csv
import math
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lampcore.core.batches import RefusedBatch
from lampcore.core.errors import InputError
from lampcore.features.product.cautions import conditions_warnings, in_situ_warnings
from lampcore.features.product.model.conditions import Conditions, conditions_of
from lampcore.features.product.model.interpolation import in_situ
from tests.support import forecast
from tests.support_in_situ import EXAMPLE_ENERGY_EV, HOURS, exact_condition, lm80_batches, true_alpha_per_h

GRID = [exact_condition(temp_c, current_ma) for temp_c in (55, 85, 105) for current_ma in (500, 700)]
MODULE = conditions_of(GRID)


def warned(result, words):
    warnings = conditions_warnings(result) if isinstance(result, Conditions) else in_situ_warnings(result)
    return any(words in warning for warning in warnings)


def test_the_six_cases_of_the_pnnl_calculator(shared_data):
    """lm80/reference-interpolation.csv, to the digits it prints; the life within 0.1 h."""
    conditions = conditions_of(lm80_batches(shared_data)["E21"], level=80)
    with (shared_data / "lm80" / "reference-interpolation.csv").open(encoding="utf-8") as file:
        cases = list(csv.DictReader(file))
    assert len(cases) == 6
    for case in cases:
        result = in_situ(conditions, float(case["insitu_temp_c"]), float(case["insitu_current_ma"]), package_w=3.2)
        assert result.life_h == pytest.approx(float(case["L80_calc_h"]), abs=0.1)
        assert result.alpha_per_h == pytest.approx(float(case["alpha"]), rel=1e-8)
        assert result.b == pytest.approx(float(case["B"]), abs=1e-8)
        assert result.factor_at(35_000) == pytest.approx(float(case["flux_at_35000h"]), abs=1e-6)
        assert (case["L80_reported"], result.reported) == (">60000", "L80(10k) > 60,000 h")
        assert warned(result, "against Arrhenius's law") == (case["insitu_temp_c"] == "117")


@pytest.mark.parametrize("method", ["tm21", "tm21-2011"])
def test_every_real_data_set_gives_a_life_within_its_tests_or_a_refusal(shared_data, method):
    results = []
    for batches in lm80_batches(shared_data).values():
        conditions = conditions_of(batches, method)
        for temp_c in (25, 55, 70, 95, 110, 130):
            for current_ma in (None, 100, 300, 450, 700, 900, 1200):
                with suppress(InputError):
                    results.append(in_situ(conditions, temp_c, current_ma))
    assert len(results) > 150
    for result in results:
        rates = [source.alpha_per_h for source in result.sources]
        assert min(rates) - 1e-18 <= result.alpha_per_h <= max(rates) + 1e-18
        assert result.life_h is None or 0 < result.life_h < math.inf


@given(st.floats(55, 105), st.floats(500, 700), st.permutations(GRID))
def test_an_exact_arrhenius_law_is_recovered_in_any_order(temp_c, current_ma, batches):
    result = in_situ(conditions_of(batches), temp_c, current_ma)
    assert result.life_h == pytest.approx(math.log(0.99 / 0.7) / true_alpha_per_h(temp_c, current_ma), rel=1e-8)
    assert result.activation_energy_ev == pytest.approx(EXAMPLE_ENERGY_EV, rel=1e-8)
    assert in_situ_warnings(result) == ()


def test_a_tested_condition_gives_that_batchs_own_life_even_when_measured():
    batch = exact_condition(85, 700, 5e-5)
    result = in_situ(conditions_of([exact_condition(55, 700), batch]), 85)
    assert result.life_h == forecast(batch, "tm21").life_h < 10_000
    assert warned(result, "was measured below 70 %")


def test_below_the_tests_the_lowest_condition_stands_in():
    result = in_situ(MODULE, 25, 100)
    assert result.life_h == forecast(GRID[0], "tm21").life_h
    assert warned(result, "25 °C is below the tests") and warned(result, "that for 500 mA")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((105.1, 700), "hottest test condition is 105 °C"),
        ((85, 701), "highest current tested at 85 °C is 700 mA"),
        ((85,), "tested at 500 and 700 mA"),
        ((math.nan, 700), "above absolute zero"),
        ((-300, 700), "above absolute zero"),
        ((85, 0), "above zero"),
        ((85, math.inf), "above zero"),
        ((85, 600, -1), "above zero"),
    ],
)
def test_refusals(arguments, words):
    with pytest.raises(InputError, match=words):
        in_situ(MODULE, *arguments)


def test_a_grid_with_a_missing_corner():
    conditions = conditions_of([*GRID[:4], exact_condition(105, 700), exact_condition(85, 1000)])
    raised = in_situ(conditions, 95, 500)
    assert raised.life_h == in_situ(conditions, 95, 700).life_h
    assert warned(raised, "500 mA is below the tests at 105 °C")
    with pytest.raises(InputError, match="at 105 °C is 700 mA"):
        in_situ(conditions, 95, 900)
    assert in_situ(conditions, 85, 900).activation_energy_ev is None
    with pytest.raises(InputError, match="no drive current in common"):
        in_situ(conditions_of([exact_condition(55, 1000), exact_condition(85, 700)]), 70, 500)


def test_how_far_apart_the_currents_may_be():
    def between(low_ma, high_ma, package_w):
        batches = [exact_condition(85, current_ma, 1e-5) for current_ma in (low_ma, high_ma)]
        return in_situ(conditions_of(batches), 85, low_ma + 10, package_w)

    assert between(100, 150, 0.6).reportable and between(100, 150, None).reportable
    assert between(100, 200, 0.61).reportable
    assert not between(100, 200, None).reportable
    assert between(350, 700, None).reportable and warned(between(350, 700, None), "taken to be rated over 0.6 W")
    with pytest.raises(InputError, match=r"more than 1\.5 times"):
        between(100, 151, 0.6)
    with pytest.raises(InputError, match="more than 2 times"):
        between(100, 201, 3)


def test_close_conditions_count_as_one_at_their_rounded_mean():
    conditions = conditions_of(
        [exact_condition(*place) for place in [(84.4, 349), (85.7, 700), (55, 353), (56.5, 705)]]
    )
    assert conditions.temps_c == [55, 56.5, pytest.approx(85.05, abs=0.051)]
    assert conditions.currents_ma() == [351, 700, 705]
    assert in_situ(conditions_of([exact_condition(85.04, 62.5, 1e-5)]), 85.04, 62.5).reportable
    assert warned(conditions_of([exact_condition(t, 700) for t in (84, 85, 86)]), "all count as 85 °C")


def test_of_two_batches_at_one_condition_the_shorter_life_is_used():
    worse = exact_condition(85.2, 700, 2e-5, name="Worse")
    result = in_situ(conditions_of([exact_condition(85, 700), worse]), 85)
    assert result.life_h == forecast(worse, "tm21").life_h
    assert warned(result, "shortest life is used: Worse")


def test_the_smallest_limit_of_the_tests_used_applies():
    short = exact_condition(105, 700, hours=HOURS[:7], units_tested=12)
    conditions = conditions_of([GRID[1], GRID[3], short])
    assert in_situ(conditions, 70).limit_h == 60_000
    assert in_situ(conditions, 90).reported == "L70(6k) > 33,000 h"


def test_a_test_that_is_not_reportable_makes_the_result_provisional():
    result = in_situ(conditions_of([GRID[1], exact_condition(85, 700, units_tested=7)]), 80)
    assert "provisional" in result.reported
    assert warned(result, "at least 10 surviving lamps")


def test_no_interpolation_passes_over_a_test_whose_lamps_all_failed():
    conditions = conditions_of([GRID[1], exact_condition(85, 700, failures=20), GRID[5]])
    with pytest.raises(InputError, match="All lamps failed"):
        in_situ(conditions, 70)
    assert in_situ(conditions, 105).activation_energy_ev is None


def test_each_edition_interpolates_b_its_own_way():
    batches = [exact_condition(55, 700, b=1.0), exact_condition(85, 700, b=0.9)]
    assert in_situ(conditions_of(batches), 61).b == pytest.approx(0.98)
    assert in_situ(conditions_of(batches, "tm21-2011"), 61).b == pytest.approx(math.sqrt(0.9))


def test_the_2011_edition_with_rising_flux():
    rising = exact_condition(55, 700, -1e-6)
    one = in_situ(conditions_of([rising, exact_condition(85, 700, 1e-5)], "tm21-2011"), 60)
    assert one.alpha_per_h == pytest.approx(1e-5) and one.activation_energy_ev is None
    both = in_situ(conditions_of([rising, exact_condition(85, 700, -2e-6)], "tm21-2011"), 60)
    assert (both.life_h, both.factor_at(20_000), both.reported) == (None, None, "L70(10k) > 60,000 h")


def test_batches_without_a_condition():
    bare, no_current = exact_condition(None, None, 1e-5, name="Bare"), exact_condition(85, None, 1e-5, name="Plain")
    conditions = conditions_of([*GRID, bare, no_current, RefusedBatch("Broken", "It is empty.")])
    assert len(conditions.tested) == 6
    assert warned(in_situ(conditions, 70, 600), "Bare and Plain") and warned(conditions, "Broken. It is empty.")
    assert warned(in_situ(conditions_of([no_current]), 70), "state no drive current")
    with pytest.raises(InputError, match="No batch states its drive current"):
        in_situ(conditions_of([no_current]), 70, 350)
    with pytest.raises(InputError, match="No batch states its case temperature"):
        conditions_of([bare])


def test_unlike_batches():
    with pytest.raises(InputError, match="photon and radiant"):
        conditions_of([exact_condition(55, 700, quantity="photon"), exact_condition(85, 700, quantity="radiant")])
    with pytest.raises(InputError, match="part of TM-21"):
        conditions_of(GRID, "uv")
    assert warned(
        conditions_of([exact_condition(55, 700, product="A"), exact_condition(85, 700, product="B")]), "A and B"
    )
