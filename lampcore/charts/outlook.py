"""The fan chart: the statistical band inside the forecast range."""

import numpy as np
from plotly.graph_objects import Figure

from lampcore import text
from lampcore.charts import theme
from lampcore.charts.decay import flux_axis, horizon_h, requirement_shapes
from lampcore.decay.fit import exponential
from lampcore.decay.outlook import LATEST_HOUR_H, Outlook, outlooks
from lampcore.decay.projection import Forecast


def fan_end_h(result: Forecast, outlook: Outlook, declared_h: float | None) -> float:
    """As far as the main chart, and past the hour that was asked about."""
    return min(max(horizon_h(result, declared_h), 1.08 * outlook.hours), LATEST_HOUR_H)


def fan_chart(result: Forecast, outlook: Outlook, declared_h: float | None) -> Figure:
    """Both bands, the standard projection and the best estimate, with `outlook` marked."""
    curve, end_h = result.curve, fan_end_h(result, outlook, declared_h)
    ahead = outlooks(result, np.linspace(curve.test_h, end_h, 60))
    fitted_h = np.linspace(result.fit.hours[0], end_h, 60)
    inner_low, inner_high = result.error.band(fitted_h)
    projected = exponential(result.alpha_per_h, result.b, fitted_h)
    traces = [
        theme.band("90 % forecast range", ahead.hours, 100 * ahead.low, 100 * ahead.high, theme.ORANGE, 0.22),
        theme.band("90 % statistical band", fitted_h, 100 * inner_low, 100 * inner_high, theme.BLUE, 0.3),
        theme.points("Measured mean", curve.hours, 100 * curve.factor, theme.BLUE, mode="lines+markers"),
        theme.line("Standard projection", fitted_h, 100 * projected, theme.BLUE, "dash"),
    ]
    if result.lamp_type == "led":
        traces.append(theme.line("Best estimate", ahead.hours, 100 * ahead.factor, theme.ORANGE, "longdash"))
    (low, high), factor = 100 * np.array(outlook.band), 100 * outlook.factor
    whisker = {"type": "data", "symmetric": False, "array": [high - factor], "arrayminus": [factor - low]}
    name = f"At {text.hours(outlook.hours)}"
    traces.append(theme.points(name, [outlook.hours], [factor], theme.GREEN, "square", error_y=whisker))

    bottom = min(100 * curve.factor.min(), result.level - 8, low)
    top = max(100 * curve.factor.max(), 100, min(100 * ahead.high.max(), 115))
    return theme.figure(
        traces,
        theme.hours_axis(range=[-0.01 * end_h, end_h]),
        flux_axis(range=[float(bottom) - 1.5, float(top) + 1.5]),
        shapes=requirement_shapes(result, declared_h, end_h),
    )
