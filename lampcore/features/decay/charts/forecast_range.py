"""The fan chart: the statistical band inside the forecast range, with the life range along the level."""

import numpy as np
from plotly.graph_objects import Figure

from lampcore.core import formatting, theme
from lampcore.features.decay.charts.curve import flux_axis, horizon_h, requirement_shapes
from lampcore.features.decay.charts.life_range import life_range_bar, range_bands
from lampcore.features.decay.model.fit import exponential
from lampcore.features.decay.model.forecast_range import LATEST_HOUR_H, ForecastRange, fan_at
from lampcore.features.decay.model.projection import Forecast


def fan_end_h(result: Forecast, estimate: ForecastRange, declared_h: float | None) -> float:
    """As far as the main chart, and past the hour that was asked about."""
    return min(max(horizon_h(result, declared_h), 1.08 * estimate.hours), LATEST_HOUR_H)


def fan_chart(result: Forecast, estimate: ForecastRange, declared_h: float | None) -> Figure:
    """Both bands, the standard projection and the best estimate, with `estimate` marked."""
    curve, end_h = result.curve, fan_end_h(result, estimate, declared_h)
    ahead = fan_at(result, np.linspace(curve.test_h, end_h, 60))
    fitted_h = np.linspace(result.fit.hours[0], end_h, 60)
    fitted = fan_at(result, fitted_h)
    projected = exponential(result.alpha_per_h, result.b, fitted_h)
    traces = [
        *range_bands(result, end_h),
        theme.band("90 % statistical band", fitted_h, 100 * fitted.inner_low, 100 * fitted.inner_high, theme.BLUE, 0.3),
        theme.points("Measured mean", curve.hours, 100 * curve.factor, theme.BLUE, mode="lines+markers"),
        theme.line("Standard projection", fitted_h, 100 * projected, theme.BLUE, "dash"),
        *life_range_bar(result, end_h),
    ]
    if result.lamp_type == "led":
        traces.append(theme.line("Best estimate", ahead.hours, 100 * ahead.factor, theme.ORANGE, "longdash"))
    (low, high), factor = 100 * np.array(estimate.band), 100 * estimate.factor
    whisker = {"type": "data", "symmetric": False, "array": [high - factor], "arrayminus": [factor - low]}
    name = f"At {formatting.hours(estimate.hours)}"
    traces.append(theme.points(name, [estimate.hours], [factor], theme.GREEN, "square", error_y=whisker))

    bottom = min(100 * curve.factor.min(), result.level - 8, low)
    top = max(100 * curve.factor.max(), 100, min(100 * ahead.high.max(), 115))
    return theme.figure(
        traces,
        theme.hours_axis(range=[-0.01 * end_h, end_h]),
        flux_axis(range=[float(bottom) - 1.5, float(top) + 1.5]),
        shapes=requirement_shapes(result, declared_h, end_h),
    )
