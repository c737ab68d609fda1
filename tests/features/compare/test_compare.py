import numpy as np
import pytest

from lampcore.core.checks import find_check
from lampcore.core.settings import Settings
from lampcore.features.compare import tables
from lampcore.features.compare.analyse import analyse
from lampcore.features.compare.charts import curves_chart, lives_chart
from lampcore.features.compare.text import comparison_answer
from lampcore.features.conformity.rules.own import OwnRule
from tests.support import HOSTILE_NAME, curve_batch, forecast, lamps_batch, simulated_flux, validated

HOURS = np.arange(0, 6001, 1000)


def batch(name, alpha_per_h, hours=HOURS, **details):
    return lamps_batch(hours, simulated_flux(np.random.default_rng(1), hours, 10, alpha_per_h), name, **details)


def headline(*batches):
    return " ".join(comparison_answer(analyse(batches, Settings({}))))


def test_a_batch_is_called_best_only_when_its_interval_is_clear():
    assert headline(batch("Poor", 4e-5), batch("Good", 2e-5)).startswith("Good lasts longest. L70 is")
    close = headline(batch("A", 2e-5), batch("B", 2.05e-5), batch("Poor", 4e-5))
    assert "do not show" in close and "“A” and “B” cannot" in close and "The other one wears out sooner" in close


def test_lives_past_the_limit_are_not_ranked():
    assert "cannot be told apart" in headline(batch("A", 2e-6), batch("B", 1e-5))
    assert "Flat lasts longest. L70 is more than 24,000 h" in headline(batch("Flat", -1e-6), batch("B", 3e-5))


def test_a_life_within_its_limit_is_ranked_even_if_its_interval_passes_the_limit():
    near, long = batch("Near", 1.48e-5), batch("Long", 5e-6, np.arange(0, 10_001, 1000))
    assert forecast(near).life_h < 24_000 < forecast(near).life_interval_h[1]
    assert headline(near, long).startswith("Long lasts longest.")


def test_a_young_test_makes_the_ranking_provisional():
    assert "provisionally lasts longest" in headline(batch("Good", 2e-5), batch("Young", 4e-5, HOURS[:5]))


def test_each_row_is_the_batchs_own_forecast_and_its_claim_keeps_its_level():
    led, uv = batch("LED", 2e-5, declared_life_h=15_000), batch("UV", 4e-5, lamp_type="uv")
    comparison = analyse([led, uv], Settings({"level": "80"}))
    assert [r.life_h for r in comparison.forecasts] == [forecast(led, level=80).life_h, forecast(uv, "uv", 80).life_h]
    assert find_check(comparison.rows[0].standard, "declared-life").measured == forecast(led).life_h
    assert "different methods" in comparison.warnings[0]
    assert {r.curve.test_h for r in analyse([led, uv], Settings({"method": "uv", "until": "4000"})).forecasts} == {4000}


@pytest.mark.parametrize("with_forecast", [True, False])
def test_batches_without_a_forecast_keep_their_rows_in_every_chart_and_table(with_forecast):
    batches = [
        curve_batch([0, 1000], [1, 0.99], "Two readings"),
        curve_batch([0, 1000, 2000], [1, 0.09, 0.98], "Slipped"),
        lamps_batch([0, 1000], [[100, np.nan]], "Dead"),
        *[batch(HOSTILE_NAME, 2e-5), curve_batch(HOURS, np.ones(7), "Flat")] * with_forecast,
    ]
    comparison = analyse(batches, Settings({}), [OwnRule("Rule", "life", 80, 5000)])
    assert sum("is not ranked" in warning for warning in comparison.warnings) == 3
    assert ("None of these" in comparison_answer(comparison)[0]) != with_forecast
    badges = [row[-1] for row in tables.lives_table(comparison).shown()]
    assert badges == ["? Inconclusive", "", "✗ Fail", *["✓ Pass", "✓ Pass"] * with_forecast]
    for table in (tables.intervals_table, tables.verdicts_table, tables.reasons_table, tables.curves_table):
        assert "nan" not in {cell for row in table(comparison).shown() for cell in row}
    for chart in (curves_chart, lives_chart)[: 1 + with_forecast]:
        assert "<b>" not in str(validated(chart(comparison)).to_dict())


def test_each_batch_has_the_badges_of_its_own_sets_only():
    batches = [batch("A", 2e-5, rule_sets=("iec",)), batch("B", 2e-5)]
    table = tables.verdicts_table(analyse(batches, Settings({"rule_sets": "usual"}), usual_sets=("doe-led",)))
    assert [column.heading for column in table.columns[2:]] == ["IEC maintenance code", "DOE lifetime"]
    assert [[cell is None for cell in row[2:]] for row in table.rows] == [[False, True], [True, False]]


def test_a_lead_that_longer_tests_could_undo_says_so():
    assert "could change the order" in headline(batch("Poor", 2.6e-5), batch("Good", 2e-5))
