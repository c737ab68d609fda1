"""The tabs that show a solved plan."""

import streamlit as st

from lampcore.features.maintenance import amounts, studies, text
from lampcore.features.maintenance.analyse import MaintenancePlan
from lampcore.features.maintenance.charts import plan as charts
from lampcore.features.maintenance.tables import plan as tables
from lampcore.ui import show
from lampcore.ui.plan.memory import studied


def schedule(plan: MaintenancePlan) -> None:
    """The lamps over time, and the schedule to download."""
    table = tables.schedule_table(plan)
    show.chart(charts.schedule_chart(plan), "Working and replaced lamps")
    with st.container(horizontal=True, vertical_alignment="center"):
        show.text(table.title, bold=True)
        show.downloads(table, table.title)
    show.table(table, title=False, download=False)


def alternatives(plan: MaintenancePlan) -> None:
    """The simple policies, and for the published case its own figures."""
    show.table(tables.policies_table(plan))
    named, title = amounts.named_outcomes(plan.all_policies), "Lamps working under each policy"
    show.chart(charts.working_chart(named), title, lambda: tables.working_table(title, named))
    if plan.is_published_case:
        show.table(tables.published_table())


def trade_off(plan: MaintenancePlan) -> None:
    """Cost against energy over the weight."""
    study = studied(plan, studies.trade_off, "Solving the plan at each weight…")
    show.text(text.trade_off(study))
    show.chart(charts.trade_off_chart(plan, study), "Cost against energy")
    show.table(tables.study_table(plan, study, "The best plan at each weight", "Weight on energy"))


def faster_decay(plan: MaintenancePlan) -> None:
    """How the schedule holds up if the test was too kind."""
    study = studied(plan, studies.under_faster_decay, "Trying faster decay…")
    show.text(text.robustness(study))
    named = text.kept_schedules(study)
    title = "Lamps working under faster decay"
    show.chart(charts.working_chart(named), title, lambda: tables.working_table(title, named))
    show.table(tables.faster_decay_table(plan, study))


def sensitivity(plan: MaintenancePlan) -> None:
    """The best plan with other daily hours and other numbers of lamps."""
    for vary, title, setting in studies.OTHER_SITES:
        show.text(title, bold=True)
        study = studied(plan, vary, "Solving each case…")
        show.chart(charts.sensitivity_chart(plan, study, setting), title)
        show.table(tables.study_table(plan, study, title, setting), title=False)


def working(plan: MaintenancePlan) -> None:
    """Every input, and the terms of the score."""
    show.table(tables.inputs_table(plan))
    show.table(tables.results_table(plan))


#: By their values in the link.
DRAW = {
    "schedule": schedule,
    "alternatives": alternatives,
    "trade-off": trade_off,
    "faster-decay": faster_decay,
    "sensitivity": sensitivity,
    "working": working,
}
LABELS = {
    "schedule": "Schedule",
    "alternatives": "Alternatives",
    "trade-off": "Cost against energy",
    "faster-decay": "Faster decay",
    "sensitivity": "Other hours or lamps",
    "rates": "Lamp life",
    "working": "Working",
}
