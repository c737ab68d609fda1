"""The tornado, the sweep and the map of a flashtube design."""

import math
from typing import Any

import numpy as np
from plotly.graph_objects import Figure

from lampcore.core import theme
from lampcore.core.batches import Floats
from lampcore.features.flashtube import amounts
from lampcore.features.flashtube.charts.design import design_marker, log_axis
from lampcore.features.flashtube.model.boundaries import boundaries
from lampcore.features.flashtube.model.sensitivity import MEASURES, VARIABLES, Axis, End, Grid, Tornado

_LIMIT_STYLES = {
    "convection": (theme.ORANGE, "dot"),
    "forced-air": (theme.ORANGE, "dash"),
    "water": (theme.ORANGE, "solid"),
    "current": (theme.PURPLE, "dashdot"),
    "load": (theme.VERMILION, "dash"),
    "burst": (theme.VERMILION, "solid"),
}
_FAILING = "rgba(240,150,120,0.55)"
_BANDS = ("#E3F1FB", "#A8D2EE", "#6DB3E2", "#3C7CA9", "#0B4470")
#: Ratios for the tornado's ticks, from fine to coarse.
_TICKS = (
    (0.98, 0.99, 1, 1.01, 1.02),
    (0.9, 0.95, 1, 1.05, 1.1),
    (0.8, 0.9, 1, 1.1, 1.2),
    (0.6, 0.8, 1, 1.25, 1.5),
    (0.25, 0.5, 1, 2, 4),
    *((10.0 ** (-2 * power), 10.0**-power, 1, 10.0**power, 10.0 ** (2 * power)) for power in (1, 2, 4, 8)),
)


def tornado_chart(tornado: Tornado) -> Figure:
    """The change at each end of each bar, on a logarithmic scale, so that halving and doubling look alike."""
    numbers = [(row, bar) for row, bar in enumerate(tornado.bars) if bar.elasticity is not None]
    choices = [(row, bar) for row, bar in enumerate(tornado.bars) if bar.elasticity is None]
    swing = f"{100 * tornado.swing:g} %"
    groups = (
        (f"Input {swing} lower", theme.BLUE, [(row, bar.down) for row, bar in numbers]),
        (f"Input {swing} higher", theme.ORANGE, [(row, bar.up) for row, bar in numbers]),
        ("Other option", theme.PURPLE, [(row, end) for row, bar in choices for end in (bar.down, bar.up)]),
    )
    traces = [_tornado_bars(tornado, name, colour, ends) for name, colour, ends in groups if ends]
    widest = max((abs(x) for trace in traces for x in trace["x"]), default=0.01)
    ticks = next((ticks for ticks in _TICKS if math.log10(ticks[-1]) >= widest), _TICKS[-1])
    labels = [amounts.change(tick).replace(".0 %", " %") for tick in ticks]
    title = f"Change in {MEASURES[tornado.measure].lower()}"
    rows = list(range(len(tornado.bars)))
    return theme.figure(
        traces,
        theme.axis(
            title, tickvals=np.log10(ticks).tolist(), ticktext=labels, range=[-2 * widest, 2 * widest], tickangle=0
        ),
        {
            "tickvals": rows,
            "ticktext": [bar.label for bar in tornado.bars],
            "range": [len(rows) - 0.5, -0.5],
            "showgrid": False,
        },
        height=110 + 32 * len(rows),
        barmode="overlay",
        shapes=[theme.rule("", theme.GREY, x=0, dash="solid")],
    )


def sweep_chart(grid: Grid) -> Figure:
    """The result along one input: solid within the limits, and dashed where one is passed."""
    (axis,) = grid.axes
    joined = {"mode": "markers", "marker": {"color": theme.BLUE, "size": 12}} if axis.options else {}
    crossed = {"mode": "markers", "marker": {"color": theme.GREY, "size": 12, "symbol": "x"}} if axis.options else {}
    traces = []
    for name, where, colour, dash, style in (
        ("Within all limits", grid.within_limits & ~grid.bound, theme.BLUE, "solid", joined),
        ("Fails a check", ~grid.within_limits & ~grid.bound, theme.GREY, "dash", crossed),
        ("This life or longer", grid.bound, theme.SKY, "dot", joined),
    ):
        if np.isfinite(grid.result[where]).any():
            result = np.where(where, grid.result, np.nan)
            traces.append(theme.line(name, axis.values, result, colour, dash, 2.5, **style))
    if grid.own and _covers(axis):
        traces.append(design_marker(axis.own, grid.own))
    shapes = []
    for limit in boundaries(grid):
        colour, dash = _LIMIT_STYLES[limit.key]
        shapes.append(theme.rule(limit.label, colour, x=float(limit.points[0, 0]), dash=dash))
    ends, ticks, labels = _scale(np.log10(grid.result), grid.measure)
    margin = 0.06 * (ends[1] - ends[0])
    y = log_axis(
        MEASURES[grid.measure],
        hoverformat=".3g",
        tickvals=ticks,
        ticktext=labels,
        range=[ends[0] - margin, ends[1] + margin],
    )
    return theme.figure(traces, _input_axis(axis), y, shapes=shapes, showlegend=True)


def map_chart(grid: Grid) -> Figure:
    """The result over two inputs, darker where the life is shorter, with the limits drawn on it."""
    x, y = grid.axes
    place: dict[str, Any] = {"type": "heatmap", "x": x.values, "y": y.values}
    details = np.stack([grid.result, grid.load_factor, grid.peak_current_a, grid.wall_loading_w_cm2], axis=-1)
    where = [f"{VARIABLES[a.variable]}: %{{{letter}}}<br>" for a, letter in zip(grid.axes, "xy", strict=True)]
    powers = np.log10(grid.result)
    heat = place | {
        "z": powers.astype(np.float32),
        "customdata": details.astype(np.float32),
        "hovertemplate": f"{''.join(where)}{MEASURES[grid.measure]}: %{{customdata[0]:,.3g}}<br>"
        "Load factor: %{customdata[1]:.3g}<br>Peak current: %{customdata[2]:,.0f} A<br>"
        "Wall loading: %{customdata[3]:,.3~r} W/cm²<extra></extra>",
        "hoverongaps": False,
        "colorscale": [[0, _BANDS[0]], [0.5, _BANDS[2]], [1, _BANDS[-1]]],
        "reversescale": grid.measure != "rate",
    }
    failing = ~(grid.within_limits | np.isnan(grid.result))
    veil = place | {
        "z": np.where(failing, 1, np.nan).astype(np.float32),
        "colorscale": [[0, _FAILING], [1, _FAILING]],
        "showscale": False,
        "hoverinfo": "skip",
    }
    traces = [heat | _colour_bar(powers, grid.measure), veil]
    if failing.any():
        swatch = {"color": _FAILING, "symbol": "square", "size": 14}
        traces.append(theme.points("Fails a check", [None], [None], _FAILING, marker=swatch))
    return _with_limits(grid, traces, 480)


def printed_map_chart(grid: Grid) -> Figure:
    """The map for a report, which draws no heat map: a mark for each point of a coarse grid, shaded in bands."""
    across, up = np.meshgrid(*(axis.values for axis in grid.axes))
    powers = np.log10(grid.result)
    edges = np.linspace(*_scale(powers, grid.measure)[0], len(_BANDS) + 1)
    band = np.digitize(powers, edges[1:-1])
    write = amounts.scientific if grid.measure == "rate" else amounts.amount
    unit = {"rate": "per pulse", "pulses": "pulses", "hours": "h"}[grid.measure]
    works, traces = np.isfinite(powers), []
    for index, colour in enumerate(_BANDS if grid.measure == "rate" else reversed(_BANDS)):
        where, name = works & (band == index), f"{write(10 ** edges[index])} to {write(10 ** edges[index + 1])} {unit}"
        marker = {"color": colour, "symbol": "square", "size": 10}
        traces.append(theme.points(name, across[where], up[where], colour, marker=marker))
    failing, cross = works & ~grid.within_limits, {"color": theme.VERMILION, "symbol": "x", "size": 4}
    traces.append(theme.points("Fails a check", across[failing], up[failing], theme.VERMILION, marker=cross))
    return _with_limits(grid, traces, 380)


def _with_limits(grid: Grid, traces: list[dict[str, Any]], height: int) -> Figure:
    x, y = grid.axes
    for limit in boundaries(grid):
        colour, dash = _LIMIT_STYLES[limit.key]
        across, up = limit.points.T
        traces.append(theme.line("", across, up, "white", width=4.5, showlegend=False, hoverinfo="skip"))
        traces.append(theme.line(limit.label, across, up, colour, dash, 2.5, hoverinfo="skip"))
    if _covers(x) and _covers(y):
        traces.append(design_marker(x.own, y.own) | {"hoverinfo": "skip"})
    return theme.figure(traces, _input_axis(x), _input_axis(y), height=height, showlegend=True)


def _tornado_bars(tornado: Tornado, name: str, colour: str, ends: list[tuple[int, End]]) -> dict[str, Any]:
    ratios = [end.result / tornado.base for _, end in ends]
    words = [_end_label(end, ratio) for (_, end), ratio in zip(ends, ratios, strict=True)]
    # Where a step in the cooling puts both ends on one side, they share the row and neither hides the other.
    bars = [tornado.bars[row] for row, _ in ends]
    shared = [(bar.down.result / tornado.base - 1) * (bar.up.result / tornado.base - 1) > 1e-12 for bar in bars]
    sides = [-0.2 if end is bar.down else 0.2 for (_, end), bar in zip(ends, bars, strict=True)]
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "x": [math.log10(ratio) for ratio in ratios],
        "y": [row + side if both else row for (row, _), side, both in zip(ends, sides, shared, strict=True)],
        "width": [0.38 if both else 0.62 for both in shared],
        "marker": {"color": colour},
        "text": words,
        "textposition": "outside",
        "constraintext": "none",
        "cliponaxis": False,
        "hovertext": [f"{end.setting}: {amounts.rounded(end.result)}" for _, end in ends],
        "hoverinfo": "text",
    }


def _end_label(end: End, ratio: float) -> str:
    if abs(ratio - 1) <= 1e-9:
        return ""
    label = f"{end.setting}: {amounts.change(ratio)}"
    return f"{label} (!)" if end.newly_failed else label


def _covers(axis: Axis) -> bool:
    return bool(axis.values[0] <= axis.own <= axis.values[-1])


def _input_axis(axis: Axis) -> dict[str, Any]:
    title = VARIABLES[axis.variable]
    if axis.options:
        places = axis.values.tolist()
        return theme.axis(title, tickvals=places, ticktext=axis.options, range=[-0.5, len(places) - 0.5])
    ends = np.log10(axis.values[[0, -1]])
    ticks = _scale(ends, "pulses")[1]
    labels = [amounts.rounded(tick) for tick in ticks]
    return log_axis(title, tickvals=ticks, ticktext=labels, hoverformat=",.4~r", range=ends.tolist())


def _colour_bar(powers: Floats, measure: str) -> dict[str, Any]:
    (low, high), ticks, labels = _scale(powers, measure)
    title = {"text": MEASURES[measure], "side": "right"}
    bar = {"title": title, "tickvals": np.log10(ticks).tolist(), "ticktext": labels, "thickness": 14}
    return {"colorbar": bar, "zmin": low, "zmax": high}


def _scale(powers: Floats, measure: str) -> tuple[tuple[float, float], list[float], list[str]]:
    """The range of some logarithms, and round values within it with their labels."""
    known = powers[np.isfinite(powers)]
    low, high = (float(known.min()), float(known.max())) if len(known) else (0.0, 0.0)
    if high - low < 0.2:
        low, high = low - 0.1, high + 0.1
    leading: tuple[float, ...] = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8)
    if high - low > 2.5:
        leading = (1,)
    elif high - low > 1:
        leading = (1, 2, 5)
    decades = range(math.floor(low), math.ceil(high) + 1, math.ceil((high - low) / 10))
    ticks = [digit * 10.0**decade for decade in decades for digit in leading]
    labels = [amounts.scientific(tick, 2) if measure == "rate" else amounts.amount(tick) for tick in ticks]
    return (low, high), ticks, labels
