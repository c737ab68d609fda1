"""A plan's answer in words."""

import numpy as np

from lampcore.core import formatting
from lampcore.features.maintenance import amounts
from lampcore.features.maintenance.analyse import MaintenancePlan
from lampcore.features.maintenance.model import published_case
from lampcore.features.maintenance.model.installation import FLOOR_HOLDS
from lampcore.features.maintenance.model.population import Outcome
from lampcore.features.maintenance.model.survival import BURN_OUT_MODELS, Ageing, BurnOut
from lampcore.features.maintenance.rate_source import RateSource
from lampcore.features.maintenance.studies import Study

#: More rounds of replacement than this are summed up rather than listed.
_MOST_LISTED = 5


def answer(plan: MaintenancePlan) -> str:
    """How many lamps, at what cost, for what saving."""
    outcome, installation = plan.outcome, plan.installation
    years = "1 year" if installation.years == 1 else f"{installation.years:g} years"
    saved = amounts.energy(outcome.energy_saved_kwh)
    if not outcome.replaced:
        return f"Buy no lamps: with no replacements the installation saves {saved} over {years}."
    cost = amounts.money(outcome.cost, installation.currency)
    cost = f"for {cost}" if installation.currency else f"at a cost of {cost}"
    return f"Buy {formatting.count(outcome.replaced, 'lamp')} {cost}, and save {saved} over {years}."


def timing(plan: MaintenancePlan) -> str:
    """When the lamps are fitted."""
    installation, replacements = plan.installation, plan.outcome.replacements
    rounds = np.flatnonzero(replacements).tolist()
    if not rounds:
        return f"Enough lamps last to hold the floor of {amounts.share(installation.floor)}."
    if len(rounds) <= _MOST_LISTED:
        each = [f"{replacements[at]:,} at the end of {amounts.period(installation, at + 1)}" for at in rounds]
        return f"Replace {formatting.listing(each)}."
    busiest = int(replacements.argmax())
    largest = formatting.count(int(replacements[busiest]), "lamp")
    return (
        f"Replace them in {len(rounds)} rounds, from {amounts.period(installation, rounds[0] + 1)} to "
        f"{amounts.period(installation, rounds[-1] + 1)}. The largest is {largest}, "
        f"at the end of {amounts.period(installation, busiest + 1)}."
    )


def outline(plan: MaintenancePlan) -> str:
    """What follows the answer: when, the low point, the budget and the money saved."""
    return " ".join(filter(None, [timing(plan), low_point(plan), budget(plan), earnings(plan)]))


def earnings(plan: MaintenancePlan) -> str | None:
    """The money saved, where the price of electricity is known."""
    outcome, currency = plan.outcome, plan.installation.currency
    saved = outcome.money_saved
    if saved is None:
        return None
    worth, net = (amounts.money(round(abs(amount)), currency) for amount in (saved + outcome.cost, saved))
    return (
        f"The electricity saved is worth {worth}: {net} {'more' if saved >= 0 else 'less'} than the replacements cost."
    )


def budget(plan: MaintenancePlan) -> str:
    """The budget, and whether it holds the plan back."""
    outcome, installation = plan.outcome, plan.installation
    limit = f"The budget is {amounts.money(installation.spending_limit, installation.currency)}"
    if installation.budget is None:
        limit += ", the cost of every lamp once"
    if outcome.replaced >= installation.affordable:
        return f"{limit}, and the plan uses it up: a larger one may give a better plan."
    return f"{limit}; {amounts.money(installation.spending_limit - outcome.cost, installation.currency)} is left."


def proof(plan: MaintenancePlan) -> str:
    """How close to the optimum the schedule is known to be."""
    return "Proven optimal" if plan.solution.proven else f"Within {gap(plan.solution.gap)} of optimal"


def basis(plan: MaintenancePlan) -> str:
    """The proof, and the installation and the lamps that it holds for."""
    installation = plan.installation
    return (
        f"{proof(plan)} for {formatting.count(installation.lamps, 'lamp')} lit {installation.hours_per_day:g} h a day, "
        f"with at least {amounts.share(installation.floor)} working {FLOOR_HOLDS[installation.floor_holds]}. "
        f"Decay rates: {origin(plan.source)}."
    )


def gap(fraction: float) -> str:
    """`0.0046 %`."""
    return f"{np.format_float_positional(round(100 * fraction, 7), 2, fractional=False, trim='-')} %"


def low_point(plan: MaintenancePlan) -> str:
    """The fewest lamps working at any time, and whether that is below the floor."""
    outcome, installation = plan.outcome, plan.installation
    at = int(outcome.working_before.argmin())
    working = amounts.share_against(outcome.lowest_share, installation.floor)
    low = f"At the low point, the end of {amounts.period(installation, at + 1)}, {working} of the lamps work"
    if outcome.lowest_share >= installation.floor - 1e-6:
        return f"{low}."
    return f"{low}: the floor of {amounts.share(installation.floor)} holds only after each round of replacements."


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
    currency = cheapest.installation.currency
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
        if case.kept is None:
            continue
        installation = case.kept.installation
        period = case.kept.first_below(installation.floor)
        if period:
            return (
                f"If the lamps decay {formatting.percent(case.value - 1, 0)} faster than fitted, this schedule misses "
                f"the floor of {amounts.share(installation.floor)} in {amounts.period(installation, period)}, and "
                f"falls to {amounts.share_against(case.kept.lowest_share, installation.floor)} working."
            )
    return f"This schedule holds its floor with decay up to {formatting.percent(study.cases[-1].value - 1, 0)} faster."


def kept_schedules(study: Study) -> list[tuple[str, Outcome]]:
    """What comes of the plan's schedule at each speed of decay, under that speed's name."""
    return [(amounts.speed(case.value), case.kept) for case in study.cases if case.kept]


def summary(plan: MaintenancePlan) -> str:
    """The answer in a table's cell."""
    outcome = plan.outcome
    cost, saving = amounts.money(outcome.cost, plan.installation.currency), amounts.energy(outcome.energy_saved_kwh)
    return f"{formatting.count(outcome.replaced, 'lamp')} for {cost}; saves {saving}"


def origin(source: RateSource) -> str:
    """Where the decay rates come from: `fitted to 12 lamps of Rack 3, revision 1`."""
    if source.place is not None:
        lamps = formatting.count(source.lamps_tested, "lamp") if source.lamps_tested else "the lamps"
        return f"fitted to {lamps} of {source.place}"
    if source.distribution.parameters == published_case.EXAMPLE_PARAMETERS[source.distribution.family]:
        return "example values, not from a test of your lamps"
    return "as typed"


def describe_burn_out(burn_out: BurnOut | None) -> str:
    """`Weibull, shape 3, half out by 30,000 h`."""
    if burn_out is None:
        return "None"
    shape = f", shape {burn_out.shape:g}" if burn_out.model == "weibull" else ""
    return f"{BURN_OUT_MODELS[burn_out.model]}{shape}, half out by {formatting.hours(burn_out.rated_life_h)}"


def example_reminder(plan: MaintenancePlan) -> str:
    """A reminder, where other lamps stand in the published example's installation."""
    other_lamps = plan.ageing.distribution != published_case.DISTRIBUTION
    if other_lamps and plan.installation.lamps == published_case.INSTALLATION.lamps:
        return "The number of lamps is still the example's: enter your own."
    return ""
