"""The report on a maintenance plan."""

from lampcore.core.report import Chart, Report, Section
from lampcore.core.table import Table
from lampcore.features.maintenance import studies, text
from lampcore.features.maintenance.analyse import MaintenancePlan
from lampcore.features.maintenance.charts import plan as charts
from lampcore.features.maintenance.charts import rates as rate_charts
from lampcore.features.maintenance.model.goodness import rank_distributions
from lampcore.features.maintenance.tables import plan as tables
from lampcore.features.maintenance.tables import rates as rate_tables

METHOD = (
    "The optimal maintenance plan of Ikuzwe, Xia and Ye (ICAE 2019), with each period's new lamps followed "
    "as a cohort, solved as an integer linear programme by HiGHS."
)


def report(plan: MaintenancePlan, name: str | None = None) -> Report:
    """The schedule, its alternatives, how far it can be trusted, and what it was made from."""
    words = (text.timing(plan), text.earnings(plan), f"{text.proof(plan)}.", text.dip(plan))
    chart = Chart(charts.schedule_chart(plan), "Working and replaced lamps, against the floor and CDM's 50 % limit.")
    context = [tables.paper_table()] if plan.is_paper_case else []
    sections = [
        Section("Schedule", [" ".join(filter(None, words)), chart, tables.schedule_table(plan)]),
        Section("Alternatives", [tables.policies_table(plan), *context]),
        *_studies(plan),
        _rates(plan),
        Section("Inputs and calculation", [tables.inputs_table(plan), tables.results_table(plan)]),
    ]
    rates = plan.source.rates
    return Report(
        title="Maintenance plan",
        subject=name or f"{plan.installation.lamps:,} lamps",
        answer=text.answer(plan),
        checks=(),
        warnings=plan.warnings,
        method=METHOD,
        sections=sections,
        data=[rate_tables.rates_table(rates, plan.ageing)] if rates else [],
    )


def _studies(plan: MaintenancePlan) -> list[Section]:
    weights, faster = studies.trade_off(plan), studies.under_faster_decay(plan)
    hours, lamps = studies.over_daily_hours(plan), studies.over_population(plan)
    curve = Chart(charts.trade_off_chart(plan, weights), "The best plan at each weight on energy, from 0 to 1.")
    what_if: list[str | Table] = [
        text.robustness(faster),
        tables.faster_decay_table(plan, faster),
        tables.study_table(plan, hours, "Other daily hours", "Hours a day"),
        tables.study_table(plan, lamps, "Other numbers of lamps", "Lamps installed"),
    ]
    return [
        Section("Cost against energy", [text.trade_off(weights), curve, *weights.warnings]),
        Section("What if", [*what_if, *faster.warnings, *hours.warnings, *lamps.warnings]),
    ]


def _rates(plan: MaintenancePlan) -> Section:
    distribution, rates = plan.ageing.distribution, plan.source.rates
    parts: list[str | Chart | Table] = [text.lives(plan.ageing)]
    if rates:
        parts += [
            rate_tables.ranking_table(rank_distributions(rates.rate_per_h), plan.ageing),
            Chart(rate_charts.histogram_chart(rates, distribution), "The lamps' decay rates and their distribution."),
            Chart(rate_charts.quantile_chart(rates, distribution), "Q-Q plot: a good fit follows the line."),
        ]
    else:
        parts.append(Chart(rate_charts.survival_chart(plan.ageing), "The share of new lamps working at each age."))
    return Section("Decay rates", parts)
