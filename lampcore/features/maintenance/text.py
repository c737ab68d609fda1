"""A plan's answer in words."""

import numpy as np

from lampcore.core import formatting
from lampcore.features.maintenance import amounts
from lampcore.features.maintenance.model.maintenance_plan import MaintenancePlan
from lampcore.features.maintenance.model.studies import Study
from lampcore.features.maintenance.model.survival import Ageing

#: More rounds of replacement than this are summed up rather than listed.
_MOST_LISTED = 5


def answer(plan: MaintenancePlan) -> str:
    """How many lamps, at what cost, for what saving."""
    outcome, project = plan.outcome, plan.project
    years = f"{project.years:g} year{'s' * (project.years != 1)}"
    saved = amounts.energy(outcome.energy_saved_kwh)
    if not outcome.replaced:
        return f"Buy no lamps: with no replacements the installation saves {saved} over {years}."
    cost = amounts.money(outcome.cost, project.currency)
    cost = f"for {cost}" if project.currency else f"at a cost of {cost}"
    return f"Buy {formatting.count(outcome.replaced, 'lamp')} {cost}, and save {saved} over {years}."


def timing(plan: MaintenancePlan) -> str:
    """When the lamps are fitted."""
    project, replacements = plan.project, plan.outcome.replacements
    rounds = np.flatnonzero(replacements).tolist()
    if not rounds:
        return (
            f"{formatting.percent(plan.outcome.lowest_share)} of the lamps still work at the end, against a floor of "
            f"{amounts.share(project.floor)}."
        )
    if len(rounds) <= _MOST_LISTED:
        each = [f"{replacements[at]:,} at the end of {amounts.period(project, at + 1)}" for at in rounds]
        return f"Replace {formatting.listing(each)}."
    busiest = int(replacements.argmax())
    return (
        f"Replace them in {len(rounds)} rounds, from {amounts.period(project, rounds[0] + 1)} to "
        f"{amounts.period(project, rounds[-1] + 1)}. The largest is {formatting.count(int(replacements[busiest]), 'lamp')}, "
        f"at the end of {amounts.period(project, busiest + 1)}."
    )


def earnings(plan: MaintenancePlan) -> str | None:
    """The money saved, where the price of electricity is known."""
    outcome, currency = plan.outcome, plan.project.currency
    if (saved := outcome.money_saved) is None:
        return None
    worth, net = (amounts.money(round(abs(amount)), currency) for amount in (saved + outcome.cost, saved))
    return (
        f"The electricity saved is worth {worth}: {net} {'more' if saved >= 0 else 'less'} than the replacements cost."
    )


def proof(plan: MaintenancePlan) -> str:
    """How close to the optimum the schedule is known to be."""
    return "Proven optimal" if plan.solution.proven else f"Within {gap(plan.solution.gap)} of optimal"


def basis(plan: MaintenancePlan) -> str:
    """The proof, and the installation that it holds for."""
    project = plan.project
    return (
        f"{proof(plan)} for {formatting.count(project.lamps, 'lamp')} lit {project.hours_per_day:g} h a day, with at least "
        f"{amounts.share(project.floor)} working after each round of replacements."
    )


def gap(fraction: float) -> str:
    """`0.0046 %`."""
    return f"{np.format_float_positional(round(100 * fraction, 7), 2, fractional=False, trim='-')} %"


def dip(plan: MaintenancePlan) -> str | None:
    """How far below the floor the population falls while it waits for a round of replacements, if it does."""
    project, before = plan.project, plan.outcome.working_before
    lowest = int(before.argmin())
    if before[lowest] / project.lamps >= project.floor - 1e-9:
        return None
    return (
        f"The floor of {amounts.share(project.floor)} is held after each round of replacements. Just before the round "
        f"of {amounts.period(project, lowest + 1)}, {amounts.share_against(before[lowest] / project.lamps, project.floor)} "
        "of the lamps work."
    )


def lives(ageing: Ageing) -> str:
    """The lamps' B10 and median life."""
    cause = f"dimmed below {ageing.level:g} %" + (" or burnt out" if ageing.burn_out else "")
    b10_h, median_h = ageing.life_h(0.1), ageing.life_h(0.5)
    if b10_h is None:
        return f"Fewer than a tenth of these lamps will ever have {cause}."
    half = f"half by {formatting.life(median_h)}" if median_h else "over half never will"
    return f"A tenth of the lamps will have {cause} by {formatting.life(b10_h)}, and {half}."


def trade_off(study: Study) -> str:
    """What the weight can buy, from one end of its range to the other."""
    cheapest, *_, dearest = [case.outcome for case in (study.cases[0], *study.cases) if case.outcome]
    currency = cheapest.project.currency
    first = f"costs {amounts.money(cheapest.cost, currency)} and saves {amounts.energy(cheapest.energy_saved_kwh)}"
    if dearest.cost == cheapest.cost:
        return f"The weight makes no difference to the cost: the best plan {first}."
    return (
        f"The cheapest plan {first}. Spending {amounts.money(dearest.cost - cheapest.cost, currency)} more saves "
        f"another {amounts.energy(dearest.energy_saved_kwh - cheapest.energy_saved_kwh)}."
    )


def robustness(study: Study) -> str:
    """The smallest speeding-up of decay, among those tried, at which the schedule misses its floor."""
    for case in study.cases:
        if case.kept and (period := case.kept.first_below(case.kept.project.floor)):
            project = case.kept.project
            return (
                f"If the lamps decay {formatting.percent(case.value - 1, 0)} faster than fitted, this schedule misses the "
                f"floor of {amounts.share(project.floor)} in {amounts.period(project, period)}, and falls to "
                f"{amounts.share_against(case.kept.lowest_share, project.floor)} working."
            )
    return f"This schedule holds its floor with decay up to {formatting.percent(study.cases[-1].value - 1, 0)} faster."
