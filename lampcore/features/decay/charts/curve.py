"""The decay curve, and its projection."""

from typing import Any

import numpy as np
from plotly.graph_objects import Figure

from lampcore.core import formatting, theme
from lampcore.core.batches import Integers
from lampcore.features.decay.charts.life_range import life_range_bar, range_bands
from lampcore.features.decay.model.curve import Curve
from lampcore.features.decay.model.fates import Fate
from lampcore.features.decay.model.fit import exponential
from lampcore.features.decay.model.lamp_lives import share_life_h
from lampcore.features.decay.model.lamp_trends import last_read
from lampcore.features.decay.model.projection import Forecast
from lampcore.features.decay.text.fates import each

#: Beyond this many points the browser would lag, so the lamps are drawn through every n-th round.
_MOST_POINTS = 20_000
_MOST_NAMED_POINTS = 3000
#: The name, colour and symbol of the mark at the end of a lamp.
_ENDS: dict[Fate, tuple[str, str, str]] = {
    "failed": ("Failed", theme.VERMILION, "x"),
    "unaccounted": ("Not read again", theme.PURPLE, "circle-open"),
    "withdrawn": ("Withdrawn", theme.GREY, "square-open"),
}


def flux_axis(**settings: Any) -> dict[str, Any]:
    """The y axis of every decay chart."""
    return theme.axis("Flux (% of initial)", hoverformat=".2f", **settings)


def measured_traces(curve: Curve) -> list[dict[str, Any]]:
    """Each lamp, the mean, and on top the end of the lamps that are not running."""
    traces = [_lamps(curve)] if curve.lamps else []
    mode = "lines+markers" if len(curve.hours) <= 60 else "lines"
    traces.append(theme.points("Measured mean", curve.hours, 100 * curve.factor, theme.BLUE, mode=mode))
    for fate, (name, colour, symbol) in _ENDS.items():
        rows = np.flatnonzero(curve.fates.fate == fate)
        if len(rows):
            traces += _ends(curve, rows, name, colour, symbol)
    return traces


def curve_chart(curve: Curve, height: int = 360) -> Figure:
    """What was measured, and nothing else."""
    return theme.figure(
        measured_traces(curve), theme.hours_axis(rangemode="tozero"), flux_axis(), height, showlegend=True
    )


def horizon_h(result: Forecast, declared_h: float | None) -> float:
    """How far a chart of the forecast reaches: past the life and the claim, but not so far that the test vanishes."""
    test_h = result.curve.test_h
    marks_h = [result.life_h or result.limit_h or 2 * test_h, declared_h or 0, result.curve.round_hours[-1]]
    if result.beyond_limit and result.limit_h:
        marks_h.append(1.1 * result.limit_h)
    return 1.08 * max(test_h, min(max(marks_h), 10 * test_h))


def requirement_shapes(result: Forecast, declared_h: float | None, end_h: float) -> list[dict[str, Any]]:
    """The level, the declared life and the region past the reportable limit."""
    shapes = [theme.rule(f"{result.level:g} % level", theme.VERMILION, y=result.level)]
    if declared_h is not None and declared_h <= end_h:
        shapes += theme.declared(declared_h, "x")
    return shapes + theme.past_limit(result.limit_h, end_h)


def forecast_chart(result: Forecast, declared_h: float | None, claimed_percent: float = 50) -> Figure:
    """The lamps, their mean, the projection and its range, against the level, the limit and the claim.

    A claim for another share of the lamps than the half is held against that share's life, which is then marked too.
    """
    curve, fit = result.curve, result.fit
    of_mean = claimed_percent == 50
    end_h = horizon_h(result, declared_h)
    hours = np.linspace(fit.hours[0], end_h, 80)
    projected = 100 * exponential(result.alpha_per_h, result.b, hours)
    projection = theme.line("Projection", hours, projected, theme.BLUE, "dash")
    bands = [] if result.measured else range_bands(result, end_h)
    bar = "Life range" if of_mean else "Mean's life range"
    traces = [*bands, *measured_traces(curve), projection, *life_range_bar(result, end_h, bar)]
    if result.life_h is not None and result.life_h <= end_h:
        name = f"{result.symbol} {'measured' if result.measured else 'calculated'} {formatting.life(result.life_h)}"
        marker = {"color": theme.BLUE, "symbol": "diamond", "size": 12}
        name = name if of_mean else f"Mean's {name}"
        traces.append(theme.points(name, [result.life_h], [result.level], theme.BLUE, marker=marker))
    share_h = None if of_mean or curve.averaged else share_life_h(result, claimed_percent)
    if share_h is not None and share_h <= end_h:
        name = f"{result.symbol}B{claimed_percent:g} calculated {formatting.life(share_h)}, as judged"
        marker = {"color": theme.GREEN, "symbol": "star", "size": 16}
        traces.append(theme.points(name, [share_h], [result.level], theme.GREEN, marker=marker))
    window = theme.shade("Fit window", float(fit.hours[0]), float(fit.hours[-1]), theme.SKY, 0.14)
    seen = 100 * np.append(curve.lamp_factors, curve.factor)
    low, high = min(np.nanmin(seen), result.level - 4), max(np.nanmax(seen), 100, min(projected.max(), 110))
    return theme.figure(
        traces,
        theme.hours_axis(range=[-0.01 * end_h, end_h]),
        flux_axis(range=[float(low) - 1.5, float(high) + 1.5]),
        370,
        shapes=[window, *requirement_shapes(result, declared_h, end_h)],
    )


def _ends(curve: Curve, rows: Integers, name: str, colour: str, symbol: str) -> list[dict[str, Any]]:
    """A mark at each lamp's last flux: at the hour by which it had died, or else at that reading."""
    fates = curve.fates
    if curve.averaged:
        flux = np.interp(fates.lit_h[rows], curve.hours, curve.factor)
    else:
        flux = curve.lamp_factors[rows, last_read(curve.lamp_factors[rows])]
    rows, flux = rows[~np.isnan(flux)], flux[~np.isnan(flux)]
    if not len(rows):
        return []
    at_h = np.where(np.isfinite(fates.dead_h[rows]), fates.dead_h[rows], fates.lit_h[rows])
    names = [theme.label(words) for words in each(fates, np.isin(np.arange(len(fates.fate)), rows))]
    marker = {"color": colour, "symbol": symbol, "size": 12}
    hover = f"{name}: %{{text}}<extra></extra>"
    # Lamps that end together share one mark, so the legend counts them.
    counted = f"{name}: {formatting.count(int(fates.size[rows].sum()), 'lamp')}"
    return [theme.points(counted, at_h, 100 * flux, colour, marker=marker, text=names, hovertemplate=hover)]


def _lamps(curve: Curve) -> dict[str, Any]:
    """All lamps as one trace with gaps between them, which draws far faster than a trace each."""
    rounds, stride = len(curve.round_hours), -(-curve.lamp_factors.size // _MOST_POINTS)
    drawn = np.unique(np.append(np.arange(0, rounds, stride), rounds - 1))
    flux = np.column_stack([100 * curve.lamp_factors[:, drawn], np.full(len(curve.lamps), np.nan)])
    keep = ~np.isnan(flux)
    keep[:, -1] = True
    hours = np.broadcast_to(np.append(curve.round_hours[drawn], np.nan), flux.shape)
    name = "Each lamp" if stride == 1 else f"Each lamp (1 round in {stride})"
    trace = theme.line(name, hours[keep].astype("f4"), flux[keep].astype("f4"), theme.faded(theme.GREY, 0.55), width=1)
    if keep.sum() > _MOST_NAMED_POINTS:
        return trace | {"hoverinfo": "skip"}
    names = [theme.label(curve.lamps[lamp]) for lamp in keep.nonzero()[0]]
    return trace | {"text": names, "hovertemplate": "%{text}: %{y:.2f} % at %{x:,.0f} h<extra></extra>"}
