"""All of a product's tests on one chart."""

from typing import Any

import numpy as np
from plotly.graph_objects import Figure

from lampcore.core import theme
from lampcore.features.decay.charts.curve import flux_axis
from lampcore.features.decay.model.fit import exponential
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.product.charts.style import COLOURS
from lampcore.features.product.model.conditions import Conditions

#: How far the chart follows a test that has no projection limit, as a multiple of its length.
_WITHOUT_LIMIT = 2


def curves_chart(conditions: Conditions) -> Figure:
    """Each mean with its projection, up to its limit. The colour gives the temperature, and the symbol the current."""
    traces = []
    temps_c, currents_ma = conditions.temps_c, [None, *conditions.currents_ma()]
    for condition in conditions.tested:
        test = condition.forecast
        if test is None:
            continue
        colour = COLOURS[temps_c.index(condition.temp_c) % len(COLOURS)]
        symbol = theme.SYMBOLS[max(currents_ma.index(condition.current_ma) - 1, 0) % len(theme.SYMBOLS)]
        name = f"{condition.temp_c:g} °C" + (f", {condition.current_ma:,g} mA" if condition.current_ma else "")
        marker = {"color": colour, "symbol": symbol, "size": 5}
        flux = 100 * test.curve.factor
        traces.append(theme.points(name, test.curve.hours, flux, colour, mode="lines+markers", marker=marker))
        if not test.measured:
            traces += _projection(test, name, marker)
    level = conditions.level
    seen = np.concatenate([[level, 100], *(trace["y"] for trace in traces)])
    y = flux_axis(range=[float(seen.min()) - 2, min(float(seen.max()), 120) + 2])
    shapes = [theme.rule(f"{level:g} % level", theme.GREY, y=level)]
    return theme.figure(traces, theme.hours_axis(rangemode="tozero"), y, shapes=shapes, showlegend=True)


def _projection(test: Forecast, name: str, marker: dict[str, Any]) -> list[dict[str, Any]]:
    """A dashed line to the life or the limit, with the test's symbol at its end."""
    end_h = test.limit_h or _WITHOUT_LIMIT * test.curve.test_h
    hours = np.linspace(test.curve.test_h, max(min(end_h, test.life_h or end_h), test.curve.test_h), 30)
    flux = 100 * exponential(test.alpha_per_h, test.b, hours)
    name, colour = f"{name}, projected", marker["color"]
    return [
        theme.line(name, hours, flux, colour, "dash", 1.5, showlegend=False),
        theme.points(name, hours[-1:], flux[-1:], colour, marker=marker | {"size": 8}, showlegend=False),
    ]
