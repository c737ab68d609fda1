"""The maintenance plan, whole: the one result that the page, the command and the report print."""

from dataclasses import dataclass

import numpy as np

from lampcore.core import formatting
from lampcore.features.maintenance import amounts
from lampcore.features.maintenance.model.installation import Installation
from lampcore.features.maintenance.model.optimise import CLOSE_GAP, TIME_LIMIT_S, Solution, optimise
from lampcore.features.maintenance.model.policies import Policy, simple_policies
from lampcore.features.maintenance.model.population import (
    CDM_SHARE,
    Outcome,
    hourly_energy_kwh,
    survival_by_period,
    tolerance,
)
from lampcore.features.maintenance.model.rate_source import RateSource
from lampcore.features.maintenance.model.survival import DEFAULT_LEVEL, Ageing, BurnOut

#: IES TM-21 projects to six times the test at most.
LONGEST_PROJECTION = 6
#: A median life below this suggests rates in the wrong unit.
_SHORTEST_LIKELY_LIFE_H = 500
#: Counting hour by hour may change the saving by this fraction before it is pointed out.
_ENERGY_DOUBT = 0.05


@dataclass(frozen=True, eq=False)
class MaintenancePlan:
    """The optimal schedule, what it rests on, and the simple policies beside it."""

    evidence: RateSource
    ageing: Ageing
    solution: Solution
    policies: tuple[Policy, ...]
    #: None where that share of the lamps never fails.
    median_life_h: float | None
    b10_life_h: float | None
    hourly_energy_kwh: float
    warnings: tuple[str, ...]

    @property
    def outcome(self) -> Outcome:
        """The optimal schedule's lamps, cost and energy."""
        return self.solution.outcome

    @property
    def project(self) -> Installation:
        """What was asked."""
        return self.outcome.project

    @property
    def all_policies(self) -> tuple[Policy, ...]:
        """This plan, then the simple policies."""
        return (Policy("optimal", "This plan", self.outcome), *self.policies)


def make_plan(
    project: Installation,
    evidence: RateSource,
    level: float = DEFAULT_LEVEL,
    burn_out: BurnOut | None = None,
    time_limit_s: float = TIME_LIMIT_S,
) -> MaintenancePlan:
    """Plan for lamps that fail below `level` percent, or raise ImpossiblePlanError with what would work."""
    ageing = Ageing(evidence.distribution, level, burn_out)
    survival = survival_by_period(project, ageing)
    solution = optimise(project, survival, time_limit_s)
    policies, median_h = simple_policies(project, survival), ageing.life_h(0.5)
    hourly_kwh = hourly_energy_kwh(solution.outcome, ageing)
    warnings = (
        *evidence.warnings,
        *_life_doubts(project, evidence, median_h),
        *_period_doubts(solution.outcome, hourly_kwh),
        *_search_doubts(solution, policies[-1], time_limit_s),
    )
    return MaintenancePlan(evidence, ageing, solution, policies, median_h, ageing.life_h(0.1), hourly_kwh, warnings)


def _life_doubts(project: Installation, evidence: RateSource, median_h: float | None) -> list[str]:
    doubts, horizon_h = [], project.periods * project.period_h
    needed_h = min(horizon_h, median_h or horizon_h)
    if evidence.test_h and needed_h > LONGEST_PROJECTION * evidence.test_h:
        doubts.append(
            f"The plan relies on the decay staying exponential to {formatting.life(needed_h)}, "
            f"{needed_h / evidence.test_h:,.1f} times the {formatting.hours(evidence.test_h)} tested. Lives are not "
            f"reported beyond {LONGEST_PROJECTION} times a test, so look at the plan under faster decay too."
        )
    if median_h is not None and median_h < _SHORTEST_LIKELY_LIFE_H:
        doubts.append(
            f"Half of these lamps fail within {formatting.hours(median_h)}. Check that the rates are per hour."
        )
    return doubts


def _period_doubts(outcome: Outcome, hourly_kwh: float) -> list[str]:
    project, doubts = outcome.project, []
    shorter = " Shorter periods narrow the difference." if project.periods_per_year < 12 else ""
    lost = outcome.working_before < CDM_SHARE * project.lamps - tolerance(project)
    if lost.any():
        first = int(np.argmax(lost))
        working = amounts.share_against(outcome.working_before[first] / project.lamps, CDM_SHARE)
        doubts.append(
            f"By the end of {amounts.period(project, first + 1)}, before any replacements then, only {working} of the "
            "lamps work. A project under the Clean Development Mechanism (CDM) earns nothing once half have failed."
        )
    if abs(hourly_kwh - outcome.energy_saved_kwh) > _ENERGY_DOUBT * outcome.energy_saved_kwh:
        doubts.append(
            f"Counted hour by hour, this schedule saves {amounts.energy(hourly_kwh)}, not "
            f"{amounts.energy(outcome.energy_saved_kwh)}: the method credits a whole {project.period_name} to the "
            f"lamps working at its end.{shorter}"
        )
    return doubts


def _search_doubts(solution: Solution, group: Policy, time_limit_s: float) -> list[str]:
    doubts = []
    if solution.timed_out:
        doubts.append(
            f"The search reached its time limit of {time_limit_s:g} s. The schedule meets every constraint, but "
            "another run may find a slightly different one. Longer periods solve faster."
        )
    elif solution.gap > 100 * CLOSE_GAP and solution.gap_in_lamps > 1:
        doubts.append(
            f"The schedule meets every constraint, but the search could not rule out one that scores up to "
            f"{formatting.percent(solution.gap)} better. Longer periods give a closer proof."
        )
    if group.outcome.allowed and group.outcome.objective < solution.outcome.objective - 1e-4:
        doubts.append(
            f'"{group.title}" scores better than this plan. The plan replaces only failed lamps, whereas group '
            "relamping also renews those that still work."
        )
    return doubts
