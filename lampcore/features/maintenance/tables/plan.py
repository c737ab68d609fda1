"""A maintenance plan's tables."""

from collections.abc import Sequence
from typing import Any

from lampcore.core import formatting
from lampcore.core.table import Column, Table, facts
from lampcore.features.maintenance import amounts, text
from lampcore.features.maintenance.analyse import MaintenancePlan
from lampcore.features.maintenance.model import published_case
from lampcore.features.maintenance.model.installation import FLOOR_HOLDS, Installation
from lampcore.features.maintenance.model.optimise import CLOSE_GAP
from lampcore.features.maintenance.model.population import Outcome
from lampcore.features.maintenance.studies import Case, Study

_PUBLISHED_CAVEAT = (
    "Ikuzwe, Xia and Ye (2019) use a population model that cannot be rebuilt from their text, so these figures are "
    "context only: the difference does not show that either plan is better."
)


def schedule_table(plan: MaintenancePlan) -> Table:
    """One row for each period."""
    outcome, installation = plan.outcome, plan.installation
    columns = [
        Column("Year", ".0f"),
        Column(formatting.capital(installation.period_name), ".0f"),
        Column("Burning time (h)", ",.0f"),
        Column("Working before", ",.0f"),
        Column("Lamps to replace", ",.0f"),
        Column("Working after", ",.0f"),
        Column("Working after (%)", ".1f"),
        _money("Cost", installation),
        Column("Energy saved (kWh)", ",.0f"),
    ]
    rows = []
    periods = zip(outcome.working_before, outcome.replacements, outcome.working, strict=True)
    for index, (before, replaced, after) in enumerate(periods):
        year, within = divmod(index, installation.periods_per_year)
        lamps = [before, replaced, after, 100 * after / installation.lamps]
        totals = [replaced * installation.cost_per_lamp, after * installation.saving_kwh]
        rows.append([year + 1, within + 1, (index + 1) * installation.period_h, *lamps, *totals])
    if installation.periods_per_year == 1:
        columns, rows = [columns[0], *columns[2:]], [[row[0], *row[2:]] for row in rows]
    note = f"Lamps are replaced at the end of each {installation.period_name}. The numbers working are expected values."
    return Table("Replacement schedule", columns, rows, note)


def policies_table(plan: MaintenancePlan) -> Table:
    """The plan beside the simple policies."""
    columns = [Column("Policy"), *_total_columns(plan), Column("Floor and budget")]
    rows = [
        (amounts.policy(policy), *_totals(plan, policy.outcome), _constraints(policy.outcome))
        for policy in plan.all_policies
    ]
    note = (
        "“Fewest working” is the low point, just before a round of replacements. Replacing all lamps at once (group "
        "relamping) is shown at its best interval."
    )
    return Table("The plan and its alternatives", columns, rows, note)


def working_table(title: str, outcomes: Sequence[tuple[str, Outcome]]) -> Table:
    """The lamps working that the floor applies to, at the end of each period: a column for each named outcome."""
    installation = outcomes[0][1].installation
    columns = [Column(formatting.capital(installation.period_name), ".0f")]
    columns += [Column(f"{name} (lamps working)", ",.0f") for name, _ in outcomes]
    periods = range(1, installation.periods + 1)
    return Table(title, columns, list(zip(periods, *(outcome.held_to_floor for _, outcome in outcomes), strict=True)))


def study_table(plan: MaintenancePlan, study: Study, title: str, setting: str) -> Table:
    """The best plan at each value of one setting."""
    columns = [Column(setting, ",.10g"), *_total_columns(plan), Column("Note")]
    rows = [(case.value, *_totals(plan, case.outcome), _remark(plan, study, case)) for case in study.cases]
    return Table(title, columns, rows)


def faster_decay_table(plan: MaintenancePlan, study: Study) -> Table:
    """The schedule kept as it is under faster decay, and what a new plan would take."""
    installation = plan.installation
    unit, size_kwh = amounts.energy_unit(plan.outcome.energy_saved_kwh)
    columns = [
        Column("Decay"),
        Column("Fewest working (%)", ".1f"),
        Column("Floor"),
        Column(f"Energy saved ({unit})", ",.0f"),
        Column("A new plan would buy"),
    ]
    rows = []
    for case in study.cases:
        kept = case.kept
        if kept:
            missed = kept.first_below(installation.floor)
            floor = f"✗ Missed in {amounts.period(installation, missed)}" if missed else "✓ Held"
            anew = formatting.count(case.outcome.replaced, "lamp") if case.outcome else _remark(plan, study, case)
            rows.append(
                (amounts.speed(case.value), 100 * kept.lowest_share, floor, kept.energy_saved_kwh / size_kwh, anew)
            )
    return Table("This schedule under faster decay", columns, rows)


def published_table() -> Table:
    """The results of [Ikuzwe]."""
    columns = [Column("Weight on energy", ".1f"), Column("Lamps replaced", ",.0f")]
    columns += [_money("Cost", published_case.INSTALLATION), Column("Energy saved (MWh)", ",.0f")]
    rows = []
    for published in published_case.PUBLISHED:
        saved_mwh = published.energy_saved_kwh / 1000 if published.energy_saved_kwh else "not given"
        cost = published.replaced * published_case.INSTALLATION.price
        rows.append((published.energy_weight, published.replaced, cost, saved_mwh))
    return Table("The published figures for this example", columns, rows, _PUBLISHED_CAVEAT)


def inputs_table(plan: MaintenancePlan) -> Table:
    """Everything that the plan was made from."""
    installation, ageing, currency = plan.installation, plan.ageing, plan.installation.currency
    electricity = installation.electricity_price
    periods = formatting.count(installation.periods, installation.period_name)
    old_watts, new_watts = installation.old_watts, installation.new_watts
    return facts(
        "Inputs",
        [
            ("Decay rates", formatting.capital(text.origin(plan.source))),
            ("Their distribution", formatting.capital(ageing.distribution.title)),
            ("Parameters", amounts.parameters(ageing.distribution)),
            ("A lamp has failed below", f"{ageing.level:g} % of its initial flux"),
            ("Burn-out", text.describe_burn_out(ageing.burn_out)),
            ("Lamps", f"{installation.lamps:,} of {new_watts:g} W, in place of {old_watts:g} W"),
            ("Lit", f"{installation.hours_per_day:g} h a day, 365 days a year"),
            ("Periods", f"{periods} of {formatting.hours(installation.period_h)}"),
            ("Lamp price", amounts.money(installation.price, currency)),
            ("Labour per lamp", amounts.money(installation.labour, currency) if installation.labour else None),
            ("Electricity price", None if electricity is None else f"{electricity:,.10g} {currency} per kWh"),
            (
                "Floor",
                f"{amounts.share(installation.floor)} of the lamps working {FLOOR_HOLDS[installation.floor_holds]}",
            ),
            ("Budget", amounts.money(installation.spending_limit, currency)),
            ("Weight on energy", f"{installation.energy_weight:g}"),
        ],
    )


def results_table(plan: MaintenancePlan) -> Table:
    """The terms of the objective, and how well it is proven."""
    outcome, installation = plan.outcome, plan.installation
    share = formatting.percent(outcome.share_of_old_energy)
    return facts(
        "Calculation",
        [
            ("Saving per working lamp", f"{installation.saving_kwh:,.6g} kWh a {installation.period_name}"),
            ("Energy saved, W", f"{amounts.energy(outcome.energy_saved_kwh)}, {share} of what the old lamps would use"),
            (
                "The same with no failures, Wmax",
                amounts.energy(installation.saving_kwh * installation.lamps * installation.periods),
            ),
            ("Energy saved, counted hour by hour", amounts.energy(plan.hourly_energy_kwh)),
            ("Cost, M", amounts.money(outcome.cost, installation.currency)),
            (
                "Cost of every lamp once, Mmax",
                amounts.money(installation.cost_per_lamp * installation.lamps, installation.currency),
            ),
            ("Score, J = −w · W / Wmax + (1 − w) · M / Mmax", f"{outcome.objective:.6f}"),
            *((f"J for “{amounts.policy(other)}”", f"{other.outcome.objective:.6f}") for other in plan.policies),
            ("Optimality gap", f"{text.gap(plan.solution.gap)}: no schedule has a J lower by more than this"),
        ],
        "W counts the lamps working at the end of each period for the whole period. A failed lamp saves nothing. "
        "The lowest J is best. Money is not discounted.",
    )


def _money(heading: str, installation: Installation) -> Column:
    return Column(
        amounts.with_unit(heading, installation.currency), ",.2f" if installation.cost_per_lamp % 1 else ",.0f"
    )


def _total_columns(plan: MaintenancePlan) -> list[Column]:
    installation, unit = plan.installation, amounts.energy_unit(plan.outcome.energy_saved_kwh)[0]
    columns = [Column("Lamps to buy", ",.0f"), _money("Cost", installation), Column(f"Energy saved ({unit})", ",.0f")]
    if installation.electricity_price is not None:
        columns.append(_money("Net saving", installation))
    return [*columns, Column("Fewest working (%)", ".1f")]


def _totals(plan: MaintenancePlan, outcome: Outcome | None) -> list[Any]:
    if outcome is None:
        return [None] * len(_total_columns(plan))
    saved = outcome.energy_saved_kwh / amounts.energy_unit(plan.outcome.energy_saved_kwh)[1]
    money = [] if outcome.money_saved is None else [outcome.money_saved]
    return [outcome.replaced, outcome.cost, saved, *money, 100 * outcome.lowest_share]


def _constraints(outcome: Outcome) -> str:
    missed = outcome.first_below(outcome.installation.floor)
    broken = [f"✗ Below the floor in {amounts.period(outcome.installation, missed)}"] if missed else []
    if not outcome.within_budget:
        broken.append("✗ Over budget")
    return ", ".join(broken) or "✓ Both met"


def _remark(plan: MaintenancePlan, study: Study, case: Case) -> str:
    if case.outcome is None and case.smallest_budget is not None:
        return f"Over budget: needs {amounts.money(case.smallest_budget, plan.installation.currency)}"
    if case.outcome is None:
        return "No budget can hold the floor"
    if case.value == study.own:
        return "This plan"
    return f"Within {text.gap(case.gap)} of optimal" if case.gap and case.gap > CLOSE_GAP else ""
