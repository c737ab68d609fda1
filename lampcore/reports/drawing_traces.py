"""Plotly's scatter and bar traces on matplotlib axes."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cbook import STEP_LOOKUP_MAP
from matplotlib.colors import to_rgba
from matplotlib.patches import Patch

from lampcore.core.batches import Floats
from lampcore.core.theme import PALETTE
from lampcore.reports import drawing_style as style
from lampcore.reports.drawing_style import INK, PX, CannotDraw, chosen, colour, require_known, words

Trace = Mapping[str, Any]
_SHARED = "type name x y text textposition textfont marker opacity error_x error_y showlegend legendgroup customdata"
_STEPS = {"linear": "default", "hv": "steps-post", "vh": "steps-pre", "hvh": "steps-mid"}
_HATCHES = {"": None, "/": "///", "\\": "\\\\\\", "x": "xxx", "-": "---", "|": "|||", "+": "+++", ".": "..."}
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
        """Where a shape or a note goes: at a name, or at a number, which may lie between names."""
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
    below = None
    for index, (trace, (x, y)) in enumerate(zip(traces, points, strict=True)):
        default_colour = PALETTE[index % len(PALETTE)]
        if trace["type"] == "bar":
            handle: Any = bars.draw(canvas.axes, trace, x, y, default_colour)
        else:
            handle = _scatter(canvas.axes, trace, x, y, default_colour, below)
            below = (x, y)
        if trace.get("showlegend", True) and trace.get("name") and len(x):
            canvas.legend.append((handle, words(trace["name"])))


def _scatter(axes: Axes, trace: Trace, x: Floats, y: Floats, default_colour: str, below: Any) -> tuple[Any, ...]:
    require_known(trace, f"{_SHARED} mode line fill fillcolor cliponaxis connectgaps", "scatter")
    modes = trace.get("mode", "lines+markers" if len(x) < 20 else "lines").split("+")
    if trace.get("connectgaps"):
        known = ~np.isnan(x + y)
        x, y = x[known], y[known]
    line = style.line_style(trace.get("line", {}), default_colour)
    steps = chosen(_STEPS, trace.get("line", {}).get("shape", "linear"), "line shape")
    layer = {"zorder": 2, "clip_on": trace.get("cliponaxis", True)}
    drawn: list[Any] = []
    fill = trace.get("fill", "none")
    if fill != "none":
        paint = colour(trace["fillcolor"]) if "fillcolor" in trace else to_rgba(line["color"], 0.5)
        drawn += axes.fill(*_outline(fill, _stepped(x, y, steps), below), facecolor=paint, linewidth=0, zorder=2)
    if "lines" in modes and line["linewidth"]:
        drawn += axes.plot(x, y, drawstyle=steps, zorder=2, **line)
    marker = style.marker_style(trace.get("marker", {}), line["color"])
    if "markers" in modes:
        drawn.append(axes.scatter(x, y, **marker, **layer))
    if "text" in modes:
        _point_labels(axes, trace, x, y)
    _error_bars(axes, trace, x, y, line["color"])
    if "opacity" in trace:
        for artist in drawn:
            artist.set_alpha(trace["opacity"])
    return tuple(drawn) or (Patch(visible=False),)


def _stepped(x: Floats, y: Floats, steps: str) -> tuple[Floats, Floats]:
    return tuple(STEP_LOOKUP_MAP[steps](x, y))


def _outline(fill: str, points: tuple[Floats, Floats], below: Any) -> tuple[Floats, Floats]:
    x, y = points
    to_zero = (x, 0 * y)
    edges = {"toself": (x[:0], y[:0]), "tozeroy": to_zero, "tozerox": (0 * x, y), "tonexty": below or to_zero}
    back_x, back_y = chosen(edges, fill, "fill")
    return np.append(x, back_x[::-1]), np.append(y, back_y[::-1])


def _each(value: Any, count: int) -> list[Any]:
    return [value] * count if np.ndim(value) == 0 else list(value)


def _point_labels(axes: Axes, trace: Trace, x: Floats, y: Floats) -> None:
    places = _each(trace.get("textposition", "middle center"), len(x))
    font = style.text_style(trace.get("textfont", {}))
    for at_x, at_y, label, place in zip(x, y, _each(trace.get("text", ""), len(x)), places, strict=True):
        level, _, side = place.partition(" ")
        (right, ha), (up, va) = chosen(_SIDES, side, "text position"), chosen(_LEVELS, level, "text position")
        axes.annotate(words(label), (at_x, at_y), (5 * right, 5 * up), textcoords="offset points", ha=ha, va=va, **font)


def _error_bars(axes: Axes, trace: Trace, x: Floats, y: Floats, default_colour: Any) -> None:
    for along in "xy":
        error = trace.get(f"error_{along}")
        if error and error.get("visible", True):
            require_known(error, "type symmetric array arrayminus color thickness width visible", "error bar")
            chosen({"data": None}, error.get("type", "data"), "kind of error bar")
            symmetric = error.get("symmetric", "arrayminus" not in error)
            reach = np.array([error["array" if symmetric else "arrayminus"], error["array"]], float)
            look: dict[str, Any] = {
                f"{along}err": reach,
                "ecolor": colour(error["color"]) if "color" in error else default_colour,
                "elinewidth": PX * error.get("thickness", 2),
                "capsize": PX * error.get("width", 4),
            }
            axes.errorbar(x, y, fmt="none", zorder=2, **look)


class _Bars:
    """Places a chart's bars side by side, on top of each other or over each other."""

    def __init__(self, bars: Sequence[tuple[Trace, Floats, Floats]], layout: Mapping[str, Any]) -> None:
        self.mode = layout.get("barmode", "group")
        chosen(dict.fromkeys(("group", "stack", "relative", "overlay")), self.mode, "bar mode")
        places = np.unique([at for trace, x, y in bars for at in (y if trace.get("orientation") == "h" else x)])
        self.room = (1 - layout.get("bargap", 0.2)) * (np.diff(places).min() if len(places) > 1 else 1.0)
        self.abreast = len(bars) if self.mode == "group" else 1
        self.drawn = 0
        self.tops: dict[tuple[float, bool], float] = {}

    def draw(self, axes: Axes, trace: Trace, x: Floats, y: Floats, default_colour: str) -> Patch:
        require_known(trace, f"{_SHARED} orientation width base cliponaxis constraintext", "bar")
        marker = trace.get("marker", {})
        require_known(marker, "color line pattern opacity", "bar marker")
        lying = trace.get("orientation") == "h"
        places, lengths = (y, x) if lying else (x, y)
        width = self.room / self.abreast
        bases = np.asarray(trace["base"], float) if "base" in trace else self._bases(places, lengths)
        places = places + width * (self.drawn % self.abreast - (self.abreast - 1) / 2)
        self.drawn += 1
        hatch = chosen(_HATCHES, marker.get("pattern", {}).get("shape", ""), "pattern")
        outline = marker.get("line", {})
        look = {
            "edgecolor": colour(outline.get("color", "white" if hatch else INK)),
            "linewidth": PX * outline.get("width", 0),
            "hatch": hatch,
            "alpha": marker.get("opacity", trace.get("opacity")),
        }
        paint = colour(marker.get("color", default_colour))
        bars = (axes.barh if lying else axes.bar)(
            places, lengths, trace.get("width", width), bases, color=paint, zorder=2, **look
        )
        end_x, end_y = (bases + lengths, places) if lying else (places, bases + lengths)
        _error_bars(axes, trace, end_x, end_y, INK)
        if "text" in trace and (position := trace.get("textposition", "auto")) != "none":
            where = chosen({"outside": "edge", "auto": "edge", "inside": "center"}, position, "text position")
            labels = [words(label) for label in _each(trace["text"], len(places))]
            axes.bar_label(bars, labels, label_type=where, padding=2, **style.text_style(trace.get("textfont", {})))
        return bars[0] if len(bars) else Patch()

    def _bases(self, places: Floats, lengths: Floats) -> Floats:
        bases = np.zeros(len(places))
        if self.mode in ("stack", "relative"):
            for index, (place, length) in enumerate(zip(places, np.nan_to_num(lengths), strict=True)):
                pile = (place, self.mode == "relative" and length < 0)
                bases[index] = self.tops.get(pile, 0.0)
                self.tops[pile] = bases[index] + length
        return bases
