"""The simple ways to maintain an installation, to set beside the optimal plan."""

from dataclasses import dataclass

import numpy as np

from lampcore.core import formatting
from lampcore.core.batches import Floats
from lampcore.features.maintenance.model.installation import Installation
from lampcore.features.maintenance.model.population import Outcome, outcome_of, topped_up


@dataclass(frozen=True, eq=False)
class Policy:
    """`key` is for scripts and `title` for people. Only group relamping has an `interval`, in periods."""

    key: str
    title: str
    outcome: Outcome
    interval: int | None = None


def simple_policies(project: Installation, survival: Floats) -> tuple[Policy, ...]:
    """Doing nothing, replacing each failure at the end of its period, and group relamping at its best interval.

    That interval has the lowest J of those that hold the floor, within the budget if any is.
    """
    nothing = outcome_of(project, survival, np.zeros(project.periods, np.int64))
    each_failure = topped_up(project, survival, np.full(project.periods, float(project.lamps)))
    groups = {interval: group_relamping(project, survival, interval) for interval in range(1, project.periods + 1)}
    best = min(groups, key=lambda at: (not groups[at].holds_floor, not groups[at].within_budget, groups[at].objective))
    return (
        Policy("nothing", "Do nothing", nothing),
        Policy("each-failure", "Replace each failure", each_failure),
        Policy(
            "group",
            f"Replace all every {formatting.count(best, project.period_name).removeprefix('1 ')}",
            groups[best],
            best,
        ),
    )


def group_relamping(project: Installation, survival: Floats, interval: int) -> Outcome:
    """Every lamp, working or not, is replaced each `interval` periods, and none in between."""
    age = np.arange(project.periods) % interval + 1
    due, before = age == interval, project.lamps * survival[age]
    return Outcome(project, due * np.int64(project.lamps), np.where(due, project.lamps, before), before)
