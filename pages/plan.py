"""Maintenance plan: how many lamps to replace, and when?"""

import streamlit as st

from lampcore.features.maintenance import settings as link
from lampcore.features.maintenance import text
from lampcore.features.maintenance.analyse import ImpossiblePlanError
from lampcore.records.plan import LinkedPlan
from lampcore.store import Record
from lampcore.ui import show
from lampcore.ui.page import messages, page, subject
from lampcore.ui.plan import site, tabs
from lampcore.ui.plan.controls import asked_for, offer_remedies
from lampcore.ui.plan.rates import rates_tab
from lampcore.ui.record.tab import record_tab
from lampcore.ui.report_menu import report_button
from lampcore.ui.saved import open_saved, save_menu
from lampcore.ui.view import View


def answer(view: View, linked: LinkedPlan, saved: Record | None) -> None:
    """The plan in words, with its menus."""
    plan = linked.plan
    if plan.is_published_case:
        subject(view, f"{site.EXAMPLE_NAME} (example)")
    show.answer(text.answer(plan))
    show.text(text.outline(plan))
    show.small(f"{text.basis(plan)} {text.example_reminder(plan)}")
    show.warnings(plan.warnings)
    save_menu(view, "plan", linked.params, saved)
    report_button(view, saved.revision.name if saved else "Maintenance plan")


def draw(view: View, found: LinkedPlan | ImpossiblePlanError, saved: Record | None) -> None:
    """The answer, then the open tab."""
    with st.container():
        site.remember(view)
    with st.container():
        if isinstance(found, LinkedPlan):
            answer(view, found, saved)
        else:
            offer_remedies(view, found)
            show.warnings(found.warnings)

    result = found.plan if isinstance(found, LinkedPlan) else found
    name, tab = view.tabs(tabs.LABELS | {"record": "Record"})
    with tab, messages():
        if name == "rates":
            rates_tab(view, result.source, result.ageing)
        elif name == "record" and saved:
            record_tab(view, saved)
        elif name == "record":
            show.text("Save this plan under a name, and its history will be kept here.")
        elif isinstance(result, ImpossiblePlanError):
            show.text("This needs a possible plan. Change the budget or the floor.")
        else:
            tabs.DRAW[name](result)


with page("plan", link.FIELDS) as view:
    site.start(view)
    with st.sidebar:
        saved = open_saved(view, "plan", "Saved plan")
    found = asked_for(view)
    if found:
        draw(view, found, saved)
    else:
        show.info("Upload a file in the sidebar: each lamp's flux readings, or a list of decay rates.")
