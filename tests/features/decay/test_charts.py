import numpy as np
import pytest

from lampcore.api import check_conformity
from lampcore.core.check_chart import checks_chart
from lampcore.features.decay.charts.curve import curve_chart, forecast_chart
from lampcore.features.decay.model.projection import forecast
from tests.papers import led_paper
from tests.support import lamps_batch, simulated_flux, validated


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


def test_the_bars_are_the_margins_over_the_requirements():
    (bars,) = validated(checks_chart(check_conformity(led_paper(), 40_000))).data
    assert bars.x == pytest.approx([-7.92, -0.204, 32.073], abs=0.001)
