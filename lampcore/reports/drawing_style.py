"""Plotly's words for colours, lines, markers and text, in matplotlib's."""

import html
import re
from collections.abc import Mapping
from typing import Any

from matplotlib.colors import to_hex

from lampcore.core.errors import LampcoreError
from lampcore.reports.fonts import without_controls

#: A screen pixel in points, which fits a chart of 690 px to the width of the page.
PX = 0.7
_INK = "#222222"
_DASHES = {
    "solid": "solid",
    "dot": (0, (1.2, 2)),
    "dash": (0, (4.5, 3)),
    "longdash": (0, (8, 3)),
    "dashdot": (0, (5, 2, 1.2, 2)),
    "longdashdot": (0, (9, 2.5, 1.2, 2.5)),
}
_MARKERS = {
    "circle": "o",
    "square": "s",
    "diamond": "D",
    "triangle-up": "^",
    "triangle-down": "v",
    "triangle-left": "<",
    "triangle-right": ">",
    "x": "X",
    "cross": "P",
    "star": "*",
    "hexagon": "h",
    "line-ns": "|",
}


class CannotDraw(LampcoreError):
    """A chart uses something that the report would otherwise leave out."""

    def __init__(self, what: str) -> None:
        super().__init__(f"The PDF cannot draw a chart with {what}. This is a fault in lampcore; use the workbook.")


def require_known(settings: Mapping[str, Any], known: str, owner: str) -> None:
    """Refuse every setting but those named in `known` and those for hovering, which paper does not have."""
    unknown = [key for key in settings if key not in known.split() and "hover" not in key]
    if unknown:
        raise CannotDraw(f"the {owner} setting “{unknown[0]}”")


def chosen(options: Mapping[Any, Any], value: Any, what: str) -> Any:
    """The option for a setting's value."""
    if value not in options:
        raise CannotDraw(f"the {what} “{value}”")
    return options[value]


def colour(written: Any) -> str:
    """One CSS colour."""
    if not isinstance(written, str):
        raise CannotDraw("a colour for each point")
    match = re.fullmatch(r"rgba\((.*)\)", written)
    if match:
        red, green, blue, opacity = map(float, match[1].split(","))
        return to_hex((red / 255, green / 255, blue / 255, opacity), keep_alpha=True)
    return written


def words(label: str) -> str:
    """What Plotly shows for a label: tags are its own, since `theme.label` has escaped those of users."""
    lines = label.replace("<br>", "\n")
    tag = re.search(r"</?(b|i|sub|sup|span|a)\b[^>]*>", lines)
    if tag:
        raise CannotDraw(f"the tag {tag[0]}")
    return without_controls(html.unescape(lines))


def line_style(line: Mapping[str, Any]) -> dict[str, Any]:
    """Keywords for a line."""
    require_known(line, "color dash width", "line")
    width = PX * line.get("width", 2)
    return {"color": colour(line["color"]), "linewidth": width, "linestyle": chosen(_DASHES, line["dash"], "dash")}


def marker_style(marker: Mapping[str, Any]) -> dict[str, Any]:
    """Keywords for `Axes.scatter`."""
    require_known(marker, "color symbol size line", "marker")
    symbol, fill, outline = marker.get("symbol", "circle"), colour(marker["color"]), marker.get("line", {})
    style = {"marker": chosen(_MARKERS, symbol.removesuffix("-open"), "marker"), "s": (PX * marker["size"]) ** 2}
    if symbol.startswith("line-"):
        return style | {"color": fill, "linewidths": PX * outline["width"]}
    if symbol.endswith("-open"):
        return style | {"facecolors": "none", "edgecolors": fill, "linewidths": PX * 1.2}
    edge = colour(outline.get("color", _INK))
    return style | {"facecolors": fill, "edgecolors": edge, "linewidths": PX * outline.get("width", 0)}


def text_style(font: Mapping[str, Any]) -> dict[str, Any]:
    """Keywords for a label on the chart."""
    require_known(font, "color size", "font")
    return {"color": colour(font.get("color", _INK)), "fontsize": PX * font.get("size", 12)}
