import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from lampcore.core.errors import InputError
from lampcore.features.maintenance import amounts, studies, text
from lampcore.features.maintenance.analyse import ImpossiblePlanError, make_plan
from lampcore.features.maintenance.model import published_case
from lampcore.features.maintenance.model.feasibility import NoScheduleError
from lampcore.features.maintenance.model.optimise import optimise
from lampcore.features.maintenance.model.population import survival_by_period
from lampcore.features.maintenance.model.rate_distribution import RateDistribution
from lampcore.features.maintenance.model.survival import Ageing, BurnOut
from lampcore.features.maintenance.rate_source import from_parameters

PAPER_GEV = stats.genextreme(0.286, 1.386e-5, 4.001e-6)


def plan_for(burn_out=None, distribution=published_case.DISTRIBUTION, **changes):
    return make_plan(replace(published_case.INSTALLATION, **changes), from_parameters(distribution), burn_out=burn_out)


def working_by_the_formula(installation, schedules):
    """N(t) of each schedule, written out term by term on SciPy's distribution."""
    period_h = installation.hours_per_day * 365 / installation.periods_per_year
    alive = [1, *PAPER_GEV.cdf(-np.log(0.7) / (period_h * np.arange(1, installation.periods + 1)))]
    schedules = np.atleast_2d(schedules)
    return np.transpose(
        [
            installation.lamps * alive[t] + schedules[:, :t] @ np.array([alive[t - s] for s in range(1, t + 1)])
            for t in range(1, installation.periods + 1)
        ]
    )


@pytest.fixture(scope="module")
def plan():
    return plan_for()


@pytest.mark.parametrize(
    ("weight", "replaced", "saved_mwh", "objective"),
    [(0.5, 128_098, 277_134, -0.148585), (0.7, 132_856, 283_367, -0.462241)],
)
def test_the_cohort_model_rows(weight, replaced, saved_mwh, objective):
    """Source: the maintenance method page, to the digits printed there."""
    plan = plan_for(energy_weight=weight)
    assert (plan.outcome.replaced, plan.outcome.cost) == (replaced, 57 * replaced)
    assert plan.outcome.energy_saved_kwh / 1000 == pytest.approx(saved_mwh, abs=0.5)
    assert plan.outcome.objective == pytest.approx(objective, abs=5e-7)
    assert plan.solution.proven
    assert plan.is_published_case


def test_the_reference_schedule_and_its_words(plan):
    assert plan.outcome.replacements.tolist() == [0, 0, 0, 0, 135, 83_302, 44_661, 0, 0, 0]
    assert text.answer(plan) == "Buy 128,098 lamps for 7,301,586 ZAR, and save 277,134 MWh over 10 years."
    assert "83,302 at the end of year 6" in text.timing(plan)
    assert "year 6, 59.9 % of the lamps work" in text.low_point(plan)
    assert plan.warnings == ()
    assert not plan_for(hours_per_day=9).is_published_case


@pytest.mark.parametrize("weight", [0, 0.4, 0.6, 0.8, 1])
@pytest.mark.parametrize(
    ("lamps", "hours", "floor", "budget"),
    [
        (6, 24, 0.5, 12),
        (7, 22, 0.7, 7),
        (5, 24, 0.2, 5),
        (6, 18, 0, 2),
        (4, 24, 0.8, 9),
        (7, 24, 0.7, 4),
        (7, 16, 0.5, 9),
    ],
)
@pytest.mark.parametrize("holds", ["after-rounds", "always"])
def test_the_optimum_equals_brute_force(lamps, hours, floor, budget, weight, holds):
    changes = {"lamps": lamps, "years": 5, "hours_per_day": hours, "floor": floor, "budget": 57 * budget}
    changes["floor_holds"] = holds
    installation = replace(published_case.INSTALLATION, energy_weight=weight, **changes)
    schedules = np.array(list(itertools.product(range(lamps + 1), repeat=5)))
    working, bought = working_by_the_formula(installation, schedules), schedules.sum(axis=1)
    payable = (working.max(axis=1) <= lamps + 1e-9) & (bought <= budget)
    lowest = (working - schedules if holds == "always" else working).min(axis=1)
    allowed = payable & (lowest >= floor * lamps - 1e-9)
    if allowed.any():
        objectives = (-weight * working.mean(axis=1) + (1 - weight) * bought) / lamps
        outcome = plan_for(energy_weight=weight, **changes).outcome
        assert outcome.objective == pytest.approx(objectives[allowed].min(), abs=1e-9)
        as_cheap = allowed & (bought == outcome.replaced)
        assert outcome.working.sum() == pytest.approx(working[as_cheap].sum(axis=1).max())
        return
    with pytest.raises(ImpossiblePlanError) as refusal:
        plan_for(energy_weight=weight, **changes)
    assert 0 <= lowest[payable].max() / lamps - refusal.value.highest_floor + 1e-12 < 0.001
    held = (working.max(axis=1) <= lamps + 1e-9) & (lowest >= floor * lamps - 1e-9)
    assert refusal.value.smallest_budget == (57 * bought[held].min() if held.any() else None)


@pytest.mark.parametrize("burn_out", [None, BurnOut("weibull", 40_000, 2), BurnOut("linear", 60_000)])
def test_a_lamp_by_lamp_simulation_agrees_with_the_cohorts(burn_out):
    """Each lamp draws its own rate and burn-out. Tolerance: four standard deviations of a count of 300,000."""
    plan, rng = plan_for(burn_out, periods_per_year=4), np.random.default_rng(7)
    fitted_h = np.repeat(np.arange(41) * 912.5, [207_693, *plan.outcome.replacements])
    rates = PAPER_GEV.rvs(len(fitted_h), random_state=rng)
    life_h = np.where(rates > 0, -np.log(0.7) / rates, np.inf)
    if burn_out and burn_out.model == "weibull":
        life_h = np.minimum(life_h, 40_000 / np.log(2) ** 0.5 * rng.weibull(2, len(rates)))
    elif burn_out:
        life_h = np.minimum(life_h, rng.uniform(0, 120_000, len(rates)))
    counted = [np.sum((fitted_h <= now) & (now < fitted_h + life_h)) for now in np.arange(1, 41) * 912.5]
    assert plan.outcome.working == pytest.approx(counted, abs=4 * np.sqrt(300_000 / 4))
    burnt_h = np.minimum(life_h, 36_500 - fitted_h).sum()
    assert plan.hourly_energy_kwh == pytest.approx(burnt_h * 40 / 1000, rel=0.002)


@settings(max_examples=30)
@given(
    lamps=st.integers(1, 60) | st.integers(61, 10**9),
    horizon=st.sampled_from([(1, 1), (6, 1), (10, 1), (2.5, 4), (7, 4), (11, 12)]),
    hours=st.floats(4, 24),
    weight=st.floats(0, 1),
    floor=st.floats(0, 1),
    budget=st.floats(0, 4),
    holds=st.sampled_from(["after-rounds", "always"]),
)
def test_no_constraint_is_broken_and_each_remedy_works(lamps, horizon, hours, weight, floor, budget, holds):
    changes = {"years": horizon[0], "periods_per_year": horizon[1], "hours_per_day": hours, "energy_weight": weight}
    changes["floor_holds"] = holds
    installation = replace(published_case.INSTALLATION, lamps=lamps, floor=floor, budget=budget * lamps * 57, **changes)
    survival, projects = survival_by_period(installation, Ageing(published_case.DISTRIBUTION)), [installation]
    try:
        optimise(replace(installation, energy_weight=0.01), survival, quick=True)
    except NoScheduleError as refusal:
        projects, beyond = (
            [replace(installation, floor=refusal.highest_floor)],
            [{"floor": refusal.highest_floor + 0.001}],
        )
        if refusal.smallest_budget is not None:
            projects.append(replace(installation, budget=refusal.smallest_budget))
            beyond.append({"budget": refusal.smallest_budget - 1})
        for change in beyond:
            with pytest.raises(NoScheduleError):
                optimise(replace(installation, **change), survival)
    for possible in projects:
        replacements = optimise(possible, survival, quick=True).outcome.replacements
        working, slack = working_by_the_formula(possible, replacements), 1e-6 + 1e-13 * lamps
        assert replacements.min() >= 0
        lowest = (working - replacements if holds == "always" else working).min()
        assert possible.floor * lamps - slack <= lowest <= working.max() <= lamps + slack
        assert 57 * replacements.sum() <= possible.budget * (1 + 1e-13)


def test_monthly_periods_come_within_their_gap_of_a_better_known_plan():
    """HiGHS, searching on, finds J = -0.14957677; the gap that is claimed has to cover it."""
    solution = plan_for(periods_per_year=12).solution
    assert 0 < solution.gap <= 1e-4
    assert solution.outcome.objective * (1 + solution.gap) <= -0.14957677


def test_a_tight_budget_over_many_periods_is_still_spent_well():
    solution = plan_for(years=20, periods_per_year=12, floor=0.3, energy_weight=0.95).solution
    assert solution.outcome.allowed
    assert solution.gap <= 1e-4


def test_the_time_limit_leaves_a_valid_plan_and_a_warning():
    plan = make_plan(published_case.INSTALLATION, from_parameters(published_case.DISTRIBUTION), time_limit_s=1e-9)
    assert plan.outcome.allowed
    assert not plan.solution.proven
    assert "time limit" in plan.warnings[0]


def test_an_impossible_request_says_why_and_what_would_work():
    with pytest.raises(ImpossiblePlanError, match=r"budget pays for 17,543\. Raise the budget to .* ZAR, or lower"):
        plan_for(budget=1e6)
    with pytest.raises(ImpossiblePlanError, match=r"only whole lamps.*lower the floor to 99\.9 %"):
        plan_for(floor=1, budget=1e9)


def test_a_floor_at_all_times_holds_just_before_each_round(plan):
    always = plan_for(floor_holds="always")
    before = working_by_the_formula(always.installation, always.outcome.replacements) - always.outcome.replacements
    assert always.outcome.lowest_share == pytest.approx(before.min() / 207_693)
    assert plan.outcome.lowest_share < 0.6 < 0.7 <= always.outcome.lowest_share
    assert always.solution.proven
    assert plan.policies[2].outcome.lowest_share < 0.7 <= always.policies[2].outcome.lowest_share
    with pytest.raises(ImpossiblePlanError, match=r"too many fail within one year.*more often"):
        plan_for(floor_holds="always", hours_per_day=24, budget=1e9)


def test_the_budget_is_stated_and_so_is_that_it_binds(plan):
    assert text.budget(plan) == "The budget is 11,838,501 ZAR, the cost of every lamp once; 4,536,915 ZAR is left."
    assert "uses it up" in text.budget(plan_for(energy_weight=1, budget=8e6))


def test_the_simple_policies(plan):
    nothing, each_failure, group = (policy.outcome for policy in plan.policies)
    assert nothing.working[-1] / 207_693 == pytest.approx(1 - 0.91377, abs=5e-6)
    assert nothing.first_below(0.7) == 6
    assert 207_692 < each_failure.working.min() <= each_failure.working.max() <= 207_693
    assert each_failure.objective > plan.outcome.objective
    # After five years 85 % work and after six 60 %, so six is the longest interval that holds the floor.
    assert (amounts.policy(plan.policies[2]), group.replaced) == ("Replace all every 6 years", 207_693)
    assert group.working / 207_693 == pytest.approx([1, 1, 1, 0.99277, 0.85083, 1, 1, 1, 1, 0.99277], abs=5e-6)


def test_labour_and_electricity_change_the_money_but_not_the_schedule(plan):
    outcome = plan_for(labour=13, electricity_price=2).outcome
    assert outcome.replacements.tolist() == plan.outcome.replacements.tolist()
    assert outcome.cost == 128_098 * 70
    assert outcome.money_saved == pytest.approx(2 * plan.outcome.energy_saved_kwh - 128_098 * 70)
    assert replace(published_case.INSTALLATION, price=0.1, budget=0.3).affordable == 3


def test_a_new_price_changes_the_schedule_where_the_budget_then_buys_fewer_lamps():
    cheap, dear = (plan_for(energy_weight=1, budget=8e6, price=price).outcome for price in (57, 60))
    assert (cheap.replaced, dear.replaced) == (8e6 // 57, 8e6 // 60)
    assert dear.cost == 60 * dear.replaced


def test_lamps_that_never_dim_need_no_replacements():
    plan = plan_for(distribution=RateDistribution("normal", (-1e-5, 1e-6)))
    assert text.answer(plan).startswith("Buy no lamps")
    assert text.lives(plan.ageing).startswith("Fewer than a tenth")


def test_warnings_of_cdm_coarse_periods_and_a_short_test():
    warnings = " ".join(plan_for(hours_per_day=24, budget=1e8).warnings)
    assert "earns nothing once half have failed" in warnings
    assert "Counted hour by hour" in warnings
    short_test = make_plan(published_case.INSTALLATION, from_parameters(published_case.DISTRIBUTION, 30, 3000))
    assert "7.8 times the 3,000 h tested" in short_test.warnings[0]


def test_more_weight_on_energy_never_costs_or_saves_less(plan):
    done = []
    cases = studies.trade_off(plan, done.append).cases
    assert np.diff([case.outcome.cost for case in cases]).min() >= 0
    assert np.diff([case.outcome.energy_saved_kwh for case in cases]).min() >= 0
    assert (cases[14].value, cases[14].outcome.replaced) == (0.7, 132_856)
    assert (len(done), done[-1]) == (21, 1)


def test_replacements_rise_with_hours_and_population_as_in_the_paper(plan):
    *possible, most_hours = studies.over_daily_hours(plan).cases
    assert np.diff([case.outcome.replaced for case in possible]).min() > 0
    assert most_hours.outcome is None
    assert most_hours.smallest_budget > 57 * 207_693
    shares = [case.outcome.replaced / case.value for case in studies.over_population(plan).cases]
    assert shares == pytest.approx([128_098 / 207_693] * 7, rel=1e-3)


def test_faster_decay_is_the_same_as_longer_hours(plan):
    study = studies.under_faster_decay(plan)
    expected = working_by_the_formula(
        replace(published_case.INSTALLATION, hours_per_day=12.5), plan.outcome.replacements
    )
    assert study.cases[2].kept.working == pytest.approx(expected[0])
    assert study.cases[2].outcome.holds_floor
    assert text.robustness(study).startswith("If the lamps decay 10 % faster than fitted, this schedule misses")


def test_a_study_stops_at_its_time_limit(plan):
    study = studies.trade_off(plan, limit_s=0)
    assert [case.value for case in study.cases] == [0.5]
    assert "1 of 21 cases" in study.warnings[0]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"lamps": 0}, "number of lamps"),
        ({"hours_per_day": 25}, "daily burning hours"),
        ({"new_watts": 50}, "not swapped"),
        ({"price": float("nan")}, "lamp price"),
        ({"budget": float("inf")}, "budget"),
        ({"floor": 70}, "fraction such as 0.7"),
        ({"years": 2.5}, "not a whole number of years"),
        ({"periods_per_year": 5}, "1, 2, 4 or 12"),
    ],
)
def test_impossible_settings_are_refused(change, cause):
    with pytest.raises(InputError, match=cause):
        replace(published_case.INSTALLATION, **change)
