"""Life against case temperature."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any

import numpy as np
from plotly.graph_objects import Figure

from lampcore.core import theme
from lampcore.features.product.analyse import ProductAnalysis
from lampcore.features.product.charts.style import IN_SERVICE, by_current, log_axis
from lampcore.features.product.model.interpolation import InSitu

_HOVER = "%{y:,.0f} h at %{x:.1f} °C<extra>%{fullData.name}</extra>"


def life_chart(product: ProductAnalysis) -> Figure:
    """The life at the luminaire's current with its range, against the projection limit and the claim."""
    runs = [
        [result for result in run if result]
        for has_result, run in groupby(product.sweep, key=lambda result: result is not None)
        if has_result
    ]
    span_h = _span_h(product, [result for run in runs for result in run])
    traces = [trace for run in runs for trace in _along(run, span_h)]
    named = set()
    for trace in traces:
        trace["showlegend"] = trace["name"] not in named
        named.add(trace["name"])
    traces += _tests(product)

    temps_c = product.conditions.temps_c
    margin_c = 0.04 * (temps_c[-1] - temps_c[0]) or 5
    ends_c = [temps_c[0] - margin_c, temps_c[-1] + margin_c]
    if product.claim and product.declared_h:
        traces.append(
            theme.line(f"Declared {product.claim}", ends_c, [product.declared_h] * 2, theme.PURPLE, "dashdot")
        )
        traces += _share_life(product)
    result = product.result
    if result and result.life_h:
        point = theme.points("In service", [result.temp_c], [result.life_h], theme.ORANGE, marker=IN_SERVICE)
        traces.append(point | {"hovertemplate": _HOVER})
    y = log_axis(f"Life to {product.conditions.level:g} % (h)", *span_h)
    return theme.figure(traces, theme.axis("Case temperature (°C)", range=ends_c), y, showlegend=True)


def _along(run: Sequence[InSitu], span_h: tuple[float, float]) -> Iterator[dict[str, Any]]:
    """The traces over a stretch of temperatures that all have a result."""
    temps_c = [result.temp_c for result in run]
    limited = [(result.temp_c, result.limit_h) for result in run if result.limit_h]
    if limited:
        at_c, limits_h = zip(*limited, strict=True)
        yield theme.band("Past the projection limit", at_c, limits_h, [span_h[1]] * len(at_c), theme.GREY, 0.15)
    low_h, high_h = np.clip([result.life_range_h for result in run], *span_h).T
    calibrated = all(result.calibrated for result in run)
    yield theme.band("90 % life range" if calibrated else "Life range (rough guide)", temps_c, low_h, high_h, theme.SKY)
    lives_h = [result.life_h or math.nan for result in run]
    yield theme.line(run[0].symbol, temps_c, lives_h, theme.BLUE, "dash", hovertemplate=_HOVER)


def _tests(product: ProductAnalysis) -> Iterator[dict[str, Any]]:
    for name, tests, marker in by_current(product.conditions):
        lives = [(c.temp_c, c.forecast.life_h) for c in tests if c.forecast and c.forecast.life_h]
        if lives:
            temps_c, lives_h = zip(*lives, strict=True)
            small = marker | {"size": 7}
            yield theme.points(name, temps_c, lives_h, str(marker["color"]), marker=small, hovertemplate=_HOVER)


def _share_life(product: ProductAnalysis) -> list[dict[str, Any]]:
    """A claim for a share other than half is held against the lamps' own lives, and not against the mean's."""
    if product.claim is None or product.claim.b == 50:
        return []
    temps_c = [temp_c for temp_c, _ in product.verdicts]
    lives_h = [(check and check.measured) or math.nan for _, check in product.verdicts]
    return [theme.line(product.claim.symbol, temps_c, lives_h, theme.VERMILION, "dash", hovertemplate=_HOVER)]


def _span_h(product: ProductAnalysis, results: Sequence[InSitu]) -> tuple[float, float]:
    """Room for the lives, limits and claim, and for as much of the range as lies within a factor of three of them."""
    marks = [product.declared_h, *(c.forecast.life_h for c in product.conditions.tested if c.forecast)]
    marks += [result.limit_h for result in results]
    if product.declared_h:
        marks += [check.measured for _, check in product.verdicts if check]
    marks_h = [mark for mark in marks if mark and math.isfinite(mark)] or [10_000.0]
    least_h, most_h = min(marks_h), max(marks_h)
    ends_h = [end_h for result in results for end_h in result.life_range_h if math.isfinite(end_h)]
    return max(min([least_h, *ends_h]), least_h / 3) / 1.15, min(max([most_h, *ends_h]), most_h * 3) * 1.15
