"""Plotly's scatter and bar traces on matplotlib axes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from lampcore.core.batches import Floats
from lampcore.core.theme import PALETTE
from lampcore.reports import drawing_style as style
from lampcore.reports.drawing_style import INK, PX, CannotDraw, chosen, colour, require_known, words

Trace = Mapping[str, Any]
_SHARED = "type name x y text textposition textfont marker cliponaxis showlegend legendgroup customdata"
_SIDES = {"left": (-1, "right"), "center": (0, "center"), "right": (1, "left")}
_LEVELS = {"bottom": (-1, "top"), "middle": (0, "center"), "top": (1, "bottom")}


@dataclass
class Scale:
    """Turns an axis's values into numbers. Names become 0, 1, 2, ... in the order in which they come."""

    of_names: bool = False
    names: list[str] = field(default_factory=list)

    def numbers(self, values: Sequence[Any]) -> Floats:
        """NaN stands for a gap."""
        if np.asarray(values).dtype.kind == "M":
            raise CannotDraw("dates on an axis")
        self.of_names = self.of_names or any(isinstance(value, str) for value in values)
        if not self.of_names:
            return np.array(values, float)
        self.names += [name for name in dict.fromkeys(map(str, values)) if name not in self.names]
        return np.array([self.names.index(str(value)) for value in values], float)

    def place(self, value: Any) -> float:
        """Where a shape goes: at a name, or at a number, which may lie between names."""
        return float(self.numbers([value])[0] if isinstance(value, str) else value)


@dataclass
class Canvas:
    """A pair of axes being drawn on, with the legend's entries so far."""

    axes: Axes
    x: Scale
    y: Scale
    legend: list[tuple[Any, str]] = field(default_factory=list)


def draw_traces(canvas: Canvas, traces: Sequence[Trace], layout: Mapping[str, Any]) -> None:
    """Every trace, later ones on top."""
    for trace in traces:
        if trace.get("type") not in ("scatter", "bar"):
            raise CannotDraw(f"a trace of type “{trace.get('type')}”")
    points = [(canvas.x.numbers(trace["x"]), canvas.y.numbers(trace["y"])) for trace in traces]
    bars = _Bars([(t, *xy) for t, xy in zip(traces, points, strict=True) if t["type"] == "bar"], layout)
    for index, (trace, (x, y)) in enumerate(zip(traces, points, strict=True)):
        default_colour = PALETTE[index % len(PALETTE)]
        if trace["type"] == "bar":
            handle: Any = bars.draw(canvas.axes, trace, x, y, default_colour)
        else:
            handle = _scatter(canvas.axes, trace, x, y, default_colour)
        if trace.get("showlegend", True) and trace.get("name") and len(x):
            canvas.legend.append((handle, words(trace["name"])))


def _scatter(axes: Axes, trace: Trace, x: Floats, y: Floats, default_colour: str) -> tuple[Any, ...]:
    require_known(trace, f"{_SHARED} mode line fill fillcolor error_y", "scatter")
    modes = trace.get("mode", "lines+markers" if len(x) < 20 else "lines").split("+")
    line = style.line_style(trace.get("line", {}), default_colour)
    drawn: list[Any] = []
    if chosen({"none": False, "toself": True}, trace.get("fill", "none"), "fill"):
        drawn += axes.fill(x, y, facecolor=colour(trace["fillcolor"]), linewidth=0, zorder=2)
    if "lines" in modes and line["linewidth"]:
        drawn += axes.plot(x, y, zorder=2, **line)
    marker = style.marker_style(trace.get("marker", {}), line["color"])
    if "markers" in modes:
        drawn.append(axes.scatter(x, y, **marker, zorder=2, clip_on=trace.get("cliponaxis", True)))
    if "text" in modes:
        _point_labels(axes, trace, x, y)
    if "error_y" in trace:
        _error_bars(axes, trace["error_y"], x, y, line["color"])
    return tuple(drawn) or (Patch(visible=False),)


def _each(value: Any, count: int) -> list[Any]:
    return [value] * count if np.ndim(value) == 0 else list(value)


def _point_labels(axes: Axes, trace: Trace, x: Floats, y: Floats) -> None:
    places = _each(trace.get("textposition", "middle center"), len(x))
    font = style.text_style(trace.get("textfont", {}))
    for at_x, at_y, label, place in zip(x, y, _each(trace.get("text", ""), len(x)), places, strict=True):
        level, _, side = place.partition(" ")
        (right, ha), (up, va) = chosen(_SIDES, side, "text position"), chosen(_LEVELS, level, "text position")
        axes.annotate(words(label), (at_x, at_y), (5 * right, 5 * up), textcoords="offset points", ha=ha, va=va, **font)


def _error_bars(axes: Axes, error: Trace, x: Floats, y: Floats, default_colour: Any) -> None:
    require_known(error, "type symmetric array arrayminus color thickness width", "error bar")
    chosen({"data": None}, error.get("type", "data"), "kind of error bar")
    symmetric = error.get("symmetric", "arrayminus" not in error)
    look: dict[str, Any] = {
        "yerr": np.array([error["array" if symmetric else "arrayminus"], error["array"]], float),
        "ecolor": colour(error["color"]) if "color" in error else default_colour,
        "elinewidth": PX * error.get("thickness", 2),
        "capsize": PX * error.get("width", 4),
    }
    axes.errorbar(x, y, fmt="none", zorder=2, **look)


class _Bars:
    """Places a chart's bars side by side or over each other."""

    def __init__(self, bars: Sequence[tuple[Trace, Floats, Floats]], layout: Mapping[str, Any]) -> None:
        grouped = chosen({"group": True, "overlay": False}, layout.get("barmode", "group"), "bar mode")
        places = np.unique([at for trace, x, y in bars for at in (y if trace.get("orientation") == "h" else x)])
        self.room = (1 - layout.get("bargap", 0.2)) * (np.diff(places).min() if len(places) > 1 else 1.0)
        self.abreast = len(bars) if grouped else 1
        self.drawn = 0

    def draw(self, axes: Axes, trace: Trace, x: Floats, y: Floats, default_colour: str) -> Patch:
        require_known(trace, f"{_SHARED} orientation width constraintext", "bar")
        marker = trace.get("marker", {})
        require_known(marker, "color line", "bar marker")
        lying = trace.get("orientation") == "h"
        places, lengths = (y, x) if lying else (x, y)
        width = self.room / self.abreast
        places = places + width * (self.drawn % self.abreast - (self.abreast - 1) / 2)
        self.drawn += 1
        outline = marker.get("line", {})
        look = {"edgecolor": colour(outline.get("color", INK)), "linewidth": PX * outline.get("width", 0)}
        paint = colour(marker.get("color", default_colour))
        draw = axes.barh if lying else axes.bar
        bars = draw(places, lengths, trace.get("width", width), color=paint, zorder=2, **look)
        labelled = chosen({"outside": True, "auto": True, "none": False}, trace.get("textposition", "auto"), "label")
        if labelled and "text" in trace:
            labels = [words(label) for label in _each(trace["text"], len(places))]
            axes.bar_label(bars, labels, padding=2, **style.text_style(trace.get("textfont", {})))
        return bars[0] if len(bars) else Patch()
