"""What `lampcore plan` prints."""

from dataclasses import asdict
from typing import Any

from lampcore.cli import common
from lampcore.features.maintenance import amounts, text
from lampcore.features.maintenance.analyse import MaintenancePlan
from lampcore.features.maintenance.model.goodness import rank_distributions
from lampcore.features.maintenance.model.population import Outcome
from lampcore.features.maintenance.model.rate_distribution import RateDistribution
from lampcore.features.maintenance.model.rates import LampRates


def plan_json(plan: MaintenancePlan) -> dict[str, Any]:
    """The plan as other programs read it."""
    outcome, rates = plan.outcome, plan.source.rates
    return {
        "replacements": outcome.replacements,
        "working": outcome.working,
        "working_before": outcome.working_before,
        **_totals(outcome),
        "floor_holds": plan.installation.floor_holds,
        "budget": plan.installation.spending_limit,
        "gap": plan.solution.gap,
        "proven_optimal": plan.solution.proven,
        "hourly_energy_saved_kwh": plan.hourly_energy_kwh,
        "distribution": _distribution(plan.ageing.distribution),
        "burn_out": asdict(plan.ageing.burn_out) if plan.ageing.burn_out else None,
        "rates_from_own_lives": bool(rates and rates.from_own_lives),
        "median_life_h": plan.median_life_h,
        "b10_life_h": plan.b10_life_h,
        "alternatives": [
            {"policy": policy.key, "interval_periods": policy.interval, **_totals(policy.outcome)}
            | {"holds_floor": policy.outcome.holds_floor, "within_budget": policy.outcome.within_budget}
            for policy in plan.policies
        ],
        "rates": _rates(rates) if rates else None,
        "ranking": _ranking(rates) if rates else None,
        "warnings": plan.warnings,
    }


def plan_lines(plan: MaintenancePlan) -> list[str]:
    """The plan in a few lines."""
    distribution = plan.ageing.distribution
    lines = [
        text.answer(plan),
        text.outline(plan),
        text.basis(plan),
        f"Their distribution: {distribution.title}, {amounts.parameters(distribution)}.",
        text.lives(plan.ageing),
    ]
    for policy in plan.policies:
        outcome = policy.outcome
        broken = ""
        if not outcome.holds_floor:
            broken += ", below the floor"
        if not outcome.within_budget:
            broken += ", over budget"
        cost, saved = amounts.money(outcome.cost, plan.installation.currency), amounts.energy(outcome.energy_saved_kwh)
        lines.append(f"{amounts.policy(policy)}: costs {cost}, saves {saved}{broken}.")
    return [*filter(None, lines), *common.warning_lines(plan.warnings)]


def _totals(outcome: Outcome) -> dict[str, Any]:
    keys = ("replaced", "energy_saved_kwh", "cost", "money_saved", "objective", "lowest_share")
    return {key: getattr(outcome, key) for key in keys}


def _distribution(distribution: RateDistribution) -> dict[str, Any]:
    return {"family": distribution.family, "parameters": distribution.named}


def _rates(rates: LampRates) -> list[dict[str, Any]]:
    lamps = zip(rates.lamps, rates.rate_per_h.tolist(), rates.r_squared.tolist(), strict=True)
    return [{"lamp": lamp, "rate_per_h": rate, "r_squared": r_squared} for lamp, rate, r_squared in lamps]


def _ranking(rates: LampRates) -> list[dict[str, Any]]:
    return [
        _distribution(fit.distribution) | {"statistics": fit.statistics, "p_values": fit.p_values}
        for fit in rank_distributions(rates.rate_per_h).fits
    ]
