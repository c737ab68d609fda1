"""One palette and one template for every chart.

The colours are Okabe and Ito's, safe for colour-blind readers, at a lightness that shows on white and on near-black.
Backgrounds are transparent and text takes the page's colour, so a chart serves the light and the dark theme alike.
"""

import html
from collections.abc import Iterable
from typing import Any

from plotly.graph_objects import Figure

from lampcore.core import formatting
from lampcore.core.checks import Verdict

BLUE, ORANGE, GREEN, VERMILION = "#1F83C4", "#E69F00", "#009E73", "#D55E00"
PURPLE, SKY, YELLOW, GREY = "#CC79A7", "#56B4E9", "#B8A800", "#868E96"
PALETTE = (BLUE, ORANGE, GREEN, VERMILION, PURPLE, SKY, YELLOW, GREY)
#: Series differ in shape as well as in colour.
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "x", "cross", "triangle-down", "star", "hexagon")
VERDICT_COLOURS: dict[Verdict, str] = {"pass": GREEN, "fail": VERMILION, "inconclusive": ORANGE, "not-applicable": GREY}

_AXIS = {"gridcolor": "rgba(134,142,150,0.2)", "zeroline": False, "automargin": True, "exponentformat": "power"}
_TEMPLATE = {
    "layout": {
        "colorway": PALETTE,
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "xaxis": _AXIS,
        "yaxis": _AXIS,
    }
}


def figure(
    traces: Iterable[dict[str, Any]], x: dict[str, Any], y: dict[str, Any], height: int = 400, **layout: Any
) -> Figure:
    """A chart from plain dictionaries in Plotly's nested form (`{"line": {"color": ...}}`, never `line_color`).

    Plotly's validation would take longer than the analysis, so it is skipped here and done in the tests.
    """
    legend = {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "traceorder": "normal"}
    # Wide enough for the usual axes and one line of legend: Plotly draws the chart again for each margin it must widen.
    margin = {"l": 76, "r": 12, "t": 46, "b": 64}
    whole = {"template": _TEMPLATE, "xaxis": x, "yaxis": y, "height": height, "legend": legend, "margin": margin}
    return Figure({"data": list(traces), "layout": whole | layout}, _validate=False)


def axis(title: str, **settings: Any) -> dict[str, Any]:
    """An axis whose title names its unit."""
    return {"title": {"text": title}} | settings


def hours_axis(title: str = "Burning time (h)", **settings: Any) -> dict[str, Any]:
    """An axis of whole numbers with thousands separators."""
    return axis(title, tickformat=",.0f", hoverformat=",.0f", **settings)


def line(name: str, x: Any, y: Any, colour: str, dash: str = "solid", width: float = 2, **more: Any) -> dict[str, Any]:
    """A line: solid for what was measured, dashed for a projection. `name` is plain text."""
    style = {"color": colour, "dash": dash, "width": width}
    return {"type": "scatter", "mode": "lines", "name": label(name), "x": x, "y": y, "line": style} | more


def points(name: str, x: Any, y: Any, colour: str, symbol: str = "circle", **more: Any) -> dict[str, Any]:
    """Markers; `mode="lines+markers"` joins them. `name` is plain text."""
    return line(name, x, y, colour, mode="markers", marker={"color": colour, "symbol": symbol, "size": 7}) | more


def band(name: str, x: Any, low: Any, high: Any, colour: str, opacity: float = 0.2) -> dict[str, Any]:
    """The area between two curves."""
    outline = line(name, [*x, *x[::-1]], [*low, *high[::-1]], colour, width=0)
    return outline | {"fill": "toself", "fillcolor": faded(colour, opacity), "hoverinfo": "skip"}


def rule(
    name: str, colour: str, *, x: float | None = None, y: float | None = None, dash: str = "dot"
) -> dict[str, Any]:
    """A shape: a line across the whole chart at `x` or `y`, named in the legend, where names cannot collide."""
    place = _across("x", x, x) if y is None else _across("y", y, y)
    style = {"color": colour, "dash": dash, "width": 1.5}
    return {"type": "line", "line": style, "name": label(name), "showlegend": bool(name)} | place


def shade(name: str, from_x: float, to_x: float, colour: str = GREY, opacity: float = 0.15) -> dict[str, Any]:
    """A shape: a shaded range of x, named in the legend."""
    style = {"fillcolor": faded(colour, opacity), "line": {"width": 0}, "layer": "below"}
    return {"type": "rect", "name": label(name), "showlegend": bool(name)} | style | _across("x", from_x, to_x)


def declared(declared_h: float | None, along: str) -> list[dict[str, Any]]:
    """The shape for a declared life on the `x` or the `y` axis; none if there is no claim."""
    if declared_h is None:
        return []
    return [rule(f"Declared {formatting.hours(declared_h)}", PURPLE, dash="dashdot", **{along: declared_h})]


def past_limit(limit_h: float | None, end_h: float) -> list[dict[str, Any]]:
    """The shape for what lies past a projection limit; none if the chart ends before it."""
    if limit_h is None or limit_h >= end_h:
        return []
    return [shade(f"Past the {formatting.limit(limit_h)} limit", limit_h, end_h)]


def faded(colour: str, opacity: float) -> str:
    """A palette colour, see-through."""
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def label(plain_text: str) -> str:
    """Text that Plotly shows as it is, with no tags, links, formulas or template fields."""
    return html.escape(plain_text, quote=False).replace("$", "&#36;").replace("%{", "%&#123;")


def _across(along: str, start: float | None, end: float | None) -> dict[str, Any]:
    other = "y" if along == "x" else "x"
    return {
        f"{along}ref": along,
        f"{along}0": start,
        f"{along}1": end,
        f"{other}ref": "paper",
        f"{other}0": 0,
        f"{other}1": 1,
    }
