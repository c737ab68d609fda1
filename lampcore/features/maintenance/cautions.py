"""What can be said against a plan, and why there is none."""

import numpy as np

from lampcore.core import formatting
from lampcore.features.maintenance import amounts
from lampcore.features.maintenance.model.burn_out import Deaths
from lampcore.features.maintenance.model.feasibility import NoScheduleError
from lampcore.features.maintenance.model.installation import ALWAYS, Installation
from lampcore.features.maintenance.model.optimise import CLOSE_GAP, Solution
from lampcore.features.maintenance.model.policies import Policy
from lampcore.features.maintenance.model.population import CDM_SHARE, Outcome, tolerance
from lampcore.features.maintenance.model.survival import BurnOut

#: IES TM-21 projects to six times the test at most.
LONGEST_PROJECTION = 6
#: A median life below this suggests rates in the wrong unit.
_SHORTEST_LIKELY_LIFE_H = 500
#: Counting hour by hour may change the saving by this fraction before it is pointed out.
_ENERGY_DOUBT = 0.05


def about_deaths(deaths: Deaths | None, burn_out: BurnOut | None) -> list[str]:
    """What the plan makes of the lamps that died in the test."""
    if deaths is None:
        return []
    died = f"{formatting.count(deaths.died, 'lamp')} of {deaths.tested:,} went out during the test"
    half = f"half of such lamps burn out by {formatting.life(deaths.burn_out.rated_life_h)}"
    if burn_out == deaths.burn_out:
        return [f"{died}. That suggests, roughly, that {half}, and the plan allows for it."]
    instead = "takes the burn-out that was set instead" if burn_out else "was set to ignore it"
    return [f"{died}. That suggests, roughly, that {half}, but this plan {instead}."]


def about_life(installation: Installation, test_h: float | None, median_h: float | None) -> list[str]:
    """Where the plan reaches far beyond the test, or the rates look to be in another unit."""
    doubts, horizon_h = [], installation.periods * installation.period_h
    needed_h = min(horizon_h, median_h or horizon_h)
    if test_h and needed_h > LONGEST_PROJECTION * test_h:
        doubts.append(
            f"The plan relies on the decay staying exponential to {formatting.life(needed_h)}, "
            f"{needed_h / test_h:,.1f} times the {formatting.hours(test_h)} tested. Lives are not "
            f"reported beyond {LONGEST_PROJECTION} times a test, so look at the plan under faster decay too."
        )
    if median_h is not None and median_h < _SHORTEST_LIKELY_LIFE_H:
        doubts.append(
            f"Half of these lamps fail within {formatting.hours(median_h)}. Check that the rates are per hour."
        )
    return doubts


def about_period(outcome: Outcome, hourly_kwh: float) -> list[str]:
    """What counting once a period hides."""
    installation, doubts = outcome.installation, []
    shorter = " Shorter periods narrow the difference." if installation.periods_per_year < 12 else ""
    lost = outcome.working_before < CDM_SHARE * installation.lamps - tolerance(installation)
    if lost.any():
        first = int(np.argmax(lost))
        working = amounts.share_against(outcome.working_before[first] / installation.lamps, CDM_SHARE)
        doubts.append(
            f"By the end of {amounts.period(installation, first + 1)}, before any replacements then, only {working} "
            "of the lamps work. A project that claims carbon credits earns nothing once half have failed."
        )
    if abs(hourly_kwh - outcome.energy_saved_kwh) > _ENERGY_DOUBT * outcome.energy_saved_kwh:
        doubts.append(
            f"Counted hour by hour, this schedule saves {amounts.energy(hourly_kwh)}, not "
            f"{amounts.energy(outcome.energy_saved_kwh)}: the method credits a whole {installation.period_name} to "
            f"the lamps working at its end.{shorter}"
        )
    return doubts


def about_search(solution: Solution, group: Policy, time_limit_s: float) -> list[str]:
    """Where a better schedule may exist."""
    doubts = []
    if solution.timed_out:
        doubts.append(
            f"The search reached its time limit of {time_limit_s:g} s. The schedule meets every constraint, but "
            "another run may find a slightly different one. Longer periods solve faster."
        )
    elif solution.gap > 100 * CLOSE_GAP and solution.gap_in_lamps > 1:
        doubts.append(
            f"The schedule meets every constraint, but the search could not rule out one that balances cost and "
            f"energy up to {formatting.percent(solution.gap)} better. Longer periods give a closer proof."
        )
    if group.outcome.allowed and group.outcome.objective < solution.outcome.objective - 1e-4:
        doubts.append(
            f'"{amounts.policy(group)}" balances cost and energy better than this plan. The plan replaces only '
            "failed lamps, whereas group relamping also renews those that still work."
        )
    return doubts


def describe_impossible(installation: Installation, cause: NoScheduleError) -> str:
    """Why no plan exists, and the budget and the floor that would give one."""
    asked = amounts.share(installation.floor)
    lower = f"lower the floor to {amounts.share(cause.highest_floor)}"
    always = installation.floor_holds == ALWAYS
    if cause.smallest_budget is None and always:
        sooner = "replace lamps more often, or " if installation.periods_per_year < 12 else ""
        return (
            f"No plan was found that keeps {asked} of the lamps working at all times: too many fail within one "
            f"{installation.period_name}, before they can be replaced. No budget would help; {sooner}{lower}."
        )
    if cause.smallest_budget is None:
        return (
            f"No plan can keep {asked} of {formatting.count(installation.lamps, 'lamp')} working: that leaves less "
            f"than one lamp of room, and only whole lamps can be replaced. No budget would help; {lower}."
        )
    budget = amounts.money(installation.spending_limit, installation.currency)
    if installation.budget is None:
        budget += " (by default, the cost of replacing every lamp once)"
    working = "working at all times" if always else "working"
    return (
        f"No plan can keep {asked} of the lamps {working} within the budget of {budget}. That floor takes at least "
        f"{formatting.count(cause.fewest_lamps, 'replacement')}, and the budget pays for {installation.affordable:,}. "
        f"Raise the budget to {amounts.money(cause.smallest_budget, installation.currency)}, or {lower}."
    )
