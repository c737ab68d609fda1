"""Measured against required, each rule on a scale of its own."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from textwrap import shorten
from typing import Any

from plotly.graph_objects import Figure

from lampcore.core import formatting, theme
from lampcore.core.checks import VERDICT_SYMBOLS, Check

_ROW_PX = 58
_LONGEST_TITLE = 36
#: A scale runs from 0 to 1 on the chart; beside it is room for the values of its ends.
_MARGIN = 0.13


@dataclass(frozen=True)
class Scale:
    """One rule's scale, in the unit of its check. A life past its projection limit is drawn at the limit."""

    low: float
    high: float
    measured: float
    required: float
    past_limit: bool

    def place(self, value: float) -> float:
        """From 0 at the low end to 1 at the high one."""
        return (value - self.low) / (self.high - self.low)


def comparable(checks: Sequence[Check]) -> list[Check]:
    """The checks that have both a measured and a required value."""
    return [check for check in checks if check.required and _drawn_value(check) is not None]


def scale_of(check: Check) -> Scale:
    """For a comparable check: from zero, or for a fraction from a round percentage below both values."""
    measured, required = _drawn_value(check) or 0.0, check.required or 0.0
    least, most = sorted((measured, required))
    if check.unit == "fraction":
        low, high = max(math.floor(20 * (least - 0.02)) / 20, 0.0), max(math.ceil(20 * most - 1e-9) / 20, 1.0)
    elif check.unit == "lamps":
        low, high = 0.0, max(most, required + 1)
    else:
        step = 10 ** math.floor(math.log10(1.1 * most)) / 2
        low, high = 0.0, step * math.ceil(1.1 * most / step)
    return Scale(low, high, measured, required, measured != check.measured)


def checks_chart(checks: Sequence[Check]) -> Figure:
    """A row for each rule: its scale, the part of it that meets the requirement, and the measured value."""
    drawn = comparable(checks)
    traces = [trace for row, check in enumerate(drawn) for trace in _row(check, row)]
    names = [
        f"{theme.label(shorten(check.title, _LONGEST_TITLE, placeholder='…'))}<br>"
        f"{VERDICT_SYMBOLS[check.verdict]} {check.label}"
        for check in drawn
    ]
    bare = {"showgrid": False, "fixedrange": True}
    return theme.figure(
        traces,
        bare | {"range": [-0.75 * _MARGIN, 1 + _MARGIN], "showticklabels": False},
        bare | {"range": [len(drawn) - 0.45, -0.55], "tickvals": list(range(len(drawn))), "ticktext": names},
        height=16 + _ROW_PX * max(len(drawn), 1),
        margin={"l": 170, "r": 12, "t": 4, "b": 4},
        showlegend=False,
    )


def _drawn_value(check: Check) -> float | None:
    """A life with a limit and no figure shows no decay."""
    if check.limit_h is None:
        return check.measured
    return check.limit_h if check.measured is None else min(check.measured, check.limit_h)


def _row(check: Check, row: int) -> list[dict[str, Any]]:
    scale, colour = scale_of(check), theme.VERDICT_COLOURS[check.verdict]
    measured, required = scale.place(scale.measured), scale.place(scale.required)
    at_most = check.unit == "shift"
    meets = [0, required] if at_most else [required, 1]
    value = _written(check, scale.measured, scale.required)
    needed = f"{'at most' if at_most else 'required'} {_written(check, scale.required, scale.measured)}"
    ends = [f"{_written(check, scale.low)} ", f" {_written(check, scale.high)}"]
    quiet: dict[str, Any] = {"hoverinfo": "skip", "showlegend": False}
    words: dict[str, Any] = quiet | {"mode": "text", "cliponaxis": False}
    grey = {"color": theme.GREY, "size": 11}
    return [
        theme.line("", [0, 1], [row, row], theme.faded(theme.GREY, 0.25), width=8, **quiet),
        theme.line("", meets, [row, row], theme.faded(theme.GREEN, 0.3), width=8, **quiet),
        theme.line("", [required, required], [row - 0.14, row + 0.14], theme.GREY, **quiet),
        theme.line(
            "",
            [-0.012, 1.012],
            [row, row],
            colour,
            text=ends,
            textposition=["middle left", "middle right"],
            textfont=grey,
            **words,
        ),
        theme.line("", [required], [row + 0.3], colour, text=[needed], textfont=grey | {"size": 12}, **words),
        theme.line(
            "", [measured], [row - 0.28], colour, text=[f"more than {value}" if scale.past_limit else value], **words
        ),
        theme.points(
            "Measured",
            [measured],
            [row],
            colour,
            marker={"color": colour, "size": 13, "symbol": "diamond" if scale.past_limit else "circle"},
            hovertext=[theme.label(f"{check.label}: {check.comparison}")],
            hoverinfo="text",
        ),
    ]


def _written(check: Check, value: float, other: float | None = None) -> str:
    """A value with its unit, in enough digits to tell it from the `other`."""
    if check.unit == "fraction":
        return formatting.percent(value, 0 if other is None else formatting.decimals_apart(100 * value, 100 * other, 1))
    if not value:
        return "0"
    if check.unit == "h" and other is not None and value == check.measured:
        return formatting.life_against(value, other)
    if check.unit in ("h", "cycles", "lamps"):
        return f"{math.floor(value):,} {check.unit}"
    return f"{value:.{4 if other is None else formatting.decimals_apart(value, other, 4)}f}"
