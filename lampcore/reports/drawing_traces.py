"""Plotly's scatter and bar traces on matplotlib axes."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from lampcore.core.batches import Floats
from lampcore.reports import drawing_style as style
from lampcore.reports.drawing_style import PX, CannotDraw, chosen, colour, require_known, words

Trace = Mapping[str, Any]
_SHARED = "type name x y text textposition marker cliponaxis showlegend legendgroup"
_SIDES = {"left": (-1, "right"), "center": (0, "center"), "right": (1, "left")}
_LEVELS = {"bottom": (-1, "top"), "middle": (0, "center"), "top": (1, "bottom")}


def draw_traces(axes: Axes, traces: Sequence[Trace], layout: Mapping[str, Any]) -> list[tuple[Any, str]]:
    """Every trace, later ones on top. Gives their entries in the legend."""
    bars, legend = _Bars([trace for trace in traces if trace["type"] == "bar"], layout), []
    for trace in traces:
        draw = chosen({"scatter": _scatter, "bar": bars.draw}, trace["type"], "trace")
        handle = draw(axes, trace)
        if trace.get("showlegend", True) and trace["name"] and len(trace["x"]):
            legend.append((handle, words(trace["name"])))
    return legend


def _numbers(values: Sequence[Any]) -> Floats:
    """NaN stands for a gap."""
    if np.asarray(values).dtype.kind in "MU":
        raise CannotDraw("names or dates in place of numbers")
    return np.array(values, float)


def _scatter(axes: Axes, trace: Trace) -> tuple[Any, ...]:
    require_known(trace, f"{_SHARED} mode line fill fillcolor error_y textfont", "scatter")
    x, y, modes = _numbers(trace["x"]), _numbers(trace["y"]), trace["mode"].split("+")
    line = style.line_style(trace["line"])
    drawn: list[Any] = []
    if chosen({None: False, "toself": True}, trace.get("fill"), "fill"):
        drawn += axes.fill(x, y, facecolor=colour(trace["fillcolor"]), linewidth=0, zorder=2)
    if "lines" in modes and line["linewidth"]:
        drawn += axes.plot(x, y, zorder=2, **line)
    if "markers" in modes:
        marker = style.marker_style(trace["marker"])
        drawn.append(axes.scatter(x, y, **marker, zorder=2, clip_on=trace.get("cliponaxis", True)))
    if "text" in modes:
        _point_labels(axes, trace, x, y)
    if "error_y" in trace:
        error = trace["error_y"]
        require_known(error, "type symmetric array arrayminus", "error bar")
        reach = np.array([error["arrayminus"], error["array"]], float)
        axes.errorbar(x, y, reach, fmt="none", zorder=2, ecolor=line["color"], elinewidth=2 * PX, capsize=4 * PX)
    return tuple(drawn)


def _point_labels(axes: Axes, trace: Trace, x: Floats, y: Floats) -> None:
    places = np.broadcast_to(trace.get("textposition", "middle center"), len(x))
    font = style.text_style(trace.get("textfont", {}))
    for at_x, at_y, label, place in zip(x, y, trace["text"], places, strict=True):
        level, _, side = place.partition(" ")
        (right, ha), (up, va) = chosen(_SIDES, side, "text position"), chosen(_LEVELS, level, "text position")
        axes.annotate(words(label), (at_x, at_y), (5 * right, 5 * up), textcoords="offset points", ha=ha, va=va, **font)


class _Bars:
    """Places a chart's bars side by side or over each other."""

    def __init__(self, bars: Sequence[Trace], layout: Mapping[str, Any]) -> None:
        grouped = chosen({"group": True, "overlay": False}, layout.get("barmode", "group"), "bar mode")
        places = np.unique([at for trace in bars for at in _numbers(trace["y" if _lies(trace) else "x"])])
        self.room = (1 - layout.get("bargap", 0.2)) * (np.diff(places).min() if len(places) > 1 else 1.0)
        self.abreast = len(bars) if grouped else 1
        self.drawn = 0

    def draw(self, axes: Axes, trace: Trace) -> Patch:
        require_known(trace, f"{_SHARED} orientation width constraintext", "bar")
        require_known(trace["marker"], "color", "bar marker")
        x, y = _numbers(trace["x"]), _numbers(trace["y"])
        draw, places, lengths = (axes.barh, y, x) if _lies(trace) else (axes.bar, x, y)
        width = self.room / self.abreast
        places = places + width * (self.drawn % self.abreast - (self.abreast - 1) / 2)
        self.drawn += 1
        paint = colour(trace["marker"]["color"])
        bars = draw(places, lengths, trace.get("width", width), color=paint, zorder=2, linewidth=0)
        if "text" in trace:
            axes.bar_label(bars, [words(label) for label in trace["text"]], padding=2, **style.text_style({}))
        return bars[0]


def _lies(bar: Trace) -> bool:
    return bar.get("orientation") == "h"
