"""Whether any plan exists, and what would make one possible. It needs no solver.

A lamp fitted later is younger in every period that follows. So replacing only as the floor demands needs the fewest
lamps, and if that schedule breaks a constraint, every schedule does. One case is not proven: a floor at all times,
where that schedule finds no room for the lamps that the next period needs. It is refused too.
"""

import bisect
import math
from dataclasses import replace

import numpy as np

from lampcore.core.batches import Floats
from lampcore.features.maintenance.model.installation import Installation
from lampcore.features.maintenance.model.population import Outcome, topped_up

#: The highest floor is found to 0.1 %.
_FLOOR_STEPS = 1000


class NoScheduleError(Exception):
    """No schedule holds the floor within the budget. Either remedy alone would do.

    `fewest_lamps` is what the floor takes. `smallest_budget` is None where money cannot help.
    """

    def __init__(self, fewest_lamps: int, smallest_budget: float | None, highest_floor: float) -> None:
        super().__init__(fewest_lamps, smallest_budget, highest_floor)
        self.fewest_lamps, self.smallest_budget, self.highest_floor = fewest_lamps, smallest_budget, highest_floor


def cheapest(installation: Installation, survival: Floats) -> Outcome:
    """The schedule that replaces just enough, as late as possible, to hold the floor."""
    return topped_up(installation, survival, np.zeros(installation.periods), installation.floor * installation.lamps)


def fullest(installation: Installation, survival: Floats) -> Outcome:
    """The schedule that replaces every failed lamp at the end of its period. None has fitted more by any period."""
    return topped_up(installation, survival, np.full(installation.periods, float(installation.lamps)))


def highest_floor(installation: Installation, survival: Floats) -> float:
    """The highest floor that the budget can hold, rounded down."""

    def impossible(step: int) -> bool:
        return not cheapest(replace(installation, floor=step / _FLOOR_STEPS), survival).allowed

    return (bisect.bisect_left(range(_FLOOR_STEPS + 1), True, lo=1, key=impossible) - 1) / _FLOOR_STEPS


def require_possible(installation: Installation, survival: Floats) -> Outcome:
    """The cheapest schedule, or a refusal with the smallest budget and the highest floor that would work."""
    least = cheapest(installation, survival)
    if least.allowed:
        return least
    budget = None
    if cheapest(replace(installation, budget=least.cost), survival).allowed:
        # Up to the next cent, unless the excess is a binary fraction's.
        budget = math.ceil(least.cost * 100 * (1 - 2e-15)) / 100
    raise NoScheduleError(least.replaced, budget, highest_floor(installation, survival))
