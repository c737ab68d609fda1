"""What a product's charts share."""

import math
from collections.abc import Iterator
from itertools import cycle
from typing import Any

from lampcore.core import theme
from lampcore.features.product.model.conditions import Condition, Conditions

#: Orange is kept for the life in service, purple for the claim, and grey for what is only a guide.
COLOURS = tuple(colour for colour in theme.PALETTE if colour not in (theme.ORANGE, theme.PURPLE, theme.GREY))
IN_SERVICE = {"color": theme.ORANGE, "symbol": "star", "size": 16}


def by_current(conditions: Conditions) -> Iterator[tuple[str, list[Condition], dict[str, object]]]:
    """For each drive current: its name in a legend, its tests and their marker."""
    currents: list[float | None] = [*conditions.currents_ma()] or [None]
    for current_ma, colour, symbol in zip(currents, cycle(COLOURS), cycle(theme.SYMBOLS)):
        name = "Tested" if current_ma is None else f"Tested at {current_ma:,g} mA"
        tests = [condition for condition in conditions.tested if condition.current_ma == current_ma]
        yield name, tests, {"color": colour, "symbol": symbol, "size": 10}


def log_axis(title: str, low: float, high: float) -> dict[str, Any]:
    """A logarithmic axis with round numbers written out."""
    steps = (1, 1.5, 2, 3, 5, 7) if high < 20 * low else (1, 2, 5)
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)))
    ticks = [step * 10.0**decade for decade in decades for step in steps if low <= step * 10.0**decade <= high]
    span = [math.log10(low), math.log10(high)]
    return theme.axis(title, type="log", range=span, tickvals=ticks, ticktext=[f"{tick:,.10g}" for tick in ticks])
