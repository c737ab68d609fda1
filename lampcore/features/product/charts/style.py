"""What a product's charts share."""

from collections.abc import Iterator
from itertools import cycle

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
