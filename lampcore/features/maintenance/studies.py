"""What if: the plan over the weight, over daily hours and population, and under faster decay."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from lampcore.features.maintenance.analyse import MaintenancePlan
from lampcore.features.maintenance.model.feasibility import NoScheduleError
from lampcore.features.maintenance.model.installation import MOST_LAMPS, Installation
from lampcore.features.maintenance.model.optimise import TIME_LIMIT_S, optimise
from lampcore.features.maintenance.model.population import Outcome, outcome_of, survival_by_period
from lampcore.features.maintenance.model.survival import Ageing

#: Called with the fraction of the work that is done.
Progress = Callable[[float], object]

STUDY_LIMIT_S = 60.0
WEIGHTS = tuple(step / 20 for step in range(21))
CHANGES = (0.5, 0.75, 0.9, 1.0, 1.1, 1.25, 1.5)
RATE_FACTORS = (1.0, 1.1, 1.25, 1.5)


@dataclass(frozen=True, eq=False)
class Case:
    """The best plan with one setting at `value`. If there is none, `smallest_budget` is what it would take."""

    value: float
    outcome: Outcome | None
    gap: float | None = None
    smallest_budget: float | None = None
    #: Under faster decay: what comes of keeping the original schedule.
    kept: Outcome | None = None


@dataclass(frozen=True, eq=False)
class Study:
    """The cases in rising order of the setting; `own` is its value in the plan itself."""

    cases: tuple[Case, ...]
    own: float
    warnings: tuple[str, ...]


def trade_off(plan: MaintenancePlan, progress: Progress | None = None, limit_s: float = STUDY_LIMIT_S) -> Study:
    """Cost against energy as the weight goes from 0 to 1."""
    own = plan.installation.energy_weight
    requests = [(w, replace(plan.installation, energy_weight=w), plan.ageing) for w in sorted({*WEIGHTS, own})]
    return _study(plan, own, requests, progress, limit_s)


def over_daily_hours(plan: MaintenancePlan, progress: Progress | None = None, limit_s: float = STUDY_LIMIT_S) -> Study:
    """From half to one and a half times the daily hours, up to 24."""
    own = plan.installation.hours_per_day
    hours = sorted({own if change == 1 else min(max(round(own * change, 2), 0.01), 24.0) for change in CHANGES})
    requests = [(h, replace(plan.installation, hours_per_day=h), plan.ageing) for h in hours]
    return _study(plan, own, requests, progress, limit_s)


def over_population(plan: MaintenancePlan, progress: Progress | None = None, limit_s: float = STUDY_LIMIT_S) -> Study:
    """From half to one and a half times the lamps. A budget that was given stays; the default one follows."""
    own = plan.installation.lamps
    sizes = sorted({min(max(round(own * change), 1), MOST_LAMPS) for change in CHANGES})
    return _study(plan, own, [(n, replace(plan.installation, lamps=n), plan.ageing) for n in sizes], progress, limit_s)


#: The two studies of the Sensitivity tab, each with its title and the heading of its setting.
OTHER_SITES = (
    (over_daily_hours, "Other daily hours", "Hours a day"),
    (over_population, "Other numbers of lamps", "Lamps installed"),
)


def under_faster_decay(
    plan: MaintenancePlan, progress: Progress | None = None, limit_s: float = STUDY_LIMIT_S
) -> Study:
    """Every lamp's rate up to half as high again: the schedule kept as it is, and planned anew."""
    installation = plan.installation
    ageings = {factor: replace(plan.ageing, rate_factor=factor) for factor in RATE_FACTORS}
    study = _study(plan, 1.0, [(factor, installation, ageing) for factor, ageing in ageings.items()], progress, limit_s)

    def kept(case: Case) -> Outcome:
        survival = survival_by_period(installation, ageings[case.value])
        return outcome_of(installation, survival, plan.outcome.replacements)

    return replace(study, cases=tuple(replace(case, kept=kept(case)) for case in study.cases))


def _study(
    plan: MaintenancePlan,
    own: float,
    requests: Sequence[tuple[float, Installation, Ageing]],
    progress: Progress | None,
    limit_s: float,
) -> Study:
    deadline, cases, cut_short = time.monotonic() + limit_s, [], False
    for done, (value, installation, ageing) in enumerate(requests, 1):
        left_s = deadline - time.monotonic()
        if value == own:
            cases.append(Case(value, plan.outcome, plan.solution.gap))
        elif left_s > 0:
            cases.append(_case(value, installation, ageing, min(left_s, TIME_LIMIT_S)))
        cut_short = cut_short or time.monotonic() >= deadline
        if progress:
            progress(done / len(requests))
    warning = (
        f"Stopped at the time limit of {limit_s:g} s, with {len(cases)} of {len(requests)} cases worked out. "
        "Longer periods solve faster."
    )
    return Study(tuple(cases), own, (warning,) if cut_short else ())


def _case(value: float, installation: Installation, ageing: Ageing, limit_s: float) -> Case:
    try:
        solution = optimise(installation, survival_by_period(installation, ageing), limit_s, quick=True)
    except NoScheduleError as refusal:
        return Case(value, None, smallest_budget=refusal.smallest_budget)
    return Case(value, solution.outcome, solution.gap)
