"""The cohort model: lamps fitted at the end of a period start at age zero there, and age like the first."""

from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.features.maintenance.model.installation import Installation
from lampcore.features.maintenance.model.survival import Ageing

#: CDM pays nothing for a project once this share of its lamps is all that works.
CDM_SHARE = 0.5
#: In lamps. Expected numbers are not whole, and the solver holds its constraints to this.
TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a schedule leads to. Element 0 of each array is period 1; lamp counts are expected values."""

    project: Installation
    replacements: Integers
    #: N(t), just after the period's replacements, and the same just before them.
    working: Floats
    working_before: Floats

    @property
    def replaced(self) -> int:
        """Lamps bought over the whole horizon."""
        return int(self.replacements.sum())

    @property
    def cost(self) -> float:
        """M."""
        return float(self.replaced * self.project.cost_per_lamp)

    @property
    def energy_saved_kwh(self) -> float:
        """W."""
        return float(self.working.sum()) * self.project.saving_kwh

    @property
    def share_of_old_energy(self) -> float:
        """W as a fraction of what the old lamps would have used."""
        project = self.project
        return float(self.working.mean()) / project.lamps * (1 - project.new_watts / project.old_watts)

    @property
    def money_saved(self) -> float | None:
        """The electricity saved less the cost of replacements, undiscounted; None without an electricity price."""
        price = self.project.electricity_price
        return None if price is None else self.energy_saved_kwh * price - self.cost

    @property
    def objective(self) -> float:
        """J = -w W / Wmax + (1 - w) M / Mmax. Lower is better."""
        weight = self.project.energy_weight
        return (-weight * float(self.working.mean()) + (1 - weight) * self.replaced) / self.project.lamps

    @property
    def lowest_share(self) -> float:
        """The smallest fraction working after a period's replacements."""
        return float(self.working.min()) / self.project.lamps

    @property
    def holds_floor(self) -> bool:
        """Whether the floor is met in every period."""
        return self.first_below(self.project.floor) is None

    @property
    def within_budget(self) -> bool:
        """Whether the budget pays for it."""
        return self.replaced <= self.project.affordable

    @property
    def allowed(self) -> bool:
        """Whether it meets every constraint of the plan."""
        fits = self.working.max() <= self.project.lamps + tolerance(self.project) and self.replacements.min() >= 0
        return bool(fits) and self.holds_floor and self.within_budget

    def first_below(self, share: float) -> int | None:
        """The first period, counted from 1, that ends with less than this fraction working."""
        below = self.working < share * self.project.lamps - tolerance(self.project)
        return int(below.argmax()) + 1 if below.any() else None


def tolerance(project: Installation) -> float:
    """TOLERANCE, or the rounding error of sums over a population so large that this is more."""
    return max(TOLERANCE, 1e-14 * project.lamps)


def survival_by_period(project: Installation, ageing: Ageing) -> Floats:
    """S(0), ..., S(K)."""
    return ageing.surviving(np.arange(project.periods + 1) * project.period_h)


def outcome_of(project: Installation, survival: Floats, replacements: Integers) -> Outcome:
    """N(t) = N0 S(t) + the sum over s <= t of u(s) S(t - s)."""
    cohorts = np.append(project.lamps, replacements)
    working = np.convolve(cohorts, survival)[1 : project.periods + 1]
    return Outcome(project, replacements, working, np.maximum(working - replacements, 0))


def topped_up(project: Installation, survival: Floats, wanted: Floats, at_least: float = 0.0) -> Outcome:
    """Period by period, replace as many whole lamps as stay within `wanted` working, but reach `at_least`."""
    working, slack = project.lamps * survival[1:], tolerance(project) / 2
    replacements = np.zeros(project.periods, np.int64)
    for period in range(project.periods):
        room, need = wanted[period] - working[period], at_least - working[period]
        replacements[period] = max(0, np.floor(room + slack), np.ceil(need - slack))
        working[period:] += replacements[period] * survival[: project.periods - period]
    return outcome_of(project, survival, replacements)


def hourly_energy_kwh(outcome: Outcome, ageing: Ageing) -> float:
    """The saving with each lamp counted for the hours that it works, where W counts N(t) for the whole period."""
    project, steps = outcome.project, 200
    ages_h = (np.arange(project.periods * steps) + 0.5) * project.period_h / steps
    mean_survival = ageing.surviving(ages_h).reshape(-1, steps).mean(axis=1)
    cohorts = np.append(project.lamps, outcome.replacements[:-1])
    return float(np.convolve(cohorts, mean_survival)[: project.periods].sum()) * project.saving_kwh
