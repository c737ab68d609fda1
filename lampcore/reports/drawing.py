"""A page's Plotly figure, drawn for paper by matplotlib: Plotly itself can draw only in a browser.

Whatever cannot be drawn is refused, so a chart in a report never silently differs from the one on the page.
"""

import io
import re
import textwrap
import threading
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import matplotlib.style
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.transforms import blended_transform_factory
from plotly.graph_objects import Figure as PlotlyFigure

from lampcore.reports import drawing_style as style
from lampcore.reports.drawing_style import PX, CannotDraw, chosen, colour, require_known, words
from lampcore.reports.drawing_traces import draw_traces

Settings = Mapping[str, Any]
_WIDTH_PT, _TALLEST_PT = 482, 620
#: Text is measured in a font that matplotlib brings, and then set by typst in the report's, which is about as wide.
_MEASURED_IN, _SET_IN = "STIXGeneral", "Libertinus Serif"
_LOOK = {
    "font.family": [_MEASURED_IN],
    "font.size": 9,
    "text.parse_math": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "lampcore",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": "#999999",
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "grid.color": "#E3E5E8",
    "grid.linewidth": 0.5,
    "xtick.major.size": 0,
    "ytick.major.size": 0,
    "lines.scale_dashes": False,
    # A thick line that marks a range must end where the range does.
    "lines.solid_capstyle": "butt",
}
_LAYOUT = "template xaxis yaxis height legend margin showlegend shapes barmode bargap"
_AXIS = "title type range rangemode tickvals ticktext tickformat dtick tickangle showgrid showticklabels fixedrange"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
#: matplotlib's settings and font caches belong to the whole process.
_ONE_AT_A_TIME = threading.Lock()


def svg_of(chart: PlotlyFigure) -> str:
    """The chart at the width of the page, with its text still text."""
    buffer = io.StringIO()
    with drawn(chart) as figure:
        figure.savefig(buffer, format="svg", transparent=True, metadata={"Date": None})
    return re.sub(rf"(<text [^>]*'){_MEASURED_IN}'", rf"\1{_SET_IN}'", buffer.getvalue())


@contextmanager
def drawn(chart: PlotlyFigure) -> Iterator[Figure]:
    """The chart in matplotlib, whatever the user's own matplotlib settings are."""
    layout = chart.layout.to_plotly_json()
    require_known(layout, _LAYOUT, "layout")
    x_axis, y_axis = layout["xaxis"], layout["yaxis"]
    with _ONE_AT_A_TIME, matplotlib.style.context(["default", _LOOK]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font|Matplotlib currently does not support")
        height_pt = min(0.82 * PX * layout["height"], _TALLEST_PT)
        figure = Figure((_WIDTH_PT / 72, height_pt / 72), dpi=72, layout="constrained")
        axes = figure.add_subplot()
        x_scale, y_scale = (
            chosen({None: "linear", "log": "log"}, axis.get("type"), "axis") for axis in (x_axis, y_axis)
        )
        axes.set(xscale=x_scale, yscale=y_scale)
        legend = draw_traces(axes, [trace.to_plotly_json() for trace in chart.data], layout)
        for shape in layout.get("shapes", ()):
            artist = _shape(axes, shape)
            if shape["showlegend"]:
                legend.append((artist, words(shape["name"])))
        axes.autoscale_view()
        _axis(axes.xaxis, x_axis, axes.set_xlim)
        _axis(axes.yaxis, y_axis, axes.set_ylim)
        if not x_axis.get("showticklabels", True):
            axes.spines[:].set_visible(False)
        if legend and layout.get("showlegend", True):
            _legend(figure, legend)
        yield figure


def _shape(axes: Axes, shape: Settings) -> Line2D | Rectangle:
    """A `theme.rule` or a `theme.shade`."""
    require_known(shape, "type name showlegend line fillcolor layer xref yref x0 x1 y0 y1", "shape")
    is_line = chosen({"line": True, "rect": False}, shape["type"], "shape")
    in_data = [chosen({name: True, "paper": False}, shape[f"{name}ref"], "reference") for name in "xy"]
    transform = blended_transform_factory(*(axes.transData if data else axes.transAxes for data in in_data))
    x0, x1, y0, y1 = (shape[key] for key in ("x0", "x1", "y0", "y1"))
    artist: Line2D | Rectangle
    if is_line:
        artist = Line2D([x0, x1], [y0, y1], **style.line_style(shape["line"]), transform=transform, zorder=3)
    else:
        fill = colour(shape["fillcolor"])
        artist = Rectangle((x0, y0), x1 - x0, y1 - y0, facecolor=fill, linewidth=0, transform=transform, zorder=0.4)
    axes.add_artist(artist)
    axes.update_datalim([(x0, y0), (x1, y1)], *in_data)
    return artist


def _axis(axis: Axis, settings: Settings, set_limits: Callable[..., Any]) -> None:
    require_known(settings, _AXIS, "axis")
    log = settings.get("type") == "log"
    low, high = axis.get_view_interval()
    if "range" in settings:
        low, high = (10.0**end if log else end for end in settings["range"])
    elif settings.get("rangemode") == "tozero" and axis.get_data_interval()[0] >= 0:
        low = 0
    _ticks(axis, settings, log)
    # After the ticks, which widen an axis to hold them all.
    set_limits(low, high)
    axis.set_label_text(words(settings.get("title", {}).get("text", "")))
    axis.grid(settings.get("showgrid", True))
    axis.set_tick_params(label1On=settings.get("showticklabels", True), labelrotation=-settings.get("tickangle", 0))


def _ticks(axis: Axis, settings: Settings, log: bool) -> None:
    written = _formatter(settings.get("tickformat", ""))
    axis.set_minor_locator(ticker.NullLocator())
    axis.set_major_formatter(ticker.FuncFormatter(lambda value, _: written(value)))
    if "tickvals" in settings:
        values, labels = settings["tickvals"], settings["ticktext"]
        room = 44 if axis is axis.axes.yaxis else max(100 // max(len(values), 1), 10)
        wrapped = ["\n".join(textwrap.fill(line, room) for line in words(label).split("\n")) for label in labels]
        axis.set_ticks(values, wrapped)
    elif "dtick" in settings:
        step = settings["dtick"]
        axis.set_major_locator(ticker.LogLocator(10.0**step) if log else ticker.MultipleLocator(step))
    elif log:
        raise CannotDraw("a logarithmic axis that names no ticks")
    else:
        whole = settings.get("tickformat", "").endswith(".0f")
        axis.set_major_locator(ticker.MaxNLocator("auto", steps=[1, 2, 5, 10], integer=whole))


def _formatter(d3_format: str) -> Callable[[float], str]:
    """The formats that d3 and Python share; with none, plain digits or a power of ten."""
    if not re.fullmatch(r"(,?(\.\d+)?~?[fg])?", d3_format):
        raise CannotDraw(f"the number format “{d3_format}”")
    pattern = d3_format.replace("~", "")

    def written(value: float) -> str:
        if pattern:
            digits = format(value + 0.0, pattern)
            if "~" in d3_format:
                digits = re.sub(r"(\.\d*[1-9])0+(?!\d)|\.0+(?!\d)", r"\1", digits)
        elif value == 0 or 1e-4 <= abs(value) < 1e9:
            digits = f"{round(value, 12) + 0.0:,.10g}"
        else:
            mantissa, power = f"{value:e}".split("e")
            digits = f"{float(mantissa):g}×10".removeprefix("1×") + str(int(power)).translate(_SUPERSCRIPTS)
        return digits.replace("-", "−")

    return written


def _legend(figure: Figure, entries: list[tuple[Any, str]]) -> None:
    """Above the chart, in as many columns as fit. The figure grows to make room for it."""
    handles, labels = [handle for handle, _ in entries], [textwrap.fill(label, 100) for _, label in entries]
    look = {"frameon": False, "columnspacing": 1.4, "handlelength": 2.2, "handletextpad": 0.5, "labelspacing": 0.3}
    for columns in range(min(len(entries), 5), 0, -1):
        legend = figure.legend(handles, labels, loc="outside upper left", ncols=columns, **look)
        extent = legend.get_window_extent()
        if extent.width <= _WIDTH_PT - 15 or columns == 1:
            figure.set_figheight(figure.get_figheight() + extent.height / 72 / 2)
            return
        legend.remove()
