import numpy as np
import pytest

from lampcore.core.settings import Settings
from lampcore.features.conformity.analyse import analyse
from lampcore.features.decay.charts.curve import curve_chart, forecast_chart
from lampcore.features.decay.charts.life_range import life_range_bar
from lampcore.features.decay.tables.curve import constants_table
from lampcore.readers import read_decay
from tests.papers import led_paper
from tests.support import CASES, curve_batch, forecast, lamps_batch, simulated_flux, validated


def test_the_forecast_chart_has_every_part():
    hours = np.arange(0, 6001, 1000)
    flux = simulated_flux(np.random.default_rng(1), hours, alpha_per_h=1e-5)
    flux[0, 3:] = np.nan
    result = forecast(lamps_batch(hours, flux))
    figure = validated(forecast_chart(result, 30_000))
    traces = {trace.name: trace for trace in figure.data}
    assert list(traces)[2:6] == ["Each lamp", "Measured mean", "Failed: 1 lamp", "Projection"]
    assert traces["Projection"].line.dash == "dash" and figure.data[-1].x == (result.life_h,)
    shapes = [shape.name for shape in figure.layout.shapes]
    assert shapes == ["Fit window", "70 % level", "Declared 30,000 h", "Past the 24,000 h limit"]
    assert len(validated(curve_chart(result.curve)).data) == 3


def test_a_claim_of_b10_has_the_life_that_it_is_judged_by_marked():
    (batch,) = read_decay((CASES / "claim-b10.csv").read_bytes(), "claim-b10.csv").batches
    test = analyse(batch, Settings({}))
    figure = validated(forecast_chart(test.forecast, test.declared_h, test.claim.b))
    (mark,) = (trace for trace in figure.data if trace.name.startswith("L70B10"))
    assert mark.x == (test.check("declared-life").measured,) and mark.x[0] < 24_000 < test.forecast.life_h


def test_the_life_range_is_faint_past_the_limit():
    result = forecast(led_paper())
    firm, faint = life_range_bar(result, 50_000)
    assert firm["x"] == [result.life_range_h[0], 40_000] and faint["x"] == [40_000, 50_000]
    assert firm["line"]["color"] != faint["line"]["color"]


def test_a_limit_that_is_no_whole_hour_is_rounded_down_wherever_it_stands():
    hours = np.array([0, 1000, 2000, 3000, 4000, 5000, 6000.2])
    result = forecast(curve_batch(hours, 0.7 ** (hours / 30_000)))
    assert result.limit_h == pytest.approx(24_000.8) and result.reported.endswith("> 24,000 h")
    assert ("Projection limit", "24,000 h") in constants_table(result).rows
    assert "Past the 24,000 h limit" in [shape.name for shape in validated(forecast_chart(result, None)).layout.shapes]
