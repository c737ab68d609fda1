"""The empirical curves side by side, and their deviations."""

import numpy as np
from plotly.graph_objects import Figure

from lampcore.core import theme
from lampcore.features.decay.charts.curve import flux_axis, horizon_h, requirement_shapes
from lampcore.features.decay.model.curve_models import CURVE_MODELS, ModelComparison
from lampcore.features.decay.model.projection import Forecast

#: Each model keeps its colour, dashes and marker, whatever its rank.
_STYLES = dict(
    zip(
        (model.key for model in CURVE_MODELS),
        zip(
            (theme.BLUE, theme.ORANGE, theme.GREEN, theme.SKY, theme.YELLOW),
            ("dash", "dashdot", "longdash", "dot", "longdashdot"),
            theme.SYMBOLS,
            strict=False,
        ),
        strict=True,
    )
)


def models_chart(comparison: ModelComparison, result: Forecast, declared_h: float | None) -> Figure:
    """Every model followed towards the level."""
    curve, end_h = result.curve, horizon_h(result, declared_h)
    hours = np.geomspace(max(comparison.hours[0], 1), end_h, 120)
    traces = [theme.points("Measured mean", curve.hours, 100 * curve.factor, theme.GREY)]
    for fit in comparison.fits:
        colour, dash, _ = _STYLES[fit.curve.model.key]
        traces.append(theme.line(fit.curve.model.title, hours, 100 * fit.curve.at(hours).clip(0, 2), colour, dash))
    span = [min(100 * float(curve.factor.min()), result.level - 4) - 1.5, max(100 * float(curve.factor.max()), 100) + 3]
    return theme.figure(
        traces,
        theme.hours_axis(range=[-0.01 * end_h, end_h]),
        flux_axis(range=span),
        shapes=requirement_shapes(result, declared_h, end_h),
    )


def deviations_chart(comparison: ModelComparison) -> Figure:
    """Measured less fitted: a model that suits the readings scatters round zero with no shape."""
    traces = []
    for fit in comparison.fits:
        colour, _, symbol = _STYLES[fit.curve.model.key]
        deviation = 100 * (comparison.factor - fit.curve.at(comparison.hours))
        traces.append(
            theme.points(fit.curve.model.title, comparison.hours, deviation, colour, symbol, mode="lines+markers")
        )
    return theme.figure(
        traces,
        theme.hours_axis(),
        theme.axis("Measured less fitted (points)", hoverformat="+.3f"),
        300,
        shapes=[theme.rule("", theme.GREY, y=0, dash="solid")],
    )
