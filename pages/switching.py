"""Switching test: what life do these cycles to failure point to, and can the test stop?"""

import streamlit as st

from lampcore.core.pins import TAB
from lampcore.features.switching import settings as link
from lampcore.features.switching import text
from lampcore.records.switching import analyse_record
from lampcore.ui import show
from lampcore.ui.batches import pick_batch
from lampcore.ui.page import messages, page
from lampcore.ui.record.tab import record_tab
from lampcore.ui.report_menu import report_button
from lampcore.ui.switching import adding, controls, tabs
from lampcore.ui.tab_groups import grouped_tabs

with page("switching", link.PAGE_FIELDS) as view:
    if adding.wanted(view):
        adding.draw(view)
    else:
        record = pick_batch(view, "switching", resets=(*link.PER_BATCH, TAB))
        adding.button(view)
        controls.sidebar(view, record)

        analysis = None
        with st.container(gap="xsmall"), messages(), tabs.before_the_first_look():
            analysis = analyse_record(view.store, record, view)
            result = analysis.result
            show.answer(text.headline(result), detail=text.basis(result))
            show.badges(result.checks)
            if result.test.running:
                show.info(f"Can we stop now? {result.stopping.answer}")
            show.warnings(result.warnings)
            report_button(view, record.revision.name)
            controls.keep_menu(view, analysis)

        name, tab = grouped_tabs(view, tabs.questions(record, view.params.get(TAB.key, "")))
        with tab, messages():
            if name == "record":
                record_tab(view, record)
            elif name == "round":
                tabs.daily_round(view, record)
            elif analysis:
                tabs.DRAW[name](view, analysis)
            else:
                show.text("No result yet. Record a round, change the settings, or correct the batch on the Record tab.")
