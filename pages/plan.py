"""Maintenance plan: how many lamps to replace, and when?"""

import streamlit as st

from lampcore.features.maintenance import settings as link
from lampcore.features.maintenance import text
from lampcore.features.maintenance.model import published_case
from lampcore.features.maintenance.model.feasibility import ImpossiblePlanError
from lampcore.features.maintenance.tables import plan as tables
from lampcore.records.plan import Request
from lampcore.store import Record
from lampcore.ui import show
from lampcore.ui.page import messages, page, subject
from lampcore.ui.plan import tabs
from lampcore.ui.plan.controls import asked_for, offer_remedies
from lampcore.ui.plan.memory import remembered
from lampcore.ui.plan.rates import rates_tab
from lampcore.ui.record.tab import record_tab
from lampcore.ui.report_menu import report_menu
from lampcore.ui.saved import open_saved, save_menu
from lampcore.ui.view import View


def draw(view: View, request: Request, saved: Record | None) -> None:
    """The answer, then the open tab."""
    plan = None
    with st.container():
        try:
            inputs = request.params, request.evidence.warnings
            plan = remembered("plan", inputs, request.plan, "Searching for the best plan…")
        except ImpossiblePlanError as refusal:
            offer_remedies(view, refusal)
            show.warnings(request.evidence.warnings)
        else:
            if published_case.is_paper_case(plan):
                subject(view, "Eskom's rollout in South Africa (example)")
            show.answer(text.answer(plan))
            show.text(" ".join(filter(None, [text.timing(plan), text.earnings(plan)])))
            show.small(f"{text.basis(plan)} Decay rates: {request.origin}. {published_case.context(plan)}")
            show.warnings(plan.warnings)
            save_menu(view, "plan", request.params, saved)
            report_menu(view, "plan", saved.revision.name if saved else "Maintenance plan")

    name, tab = view.tabs(tabs.LABELS | {"record": "Record"})
    with tab, messages():
        if name == "rates":
            rates_tab(view, request)
        elif name == "record" and saved:
            record_tab(view, saved)
        elif name == "record":
            show.text("Save this plan under a name, and its history will be kept here.")
        elif plan is None:
            show.text("This needs a possible plan. Change the budget or the floor.")
        elif name == "working":
            show.table(tables.inputs_table(plan, request.origin))
            show.table(tables.results_table(plan))
        else:
            tabs.DRAW[name](plan)


with page("plan", link.FIELDS) as view:
    with st.sidebar:
        saved = open_saved(view, "plan", "Saved plan")
    if request := asked_for(view):
        draw(view, request, saved)
    else:
        show.info("Upload a file in the sidebar: each lamp's flux readings, or a list of decay rates.")
