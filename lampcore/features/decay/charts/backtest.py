"""The life against the length of the test, and an earlier forecast against the readings that followed."""

import numpy as np
from plotly.graph_objects import Figure

from lampcore.core import theme
from lampcore.features.decay.charts.curve import flux_axis
from lampcore.features.decay.model.backtest import ERROR_LINE, Backtest, Stage
from lampcore.features.decay.model.fit import exponential
from lampcore.features.decay.model.forecast_range import calibrated_to_h


def history_chart(stages: tuple[Stage, ...], symbol: str, declared_h: float | None) -> Figure:
    """Each stage's life with its interval. A life that is off the scale, or endless, is an arrow at the top."""
    test_h = np.array([stage.test_h for stage in stages])
    life_h = np.array([np.inf if stage.life_h is None else stage.life_h for stage in stages])
    intervals_h = np.array([stage.life_interval_h for stage in stages])
    reportable = np.array([stage.reportable for stage in stages])
    finite_h = life_h[np.isfinite(life_h)]
    usual_h = max(float(np.median(finite_h)), finite_h[-1]) if len(finite_h) else 6 * test_h[-1]
    top_h = 1.1 * max(min(intervals_h.max(), 2 * usual_h), declared_h or 0)
    on_scale = life_h <= top_h

    low_h, high_h = np.minimum(intervals_h, 1.1 * top_h).T
    traces = [theme.band("90 % statistical interval", test_h, low_h, high_h, theme.BLUE)]
    traces.append(
        theme.line("", test_h, np.where(on_scale, life_h, np.nan), theme.BLUE, showlegend=False, hoverinfo="skip")
    )
    for name, shown, shape in (
        ("Provisional", on_scale & ~reportable, "circle-open"),
        ("Reportable", on_scale & reportable, "circle"),
    ):
        if shown.any():
            traces.append(theme.points(name, test_h[shown], life_h[shown], theme.BLUE, shape))
    off = int((~on_scale).sum())
    if off:
        name = "Off the scale, or no decay"
        traces.append(
            theme.points(name, test_h[~on_scale], [0.97 * top_h] * off, theme.BLUE, "triangle-up", hoverinfo="x")
        )
    if any(stage.limit_h for stage in stages):
        limit_h = [stage.limit_h for stage in stages]
        traces.append(theme.line("Projection limit", test_h, limit_h, theme.GREY, "dot", 1.5))
    return theme.figure(
        traces,
        theme.hours_axis("Length of the test (h)"),
        theme.hours_axis(f"Calculated {symbol} (h)", range=[0, float(top_h)]),
        340,
        shapes=theme.declared(declared_h, "y"),
    )


def backtest_chart(check: Backtest) -> Figure:
    """The earlier projection and its range, with the readings it had and those that came."""
    earlier = check.earlier
    curve = earlier.curve
    hours = np.linspace(earlier.fit.hours[0], check.hours[-1], 40)
    # The range opens from the last reading that the earlier forecast had.
    fan_h, low, high = np.column_stack(
        [[curve.test_h, curve.factor[-1], curve.factor[-1]], [check.hours, check.low, check.high]]
    )
    calibrated = check.hours[-1] <= calibrated_to_h(earlier)
    band_name = "90 % forecast range" if calibrated else "Forecast range, rough guide"
    traces = [
        theme.band(band_name, fan_h, 100 * low, 100 * high, theme.ORANGE, 0.22),
        theme.points("Readings used", curve.hours, 100 * curve.factor, theme.BLUE, mode="lines+markers"),
        theme.line(
            "Projection then", hours, 100 * exponential(earlier.alpha_per_h, earlier.b, hours), theme.BLUE, "dash"
        ),
        theme.points("Later readings", check.hours, 100 * check.measured, theme.GREEN, "square"),
    ]
    seen = 100 * np.concatenate([curve.factor, check.measured])
    room = max(float(np.ptp(seen)), 3.0)
    bottom, top = max(100 * low.min(), seen.min() - room), min(100 * high.max(), seen.max() + room / 2)
    span = [float(min(bottom, seen.min())) - 0.5, float(max(top, seen.max())) + 0.5]
    return theme.figure(traces, theme.hours_axis(rangemode="tozero"), flux_axis(range=span), 340)


def error_chart(check: Backtest) -> Figure:
    """Each later reading's relative error, between the 3 % lines."""
    line_percent, reach = 100 * ERROR_LINE, 115 * max(ERROR_LINE, check.largest_error)
    errors = theme.points("Measured less projected", check.hours, 100 * check.relative_error, theme.GREEN, "square")
    return theme.figure(
        [errors],
        theme.hours_axis(),
        theme.axis("Relative error (%)", range=[-reach, reach], hoverformat="+.2f"),
        240,
        showlegend=True,
        shapes=[
            theme.rule(f"± {line_percent:g} % line", theme.VERMILION, y=line_percent),
            theme.rule("", theme.VERMILION, y=-line_percent),
            theme.rule("", theme.GREY, y=0, dash="solid"),
        ],
    )
