"""How cycles, estimates, spans of time and lamps are written."""

import math
from collections.abc import Callable

from lampcore.core import formatting
from lampcore.core.batches import Lifetimes
from lampcore.features.switching.model.estimate import Estimate, Interval
from lampcore.features.switching.model.life import Regime

Writer = Callable[[float], str]

_ROUNDED_FROM_H = 2000.0


def cycles(number: float) -> str:
    """To the cycle: `15,014 cycles`."""
    return formatting.hours(number).removesuffix("h") + "cycles"


def cycles_against(number: float, required: float) -> str:
    """As `cycles`, with decimals where rounding would hide which side of the requirement it is on."""
    decimals = formatting.decimals_apart(number, required, 0)
    return f"{number:,.{decimals}f} cycles" if decimals else cycles(number)


def life_against(life_h: float, required_h: float = math.inf) -> str:
    """As `formatting.life_against`, but a short life keeps its hours, since 100 h would be too coarse a step for it."""
    if life_h >= _ROUNDED_FROM_H:
        return formatting.life_against(life_h, required_h)
    return cycles_against(life_h, required_h).removesuffix("cycles") + "h"


def writer(unit: str) -> Writer:
    """What writes a time to failure of a test counted in `cycles` or in `hours`."""
    return cycles if unit == "cycles" else formatting.hours


def span(interval: Interval, write: Writer) -> str:
    """`9,800 to 12,600 h`, or `9,800 h or more`."""
    low, high = interval
    return f"{write(low)} or more" if math.isinf(high) else f"{write(low).split(' ')[0]} to {write(high)}"


def figure(estimate: Estimate, write: Writer, at_least: bool = False) -> str:
    """The value, or `at least` its lower bound where that is all that can be quoted."""
    if at_least or estimate.value is None:
        low = estimate.bounds[0]
        return f"at least {write(rounded_down(low, step=100 if write is life_against else 1))}"
    return write(estimate.value)


def rounded_down(low: float, required: float = math.inf, step: int = 100) -> float:
    """A lower bound to the step below, unless that would take it to zero or across the requirement."""
    step = step if low >= _ROUNDED_FROM_H else 1
    rounded = math.floor(low / step) * step
    return rounded if rounded > 0 and (rounded >= required) == (low >= required) else low


def duration(hours: float) -> str:
    """`42 days`, or hours under two days."""
    return f"{hours / 24:,.0f} days" if hours >= 48 else formatting.hours(hours)


def energy(kwh: float) -> str:
    """`2,170 kWh`, `5.0 kWh`."""
    return formatting.hours(kwh).removesuffix("h") + "kWh"


def regime(switching: Regime) -> str:
    """`1 min on, 3 min off`."""
    return f"{switching.on_minutes:g} min on, {switching.off_minutes:g} min off"


def counting_dead(lamps: int) -> str:
    """`counting 2 lamps dead on arrival`."""
    return f"counting {formatting.count(lamps, 'lamp')} dead on arrival"


def name_lamps(rows: Lifetimes) -> str:
    """`lamps "A" and "B"`, or `2 rows` where they have no names."""
    names = [f'"{name}"' for name in rows.lamps if name]
    if not names:
        return formatting.count(len(rows), "row")
    noun = "lamp" if len(names) == 1 else "lamps"
    return f"{noun} {formatting.listing(names, most=20)}"
