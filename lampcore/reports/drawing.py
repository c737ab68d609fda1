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
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.transforms import blended_transform_factory
from plotly.graph_objects import Figure as PlotlyFigure

from lampcore.reports import drawing_style as style
from lampcore.reports.drawing_style import INK, PX, CannotDraw, chosen, colour, require_known, words
from lampcore.reports.drawing_traces import Canvas, Scale, draw_traces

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
_LAYOUT = "template xaxis yaxis height legend margin showlegend shapes barmode bargap dragmode uirevision"
_AXIS = "title type range rangemode tickvals ticktext tickformat dtick tickangle showgrid showticklabels"
#: These make no difference on paper.
_OF_THE_SCREEN = "tickmode zeroline fixedrange automargin exponentformat"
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
    x_axis, y_axis = layout.get("xaxis", {}), layout.get("yaxis", {})
    with _ONE_AT_A_TIME, matplotlib.style.context(["default", _LOOK]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing from font|Matplotlib currently does not support")
        height_pt = min(0.82 * PX * layout.get("height", 400), _TALLEST_PT)
        figure = Figure((_WIDTH_PT / 72, height_pt / 72), dpi=72, layout="constrained")
        canvas = Canvas(figure.add_subplot(), Scale(), Scale())
        for name, axis in (("x", x_axis), ("y", y_axis)):
            scale = chosen({"linear": "linear", "log": "log"}, axis.get("type", "linear"), "axis")
            canvas.axes.set(**{f"{name}scale": scale})
        draw_traces(canvas, [trace.to_plotly_json() for trace in chart.data], layout)
        for shape in layout.get("shapes", ()):
            _shape(canvas, shape)
        canvas.axes.autoscale_view()
        _axis(canvas.axes.xaxis, canvas.x, x_axis, canvas.axes.set_xlim)
        _axis(canvas.axes.yaxis, canvas.y, y_axis, canvas.axes.set_ylim)
        if not x_axis.get("showticklabels", True):
            canvas.axes.spines[:].set_visible(False)
        if canvas.legend and layout.get("showlegend", True):
            _legend(figure, canvas.legend)
        yield figure


def _references(canvas: Canvas, item: Settings) -> tuple[Any, list[bool]]:
    """The transform for a shape, and for x and y whether it is in the data's units."""
    in_data = [chosen({name: True, "paper": False}, item.get(f"{name}ref", name), "reference") for name in "xy"]
    parts = (canvas.axes.transData if data else canvas.axes.transAxes for data in in_data)
    return blended_transform_factory(*parts), in_data


def _shape(canvas: Canvas, shape: Settings) -> None:
    require_known(shape, "type name showlegend legendgroup line fillcolor layer xref yref x0 x1 y0 y1", "shape")
    transform, in_data = _references(canvas, shape)
    x0, x1, y0, y1 = (
        scale.place(shape[f"{name}{end}"]) for name, scale in (("x", canvas.x), ("y", canvas.y)) for end in "01"
    )
    line = style.line_style(shape.get("line", {}), INK)
    look = {"transform": transform, "zorder": 0.4 if shape.get("layer") == "below" else 3}
    if chosen({"line": True, "rect": False}, shape.get("type"), "shape"):
        artist: Any = Line2D([x0, x1], [y0, y1], **line, **look)
    else:
        paint = {"facecolor": colour(shape.get("fillcolor", "none")), "edgecolor": line.pop("color")}
        artist = Rectangle((x0, y0), x1 - x0, y1 - y0, **paint, **line, **look)
    canvas.axes.add_artist(artist)
    canvas.axes.update_datalim([(x0, y0), (x1, y1)], *in_data)
    if shape.get("showlegend"):
        canvas.legend.append((artist, words(shape.get("name", ""))))


def _axis(axis: Axis, scale: Scale, settings: Settings, set_limits: Callable[..., Any]) -> None:
    require_known(settings, f"{_AXIS} {_OF_THE_SCREEN}", "axis")
    log = settings.get("type") == "log"
    low, high = axis.get_view_interval()
    if "range" in settings:
        low, high = (10.0**end if log else end for end in settings["range"])
    elif settings.get("rangemode") == "tozero" and not log:
        least, most = axis.get_data_interval()
        low, high = (0 if least >= 0 else low), (0 if most < 0 else high)
    set_limits(low, high)
    _ticks(axis, scale, settings, log)
    # Setting ticks widens an axis to hold them all.
    set_limits(low, high)
    axis.set_label_text(words(settings.get("title", {}).get("text", "")))
    axis.grid(settings.get("showgrid", not scale.of_names))
    axis.set_tick_params(label1On=settings.get("showticklabels", True), labelrotation=-settings.get("tickangle", 0))


def _ticks(axis: Axis, scale: Scale, settings: Settings, log: bool) -> None:
    written = _formatter(settings.get("tickformat"))
    axis.set_minor_locator(ticker.NullLocator())
    axis.set_major_formatter(ticker.FuncFormatter(lambda value, _: written(value)))
    if "tickvals" in settings or scale.of_names:
        values = settings.get("tickvals", scale.names)
        labels = settings.get("ticktext", values if scale.of_names else map(written, values))
        room = 44 if axis is axis.axes.yaxis else max(100 // max(len(values), 1), 10)
        wrapped = ["\n".join(textwrap.fill(line, room) for line in words(label).split("\n")) for label in labels]
        axis.set_ticks(scale.numbers(values), wrapped)
    elif "dtick" in settings:
        step = settings["dtick"]
        if isinstance(step, str):
            raise CannotDraw(f"the tick step “{step}”")
        axis.set_major_locator(ticker.LogLocator(10.0**step) if log else ticker.MultipleLocator(step))
    elif log:
        low, high = sorted(axis.get_view_interval())
        axis.set_major_locator(ticker.LogLocator(subs=(1, 2, 5) if high < 300 * low else (1,)))
    else:
        whole = str(settings.get("tickformat")).endswith((".0f", "d"))
        axis.set_major_locator(ticker.MaxNLocator("auto", steps=[1, 2, 5, 10], integer=whole))


def _formatter(d3_format: str | None) -> Callable[[float], str]:
    """The formats that d3 and Python share; with none, plain digits or a power of ten."""
    pattern = (d3_format or "").replace("~", "").replace("d", ".0f")
    if not re.fullmatch(r"\+?,?(\.\d+)?[feg%]?", pattern):
        raise CannotDraw(f"the number format “{d3_format}”")

    def written(value: float) -> str:
        if pattern.strip(","):
            digits = format(value + 0.0, pattern)
            if "~" in (d3_format or ""):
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
