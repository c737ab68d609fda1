"""The charts and tables that stand beside the forecast, on ordinary and awkward synthetic batches."""

import numpy as np
import pytest

from lampcore.features.decay.charts.backtest import backtest_chart, error_chart, history_chart
from lampcore.features.decay.charts.curve_models import deviations_chart, models_chart
from lampcore.features.decay.charts.forecast_range import fan_chart, fan_end_h
from lampcore.features.decay.charts.lamp_lives import lives_chart
from lampcore.features.decay.model.backtest import backtest, history
from lampcore.features.decay.model.curve_models import compare_models
from lampcore.features.decay.model.forecast_range import range_at
from lampcore.features.decay.model.lamp_lives import lamp_lives
from lampcore.features.decay.tables.backtest import backtest_table, history_table
from lampcore.features.decay.tables.curve_models import fitted_table, formulas_table, marks_table, ranking_table
from lampcore.features.decay.tables.forecast_range import range_table
from lampcore.features.decay.tables.lamp_lives import lives_table
from tests.support import curve_batch, forecast, lamps_batch, simulated_flux, validated

HOURS = np.arange(0, 6001, 1000)


def batch_of(alpha_per_h, spread=0.15):
    return lamps_batch(HOURS, simulated_flux(np.random.default_rng(2), HOURS, 10, alpha_per_h, spread))


def named(figure):
    return {trace.name: trace for trace in validated(figure).data}


@pytest.mark.parametrize(
    ("alpha_per_h", "spread", "method", "declared_h"),
    [
        (1.5e-5, 0.15, "iec62612", 25_000),
        (-3e-6, 0.1, "tm21-2011", None),
        (1e-6, 3, "tm21", 5e4),
        (9e-5, 0.3, "uv", None),
    ],
    ids=["ordinary", "rising", "some rising", "measured"],
)
def test_every_chart_is_valid_with_finite_axes_and_every_table_shows(alpha_per_h, spread, method, declared_h):
    batch = batch_of(alpha_per_h, spread)
    result = forecast(batch, method)
    estimate, stages, check = range_at(result, 12_000), history(batch, result), backtest(batch, result)
    comparison, lives = compare_models(result), lamp_lives(result)
    for figure in (
        fan_chart(result, estimate, declared_h),
        history_chart(stages, "L70", declared_h),
        backtest_chart(check),
        error_chart(check),
        models_chart(comparison, result, declared_h),
        deviations_chart(comparison),
        lives_chart(lives, result, declared_h),
    ):
        layout = validated(figure).layout
        for axis in (layout.xaxis, layout.yaxis):
            assert axis.range is None or -np.inf < axis.range[0] < axis.range[1] < np.inf
    for table in (
        range_table(result, 12_000, fan_end_h(result, estimate, declared_h)),
        history_table(stages, "L70"),
        backtest_table(check),
        ranking_table(comparison, "L70"),
        formulas_table(comparison),
        fitted_table(comparison),
        lives_table(lives, result),
    ):
        assert table.rows
        assert not {"nan", "inf"} & {cell for row in table.shown() for cell in row}


def test_the_fan_and_its_table_show_the_range():
    result = forecast(batch_of(1.5e-5))
    estimate = range_at(result, 12_345)
    marker = named(fan_chart(result, estimate, None))["At 12,345 h"]
    assert marker.y[0] - marker.error_y.arrayminus[0] == pytest.approx(100 * estimate.band[0])
    rows = {row[0]: row for row in range_table(result, 12_345, 20_000).rows}
    assert rows[12_345][4:7] == pytest.approx(100 * np.array([estimate.factor, *estimate.band]))
    assert [rows[hour][-1] for hour in (6000, 18_000, 19_000)] == ["measured", "calibrated", "rough guide"]


def test_each_mark_has_its_own_rank():
    hours = np.arange(0, 6001, 1000)
    comparison = compare_models(forecast(curve_batch(hours, [1, 0.98643, 0.96866, 0.95804, 0.94873, 0.93046, 0.92451])))
    ranking, working = (
        np.array(ranking_table(comparison, "L70").rows, object),
        np.array(marks_table(comparison).rows, object),
    )
    for marks, ranks in zip((ranking[:, 3], ranking[:, 4], working[:, 1]), working[:, 2:].T, strict=True):
        assert ranks[marks.argsort()].tolist() == [1, 2, 3, 4, 5]
    assert ranking[:, 0].tolist() == [1, 2, 3, 4, 5]


def test_lamps_without_decay_are_drawn_apart_and_given_no_life():
    result = forecast(batch_of(1e-6, 3))
    lives = lamp_lives(result)
    steady = [lamp.lamp for lamp in lives.lamps if lamp.alpha_per_h <= 0]
    assert steady
    assert list(named(lives_chart(lives, result, None))["No decay seen"].text) == steady
    assert [row[0] for row in lives_table(lives, result).rows if row[1] is None] == steady
