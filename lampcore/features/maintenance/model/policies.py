"""The simple ways to maintain an installation, to set beside the optimal plan."""

from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import Floats
from lampcore.features.maintenance.model.feasibility import fullest
from lampcore.features.maintenance.model.installation import Installation
from lampcore.features.maintenance.model.population import Outcome, outcome_of


@dataclass(frozen=True, eq=False)
class Policy:
    """`key` is `optimal`, `nothing`, `each-failure` or `group`. Only group relamping has an `interval`, in periods."""

    key: str
    outcome: Outcome
    interval: int | None = None


def simple_policies(installation: Installation, survival: Floats) -> tuple[Policy, ...]:
    """Doing nothing, replacing each failure at the end of its period, and group relamping at its best interval.

    That interval has the lowest J of those that hold the floor, within the budget if any is.
    """
    nothing = outcome_of(installation, survival, np.zeros(installation.periods, np.int64))
    groups = {
        interval: group_relamping(installation, survival, interval) for interval in range(1, installation.periods + 1)
    }
    best = min(groups, key=lambda at: (not groups[at].holds_floor, not groups[at].within_budget, groups[at].objective))
    return (
        Policy("nothing", nothing),
        Policy("each-failure", fullest(installation, survival)),
        Policy("group", groups[best], best),
    )


def group_relamping(installation: Installation, survival: Floats, interval: int) -> Outcome:
    """Every lamp, working or not, is replaced each `interval` periods, and none in between."""
    age = np.arange(installation.periods) % interval + 1
    due, before = age == interval, installation.lamps * survival[age]
    return Outcome(installation, due * np.int64(installation.lamps), np.where(due, installation.lamps, before), before)
