"""Measured against required."""

from collections.abc import Sequence

from plotly.graph_objects import Figure

from lampcore.core import theme
from lampcore.core.checks import VERDICT_SYMBOLS, Check


def comparable(checks: Sequence[Check]) -> list[Check]:
    """The checks that have both a measured and a required value."""
    return [check for check in checks if check.measured is not None and check.required]


def checks_chart(checks: Sequence[Check]) -> Figure:
    """How far each measured value is above or below its requirement. A margin over 100 % is drawn cut short."""
    drawn = comparable(checks)
    margins = [100 * ((check.measured or 0) / (check.required or 1) - 1) for check in drawn]
    reach = 1.9 * min(max([5, *map(abs, margins)]), 100)
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": [min(margin, 100) for margin in margins],
        "y": list(range(len(drawn))),
        "marker": {"color": [theme.VERDICT_COLOURS[check.verdict] for check in drawn]},
        "text": [f"{VERDICT_SYMBOLS[c.verdict]} {m:+,.2f} %" for c, m in zip(drawn, margins, strict=True)],
        "textposition": "outside",
        "cliponaxis": False,
        "hovertext": [theme.label(f"{check.label}: {check.comparison}") for check in drawn],
        "hoverinfo": "text",
        "width": 0.55,
        "showlegend": False,
    }
    names = [theme.label(check.title) for check in drawn]
    return theme.figure(
        [bars],
        theme.axis("Measured above (+) or below (−) the requirement (%)", range=[-reach, reach]),
        {"tickvals": bars["y"], "ticktext": names, "range": [len(drawn) - 0.5, -0.5], "showgrid": False},
        height=110 + 42 * len(drawn),
        shapes=[theme.rule("", theme.GREY, x=0, dash="solid")],
    )
