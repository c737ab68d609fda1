"""Colour shift, CCT and efficacy against time, and each lamp's path in the (u', v') plane."""

from typing import Any

import numpy as np
from plotly.graph_objects import Figure

from lampcore.core import theme
from lampcore.core.batches import Floats
from lampcore.core.report import Chart
from lampcore.features.colour.analyse import ColourAnalysis
from lampcore.features.colour.model.tracks import Track
from lampcore.features.colour.text import efficacy_heading

_HEIGHT = 340
#: Beyond this many points the browser would lag, so the lamps are drawn through every n-th round.
_MOST_POINTS = 5000


def colour_charts(colour: ColourAnalysis, to_scale: bool = False) -> list[Chart]:
    """Those that the batch has readings for. `to_scale` holds u' and v' to one scale, which only a browser can."""
    charts = []
    if colour.shift:
        charts.append(Chart(_shift_chart(colour.shift), "Colour shift from each lamp's initial colour."))
    if colour.path:
        charts.append(Chart(_path_chart(*colour.path, to_scale), "Each lamp's path in the u′v′ plane."))
    if colour.cct_k and len(colour.cct_k.hours) > 1:
        y = theme.axis("CCT (K)", tickformat=",.0f", hoverformat=",.0f")
        charts.append(Chart(_over_time(colour.cct_k, y), "Correlated colour temperature (CCT)."))
    if colour.efficacy:
        y = theme.axis(efficacy_heading(colour), hoverformat=".1f")
        charts.append(Chart(_over_time(colour.efficacy, y), "Efficacy: flux over the measured power."))
    return charts


def _shift_chart(shift: Track) -> Figure:
    largest = theme.points("Largest", shift.hours, shift.largest, theme.VERMILION, "triangle-up")
    y = theme.axis("Colour shift Δu′v′", rangemode="tozero", tickformat=".4f", hoverformat=".5f")
    return _over_time(shift, y, [largest] if shift.lamps else [])


def _over_time(track: Track, y: dict[str, Any], more: list[dict[str, Any]] | None = None) -> Figure:
    traces = [theme.points("Mean", track.hours, track.mean, theme.BLUE, mode="lines+markers"), *(more or [])]
    if track.lamps:
        traces.insert(0, _each_lamp(track.lamps, np.broadcast_to(track.hours, track.values.shape), track.values))
    return theme.figure(traces, theme.hours_axis(rangemode="tozero"), y, _HEIGHT, showlegend=True)


def _path_chart(u_prime: Track, v_prime: Track, to_scale: bool) -> Figure:
    names = u_prime.lamps or ("Mean",)
    read = np.isfinite(u_prime.values)
    lamps = np.flatnonzero(read.any(axis=1))
    ends = (
        ("First reading", read.argmax(axis=1), theme.BLUE, "circle"),
        ("Latest reading", read.shape[1] - 1 - read[:, ::-1].argmax(axis=1), theme.ORANGE, "diamond"),
    )
    traces = [_each_lamp(names, u_prime.values, v_prime.values) | {"showlegend": False}]
    labels = [theme.label(names[lamp]) for lamp in lamps]
    for name, at, colour, symbol in ends:
        place = lamps, at[lamps]
        traces.append(theme.points(name, u_prime.values[place], v_prime.values[place], colour, symbol, text=labels))
    x, y = (theme.axis(title, tickformat=".4f", hoverformat=".4f") for title in ("u′", "v′"))
    if to_scale:
        y["scaleanchor"] = "x"
    return theme.figure(traces, x, y, _HEIGHT, showlegend=True)


def _each_lamp(names: tuple[str, ...], x: Floats, y: Floats) -> dict[str, Any]:
    """All lamps as one trace with gaps between them."""
    rounds, stride = y.shape[1], -(-y.size // _MOST_POINTS)
    drawn = np.unique(np.append(np.arange(0, rounds, stride), rounds - 1))
    gap = np.full(len(names), np.nan)
    x, y = np.column_stack([x[:, drawn], gap]), np.column_stack([y[:, drawn], gap])
    keep = np.isfinite(y)
    keep[:, -1] = True
    labels = np.array([theme.label(name) for name in names])[keep.nonzero()[0]]
    return theme.line("Each lamp", x[keep], y[keep], theme.faded(theme.GREY, 0.55), width=1, text=labels)
