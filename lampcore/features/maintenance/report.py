"""The report on a maintenance plan."""

from lampcore.core.report import Chart, Report, Section
from lampcore.core.table import Table
from lampcore.features.maintenance import amounts, studies, text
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


def report(plan: MaintenancePlan, name: str | None = None, tab: str = "") -> Report:
    """The schedule, its alternatives and what it was made from. The section of the page's open `tab` comes first.

    Of the studies that solve further plans it holds the open one; with no tab, all.
    """
    builders = {"schedule": _schedule, "alternatives": _alternatives}
    builders |= {key: build for key, build in _STUDIES.items() if tab in ("", key)}
    builders |= {"rates": _rates, "working": _working}
    sections = [builders[key](plan) for key in sorted(builders, key=lambda key: key != tab)]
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


def _schedule(plan: MaintenancePlan) -> Section:
    chart = Chart(charts.schedule_chart(plan), "Working and replaced lamps, against the floor.")
    return Section("Schedule", [chart, f"{text.outline(plan)} {text.basis(plan)}", tables.schedule_table(plan)])


def _alternatives(plan: MaintenancePlan) -> Section:
    chart = Chart(charts.working_chart(amounts.named_outcomes(plan.all_policies)), "Lamps working under each policy.")
    context = [tables.published_table()] if plan.is_published_case else []
    return Section("Alternatives", [chart, tables.policies_table(plan), *context])


def _trade_off(plan: MaintenancePlan) -> Section:
    study = studies.trade_off(plan)
    chart = Chart(charts.trade_off_chart(plan, study), "The best plan at each weight on energy, from 0 to 1.")
    table = tables.study_table(plan, study, "The best plan at each weight", "Weight on energy")
    return Section("Cost against energy", [chart, text.trade_off(study), table, *study.warnings])


def _faster_decay(plan: MaintenancePlan) -> Section:
    study = studies.under_faster_decay(plan)
    chart = Chart(charts.working_chart(text.kept_schedules(study)), "Lamps working under faster decay.")
    table = tables.faster_decay_table(plan, study)
    return Section("Faster decay", [chart, text.robustness(study), table, *study.warnings])


def _sensitivity(plan: MaintenancePlan) -> Section:
    parts: list[str | Chart | Table] = []
    for vary, title, setting in studies.OTHER_SITES:
        study = vary(plan)
        chart = Chart(charts.sensitivity_chart(plan, study, setting), f"The lamps to buy with {title.lower()}.")
        parts += [chart, tables.study_table(plan, study, title, setting), *study.warnings]
    return Section("Other hours and numbers of lamps", parts)


_STUDIES = {"trade-off": _trade_off, "faster-decay": _faster_decay, "sensitivity": _sensitivity}


def _working(plan: MaintenancePlan) -> Section:
    return Section("Inputs and calculation", [tables.inputs_table(plan), tables.results_table(plan)])


def _rates(plan: MaintenancePlan) -> Section:
    distribution, rates = plan.ageing.distribution, plan.source.rates
    survival = Chart(rate_charts.survival_chart(plan.ageing), "The share of new lamps working at each age.")
    parts: list[str | Chart | Table] = [survival, text.lives(plan.ageing)]
    if rates:
        parts += [
            rate_tables.ranking_table(rank_distributions(rates.rate_per_h), plan.ageing),
            Chart(rate_charts.histogram_chart(rates, distribution), "The lamps' decay rates and their distribution."),
            Chart(rate_charts.quantile_chart(rates, distribution), "Q-Q plot: a good fit follows the line."),
        ]
    return Section("Lamp life", parts)
