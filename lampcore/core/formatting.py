"""How numbers and lists are written in sentences, the same on pages, in commands and in reports."""

import math
from collections.abc import Sequence


def hours(value_h: float) -> str:
    """To the hour: `6,048 h`."""
    if abs(value_h) >= 1e12:
        return f"{value_h:.3g} h"
    return f"{value_h:,.0f} h" if abs(value_h) >= 10 else f"{value_h:.2g} h"


def life(value_h: float) -> str:
    """To 100 h, as lives are reported: `36,800 h`. Lives under 100 h keep their hours."""
    return hours(round(value_h, -2) if value_h >= 100 else value_h)


def limit(limit_h: float) -> str:
    """A projection limit to the hour, rounded down so that it claims no more than the test shows."""
    return hours(math.floor(limit_h))


def life_against(value_h: float, required_h: float) -> str:
    """As `life`, with more digits where rounding would hide which side of the requirement it is on."""
    if _side(round(value_h, -2), required_h) == _side(value_h, required_h):
        return life(value_h)
    return f"{value_h:,.{decimals_apart(value_h, required_h, 0)}f} h"


def percent(fraction: float, decimals: int = 1) -> str:
    """`95.8 %` for 0.958."""
    return f"{100 * fraction:.{decimals}f} %"


def decimals_apart(first: float, second: float, at_least: int) -> int:
    """The fewest decimals at which two different numbers still look different."""
    apart = (d for d in range(at_least, 10) if f"{first:.{d}f}" != f"{second:.{d}f}")
    return next(apart, at_least)


def count(number: int, noun: str, plural: str = "") -> str:
    """`1 lamp`, `1,200 lamps`."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listing(items: Sequence[str], most: int = 6) -> str:
    """`a, b and c`, cut short with `and 4 more` when there are many."""
    if len(items) > most:
        items = [*items[:most], f"{len(items) - most:,} more"]
    return items[0] if len(items) == 1 else " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def capital(phrase: str) -> str:
    """With its first letter in upper case, and the rest as it is."""
    return phrase[:1].upper() + phrase[1:]


def _side(value: float, required: float) -> int:
    return int(value > required) - int(value < required)
