"""Whether any plan exists, and what would make one possible. Exact, and needs no solver.

A lamp fitted later is younger in every period that follows. So replacing only as the floor demands needs the fewest
lamps, and if that schedule breaks a constraint, every schedule does.
"""

import bisect
import math
from dataclasses import replace

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Floats
from lampcore.core.errors import InputError
from lampcore.features.maintenance.amounts import money, share
from lampcore.features.maintenance.model.installation import Installation
from lampcore.features.maintenance.model.population import Outcome, topped_up

#: The highest floor is found to 0.1 %.
_FLOOR_STEPS = 1000


class ImpossiblePlanError(InputError):
    """No plan meets the request. Either remedy alone would do; `smallest_budget` is None where money cannot help."""

    def __init__(self, message: str, smallest_budget: float | None, highest_floor: float) -> None:
        super().__init__(message)
        self.smallest_budget, self.highest_floor = smallest_budget, highest_floor


def cheapest(project: Installation, survival: Floats) -> Outcome:
    """The schedule that replaces just enough, as late as possible, to hold the floor."""
    return topped_up(project, survival, np.zeros(project.periods), project.floor * project.lamps)


def highest_floor(project: Installation, survival: Floats) -> float:
    """The highest floor that the budget can hold, rounded down."""

    def impossible(step: int) -> bool:
        return not cheapest(replace(project, floor=step / _FLOOR_STEPS), survival).allowed

    return (bisect.bisect_left(range(_FLOOR_STEPS + 1), True, lo=1, key=impossible) - 1) / _FLOOR_STEPS


def require_possible(project: Installation, survival: Floats) -> Outcome:
    """The cheapest schedule, or a refusal with the smallest budget and the highest floor that would work."""
    least = cheapest(project, survival)
    if least.allowed:
        return least
    floor, asked = highest_floor(project, survival), share(project.floor)
    lower = f"lower the floor to {share(floor)}"
    if not cheapest(replace(project, budget=least.cost), survival).allowed:
        raise ImpossiblePlanError(
            f"No plan can keep {asked} of {formatting.count(project.lamps, 'lamp')} working: that leaves less than one "
            f"lamp of room, and only whole lamps can be replaced. No budget would help; {lower}.",
            None,
            floor,
        )
    budget = math.ceil(least.cost * 100 * (1 - 2e-15)) / 100
    default = " (by default, the cost of replacing every lamp once)" if project.budget is None else ""
    raise ImpossiblePlanError(
        f"No plan can keep {asked} of the lamps working within the budget of "
        f"{money(project.spending_limit, project.currency)}{default}. That floor takes at least "
        f"{formatting.count(least.replaced, 'replacement')}, and the budget pays for {project.affordable:,}. "
        f"Raise the budget to {money(budget, project.currency)}, or {lower}.",
        budget,
        floor,
    )
