"""Several batches on one chart."""

import math
import textwrap
from collections.abc import Iterator
from typing import Any

import numpy as np
from plotly.graph_objects import Figure

from lampcore.core import theme
from lampcore.features.compare.model import Compared, Comparison
from lampcore.features.decay.charts.curve import flux_axis, horizon_h
from lampcore.features.decay.model.fit import exponential
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.text import interval_text

_MOST_MARKERS = 60
#: Vermilion is kept for the level.
_COLOURS = tuple(colour for colour in theme.PALETTE if colour != theme.VERMILION)


def curves_chart(comparison: Comparison) -> Figure:
    """Each measured mean with its projection: dashed up to its own limit, and faint beyond."""
    curves = [row.curve for row in comparison.rows if row.curve and len(row.curve.hours)]
    reaches_h = [min(horizon_h(result, None), 1.15 * (result.limit_h or math.inf)) for result in comparison.forecasts]
    end_h = max([*reaches_h, *(1.05 * curve.test_h for curve in curves), 1000])
    traces = []
    for index, row, colour, symbol in _styled(comparison):
        if row.curve and len(row.curve.hours):
            hours = row.curve.hours
            mode = "lines+markers" if len(hours) <= _MOST_MARKERS else "lines"
            own = [theme.points(row.batch.name, hours, 100 * row.curve.factor, colour, symbol, mode=mode)]
            own.extend(_projection(row.forecast, colour, end_h) if row.forecast else ())
            traces += [trace | {"legendgroup": str(index), "hoverlabel": {"namelength": -1}} for trace in own]
    seen = [100 * float(extreme) for curve in curves for extreme in (curve.factor.min(), curve.factor.max())]
    y = flux_axis(range=[min([comparison.level - 4, *seen]) - 1.5, max([100, *seen]) + 1.5])
    shapes = [theme.rule(f"{comparison.level:g} % level", theme.VERMILION, y=comparison.level)]
    height = 340 + 10 * len(curves)
    return theme.figure(
        traces, theme.hours_axis(range=[-0.01 * end_h, end_h]), y, height, shapes=shapes, showlegend=True
    )


def lives_chart(comparison: Comparison) -> Figure:
    """Each calculated life with its 90 % interval, its range and its limit. What is off the scale ends in an arrow."""
    results = comparison.forecasts
    marks_h = [min(r.life_range_h[1], 8 * r.curve.test_h) for r in results] + [r.limit_h or 0 for r in results]
    end_h = 1.05 * max(marks_h)
    traces: list[dict[str, Any]] = []
    styled = [(row.forecast, colour, symbol) for _, row, colour, symbol in _styled(comparison) if row.forecast]
    for place, (result, colour, symbol) in enumerate(styled):
        low_h, high_h = result.life_interval_h
        quiet: dict[str, Any] = {
            "showlegend": False,
            "hoverinfo": "text",
            "text": f"90 % interval: {interval_text((low_h, high_h))}",
        }
        ranged_h, pale = [min(edge_h, end_h) for edge_h in result.life_range_h], theme.faded(colour, 0.3)
        traces.append(theme.line("", ranged_h, [place, place], pale, width=12, showlegend=False, hoverinfo="skip"))
        traces.append(theme.line("", [min(low_h, end_h), min(high_h, end_h)], [place, place], colour, width=3, **quiet))
        if max(high_h, result.life_range_h[1]) > end_h:
            marker = {"color": colour, "symbol": "triangle-right", "size": 13}
            traces.append(theme.points("", [end_h], [place], colour, marker=marker, **quiet))
        if result.life_h is not None and result.life_h <= end_h:
            marker = {"color": colour, "symbol": symbol, "size": 9}
            traces.append(theme.points("", [result.life_h], [place], colour, marker=marker, **quiet))
    limits = {place: result.limit_h for place, result in enumerate(results) if result.limit_h}
    tick = {"symbol": "line-ns-open", "color": theme.GREY, "size": 20, "line": {"width": 2}}
    traces.append(
        theme.points("Projection limit", [*limits.values()], [*limits], theme.GREY, marker=tick, hoverinfo="x")
    )
    names = ["<br>".join(map(theme.label, textwrap.wrap(r.batch, 38, max_lines=2, placeholder="…"))) for r in results]
    x = theme.hours_axis(f"Life to {comparison.level:g} % (h)", range=[0, 1.02 * end_h])
    y = {"tickvals": list(range(len(names))), "ticktext": names, "range": [len(names) - 0.5, -0.5]}
    return theme.figure(traces, x, y, 120 + 40 * len(names), showlegend=True)


def _styled(comparison: Comparison) -> Iterator[tuple[int, Compared, str, str]]:
    for index, row in enumerate(comparison.rows):
        yield index, row, _COLOURS[index % len(_COLOURS)], theme.SYMBOLS[index % len(theme.SYMBOLS)]


def _projection(result: Forecast, colour: str, end_h: float) -> Iterator[dict[str, Any]]:
    limit_h = min(result.limit_h or end_h, end_h)
    stretches = (
        (float(result.fit.hours[0]), limit_h, "projected", colour, "dash"),
        (limit_h, end_h, "past its limit", theme.faded(colour, 0.5), "dot"),
    )
    for from_h, to_h, words, shade, dash in stretches:
        if from_h < to_h:
            hours = np.linspace(from_h, to_h, 40)
            flux = 100 * exponential(result.alpha_per_h, result.b, hours)
            yield theme.line(f"{result.batch}, {words}", hours, flux, shade, dash, showlegend=False)
