"""Life in hours from cycles to failure, given the hours of burning that one start wears away.

Source: a Ukrainian utility model for the accelerated life test of compact fluorescent lamps ("the patent").
"""

from typing import Literal

Formula = Literal["balanced", "published"]

FORMULAS: dict[Formula, str] = {"balanced": "Balanced", "published": "Published"}

#: The rapid regime is 1 min on and 3 min off.
RAPID_ON_H = 1 / 60
RAPID_CYCLE_H = 4 / 60
#: The standard regime burns round the clock with 8 starts a day.
STANDARD_STARTS_PER_DAY = 8
STANDARD_ON_H = 24 / STANDARD_STARTS_PER_DAY


def published_life_h(cycles: float, hours_per_start: float) -> float:
    """The patent's equation 4. It leaves out the wear of the starts in ordinary service."""
    return cycles * hours_per_start


def balanced_life_h(cycles: float, hours_per_start: float, on_h: float = STANDARD_ON_H) -> float:
    """The patent's equation 6 solved for the life of a lamp that burns `on_h` hours at each start."""
    wear_h = cycles * (hours_per_start + RAPID_ON_H)
    return wear_h / (1 + hours_per_start / on_h)


def life_h(formula: Formula, cycles: float, hours_per_start: float) -> float:
    """The life in the standard regime by either formula."""
    return (balanced_life_h if formula == "balanced" else published_life_h)(cycles, hours_per_start)
