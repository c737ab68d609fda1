"""The best schedule, as an integer linear programme solved by HiGHS."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np

from lampcore.core.batches import Floats
from lampcore.features.maintenance.model.feasibility import cheapest, fullest, require_possible
from lampcore.features.maintenance.model.installation import ALWAYS, Installation
from lampcore.features.maintenance.model.population import TOLERANCE, Outcome, outcome_of, topped_up

#: The optimum is flat, so only a very small gap settles the last lamp. Beyond this many periods that takes too long.
MOST_EXACT_PERIODS = 20
EXACT_GAP = 1e-9
CLOSE_GAP = 1e-4
TIME_LIMIT_S = 30.0
#: J passes through zero as the weight changes, so a gap is taken relative to no less than this.
_SMALLEST_OBJECTIVE = 0.01
_TIMED_OUT = 1
#: Branch-and-bound steps allowed up to so many periods. Beyond, one step can outlast the time limit by minutes.
_NODES = ((MOST_EXACT_PERIODS, 20_000), (60, 200), (120, 1))
_QUICK_SHARE = 250
#: Where one step takes seconds, it is not spent on a gap below this: it would gain a fraction of one lamp's price.
_WORTH_A_LONG_STEP = 1e-3
_SPARE_LAMPS = ((2, 2), (0, 0), (0, 1), (0, 4))


@dataclass(frozen=True, eq=False)
class Solution:
    """A schedule that meets every constraint. No schedule's J is lower by more than `gap` times its own size."""

    outcome: Outcome
    gap: float
    timed_out: bool = False

    @property
    def proven(self) -> bool:
        """Whether it is the optimum itself, to the solver's precision."""
        return self.gap <= 2 * EXACT_GAP or self.gap_in_lamps <= 2 * TOLERANCE

    @property
    def gap_in_lamps(self) -> float:
        """The gap in N0 J, where 1 is one lamp's price at a weight of 0, or its whole saving at a weight of 1."""
        return self.gap * max(abs(self.outcome.objective), _SMALLEST_OBJECTIVE) * self.outcome.installation.lamps


def optimise(
    installation: Installation, survival: Floats, time_limit_s: float = TIME_LIMIT_S, quick: bool = False
) -> Solution:
    """The whole numbers u(1), ..., u(K) that minimise J (see `Outcome.objective`). Raises NoScheduleError.

    The constraints are floor * N0 <= N(t) <= N0 in every period, and sum(u) within the budget. A floor at all
    times bounds N(t) - u(t). `survival` is S(0), ..., S(K). `quick` searches less where a proof is slow, for the
    many plans of a sweep.

    The search ends at its gap or after a fixed number of steps, so the same request gives the same schedule on a
    slow or a busy machine. Only the time limit, a last resort, depends on the machine, and the result says so.
    """
    require_possible(installation, survival)
    found = _searched(_in_lamps_alone(installation), survival.tobytes(), time_limit_s, quick)
    return replace(found, outcome=replace(found.outcome, installation=installation))


def _in_lamps_alone(installation: Installation) -> Installation:
    """Watts and prices cancel out of J, so they bear on the schedule only through the lamps that the budget buys."""
    return replace(
        installation,
        old_watts=2,
        new_watts=1,
        price=1,
        labour=0,
        budget=installation.affordable,
        electricity_price=None,
        currency="",
    )


@lru_cache(maxsize=128)
def _searched(installation: Installation, shares: bytes, time_limit_s: float, quick: bool) -> Solution:
    """`optimise`, for a plan that is possible. It is kept, since a new price or wattage asks for the same again."""
    survival, weight = np.frombuffer(shares), installation.energy_weight
    least = cheapest(installation, survival)
    exact = installation.periods <= MOST_EXACT_PERIODS
    if weight == 0:
        # Many schedules share the lowest cost, so each is optimal. Of these, look for the one that saves most.
        best = optimise(
            replace(installation, energy_weight=1, budget=least.cost), survival, time_limit_s, quick or not exact
        )
        return Solution(replace(best.outcome, installation=installation), 0.0, best.timed_out)

    found, bound = [least], -weight + (1 - weight) * least.replaced / installation.lamps
    relaxed = _solve(installation, survival, whole=False)
    if relaxed.success:
        bound = max(bound, relaxed.fun / installation.lamps)
    for outcome in _roundings(installation, survival):
        found.append(outcome)
        close = _best(found, bound)
        if not exact and close.gap <= CLOSE_GAP:
            return close

    nodes = next((nodes for most_periods, nodes in _NODES if installation.periods <= most_periods), 0)
    nodes = nodes // _QUICK_SHARE if quick else nodes
    if not nodes or (nodes == 1 and not _worth_a_long_step(_best(found, bound))):
        return _best(found, bound)
    gap = EXACT_GAP if exact else CLOSE_GAP
    result = _solve(installation, survival, whole=True, time_limit=time_limit_s, mip_rel_gap=gap, node_limit=nodes)
    if result.x is not None:
        solved = outcome_of(installation, survival, np.rint(_per_period(result)).astype(np.int64))
        found.insert(0, solved if solved.allowed else _rounded(installation, survival, _per_period(result)))
        bound = max(bound, result.mip_dual_bound / installation.lamps)
    return replace(_best(found, bound), timed_out=result.status == _TIMED_OUT)


def _worth_a_long_step(solution: Solution) -> bool:
    """Where J is near zero, a gap can be a large share of it and still be nothing beside the installation."""
    lamps = solution.outcome.installation.lamps
    return solution.gap > _WORTH_A_LONG_STEP and solution.gap_in_lamps > CLOSE_GAP * lamps


def _roundings(installation: Installation, survival: Floats) -> Iterator[Outcome]:
    """Best schedules in fractions of lamps, made whole. A few lamps to spare leave room for the rounding."""
    for over_floor, under_budget in _SPARE_LAMPS:
        floor = min(installation.floor + over_floor / installation.lamps, 1.0)
        budget = max(installation.affordable - under_budget, 0) * installation.cost_per_lamp
        relaxed = _solve(replace(installation, floor=floor, budget=budget), survival, whole=False)
        if relaxed.success:
            yield _rounded(installation, survival, _per_period(relaxed))


def _cohort_matrix(survival: Floats) -> Floats:
    """S(t - s) in row t and column s."""
    periods = np.arange(len(survival) - 1)
    return np.tril(survival[np.abs(periods[:, None] - periods)])


def _solve(installation: Installation, survival: Floats, whole: bool, **options: float) -> Any:
    """The objective is N0 J: with J's own coefficients, near 1e-6, the solver calls a worse plan optimal.

    The variables are U(t), the lamps fitted up to period t, which lie between those of the cheapest and of the fullest
    schedule. A last variable, fixed at 1, carries J's constant term, so that the solver's gap is a share of J.
    """
    from scipy.optimize import Bounds, LinearConstraint, milp

    lamps, periods, weight = installation.lamps, installation.periods, installation.energy_weight
    fitted = np.eye(periods) - np.eye(periods, k=-1)
    cohorts, first = _cohort_matrix(survival), lamps * survival[1:]
    working = cohorts - np.pad(cohorts[:, 1:], ((0, 0), (0, 1)))
    cost = np.append((1 - weight) * fitted.sum(axis=0) - weight * working.mean(axis=0), -weight * first.mean())
    least, most = installation.floor * lamps - first, lamps - first
    limits = [(working, least, most), (fitted, 0, np.inf)]
    if installation.floor_holds == ALWAYS:
        limits.append((working - fitted, least, np.inf))
    fewest = cheapest(installation, survival).replacements.cumsum()
    fullest_paid = np.minimum(fullest(installation, survival).replacements.cumsum(), installation.affordable)
    return milp(
        cost,
        constraints=[LinearConstraint(np.pad(rows, ((0, 0), (0, 1))), low, high) for rows, low, high in limits],
        integrality=np.append(np.full(periods, int(whole)), 0),
        bounds=Bounds(np.append(fewest, 1), np.append(fullest_paid, 1)),
        options=options,
    )


def _per_period(result: Any) -> Floats:
    """u(t), from the solver's U(t)."""
    return np.diff(result.x[:-1], prepend=0)


def _rounded(installation: Installation, survival: Floats, replacements: Floats) -> Outcome:
    """Whole lamps that follow a fractional schedule's population as closely as the constraints let them."""
    working = installation.lamps * survival[1:] + _cohort_matrix(survival) @ replacements
    wanted = np.where(replacements > 0.01, np.minimum(working, installation.lamps), 0)
    return topped_up(installation, survival, wanted, installation.floor * installation.lamps)


def _best(found: list[Outcome], bound: float) -> Solution:
    """Nothing is taken on the solver's word: a schedule counts only if its own populations meet the constraints."""
    best = min((outcome for outcome in found if outcome.allowed), key=lambda outcome: round(outcome.objective, 14))
    gap = (best.objective - bound) / max(abs(best.objective), _SMALLEST_OBJECTIVE)
    return Solution(best, max(float(gap), 0.0))
