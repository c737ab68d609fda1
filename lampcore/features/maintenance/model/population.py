"""The cohort model: lamps fitted at the end of a period start at age zero there, and age like the first."""

from dataclasses import dataclass

import numpy as np

from lampcore.core.batches import Floats, Integers
from lampcore.features.maintenance.model.installation import ALWAYS, Installation
from lampcore.features.maintenance.model.survival import Ageing

#: CDM pays nothing for a project once this share of its lamps is all that works [AMS-II.J].
CDM_SHARE = 0.5
#: In lamps. Expected numbers are not whole, and the solver holds its constraints to this.
TOLERANCE = 1e-6


@dataclass(frozen=True, eq=False)
class Outcome:
    """What a schedule leads to. Element 0 of each array is period 1; lamp counts are expected values."""

    installation: Installation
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
        """M: the lamps replaced times price and labour, undiscounted."""
        return float(self.replaced * self.installation.cost_per_lamp)

    @property
    def energy_saved_kwh(self) -> float:
        """W: one lamp's saving in a period times the sum of N(t). As in [Ikuzwe], N(t) counts for the whole period."""
        return float(self.working.sum()) * self.installation.saving_kwh

    @property
    def share_of_old_energy(self) -> float:
        """W as a fraction of what the old lamps would have used."""
        installation = self.installation
        return float(self.working.mean()) / installation.lamps * (1 - installation.new_watts / installation.old_watts)

    @property
    def money_saved(self) -> float | None:
        """The electricity saved less the cost of replacements, undiscounted; None without an electricity price."""
        price = self.installation.electricity_price
        return None if price is None else self.energy_saved_kwh * price - self.cost

    @property
    def objective(self) -> float:
        """J = -w W / Wmax + (1 - w) M / Mmax, without a unit, after [Ikuzwe]. Lower is better.

        Wmax is the saving if no lamp failed, and Mmax the cost of every lamp once, so watts and prices cancel.
        """
        weight = self.installation.energy_weight
        return (-weight * float(self.working.mean()) + (1 - weight) * self.replaced) / self.installation.lamps

    @property
    def lowest_share(self) -> float:
        """The smallest fraction working at any time, which is just before some period's replacements."""
        return float(self.working_before.min()) / self.installation.lamps

    @property
    def held_to_floor(self) -> Floats:
        """The numbers working that the floor applies to: before each period's replacements, or after them."""
        return self.working_before if self.installation.floor_holds == ALWAYS else self.working

    @property
    def holds_floor(self) -> bool:
        """Whether the floor is met in every period."""
        return self.first_below(self.installation.floor) is None

    @property
    def within_budget(self) -> bool:
        """Whether the budget pays for it."""
        return self.replaced <= self.installation.affordable

    @property
    def allowed(self) -> bool:
        """Whether it meets every constraint of the plan."""
        room = self.installation.lamps + tolerance(self.installation)
        fits = self.working.max() <= room and self.replacements.min() >= 0
        return bool(fits) and self.holds_floor and self.within_budget

    def first_below(self, share: float) -> int | None:
        """The first period, counted from 1, in which `held_to_floor` is less than this fraction."""
        below = self.held_to_floor < share * self.installation.lamps - tolerance(self.installation)
        return int(below.argmax()) + 1 if below.any() else None


def tolerance(installation: Installation) -> float:
    """TOLERANCE, or the rounding error of sums over a population so large that this is more."""
    return max(TOLERANCE, 1e-14 * installation.lamps)


def survival_by_period(installation: Installation, ageing: Ageing) -> Floats:
    """S(0), ..., S(K): the share of new lamps that works after each whole number of periods."""
    return ageing.surviving(np.arange(installation.periods + 1) * installation.period_h)


def outcome_of(installation: Installation, survival: Floats, replacements: Integers) -> Outcome:
    """N(t) = N0 S(t) + the sum over s <= t of u(s) S(t - s), the expected number of lamps working.

    `survival` is S(0), ..., S(K), and `replacements` is u(1), ..., u(K), each fitted at its period's end. This departs
    from [Ikuzwe, eq. 2.6 and 3.4], which apply the cumulative share of failures again every year.
    """
    cohorts = np.append(installation.lamps, replacements)
    working = np.convolve(cohorts, survival)[1 : installation.periods + 1]
    return Outcome(installation, replacements, working, np.maximum(working - replacements, 0))


def topped_up(installation: Installation, survival: Floats, wanted: Floats, at_least: float = 0.0) -> Outcome:
    """Period by period, replace as many whole lamps as stay within `wanted` working, but reach `at_least`.

    `wanted` has a number of lamps for just after each period's replacements. `at_least` holds then too, or until the
    next period's if the floor holds at all times. Reaching it can take more lamps than there is room for.
    """
    working, slack = installation.lamps * survival[1:], tolerance(installation) / 2
    replacements = np.zeros(installation.periods, np.int64)
    for period in range(installation.periods):
        room, need = wanted[period] - working[period], at_least - working[period]
        if installation.floor_holds == ALWAYS and period + 1 < installation.periods and survival[1] > 0:
            short = at_least - working[period + 1] - slack / 2
            need = min(max(short, 0), 2 * installation.lamps * survival[1]) / survival[1]
        replacements[period] = max(0, np.floor(room + slack), np.ceil(need - slack))
        working[period:] += replacements[period] * survival[: installation.periods - period]
    return outcome_of(installation, survival, replacements)


def hourly_energy_kwh(outcome: Outcome, ageing: Ageing) -> float:
    """The saving with each lamp counted for the hours that it works, where W counts N(t) for the whole period.

    Each cohort's mean S within each period is found by the midpoint rule.
    """
    installation, steps = outcome.installation, 200
    ages_h = (np.arange(installation.periods * steps) + 0.5) * installation.period_h / steps
    mean_survival = ageing.surviving(ages_h).reshape(-1, steps).mean(axis=1)
    cohorts = np.append(installation.lamps, outcome.replacements[:-1])
    return float(np.convolve(cohorts, mean_survival)[: installation.periods].sum()) * installation.saving_kwh
