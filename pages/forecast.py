"""Life forecast: how long will these lamps last?"""

import streamlit as st

from lampcore.features.conformity.rules.declared_life import DECLARED_LIFE
from lampcore.features.decay import settings as link
from lampcore.features.decay.text.life_range import pass_note
from lampcore.records.decay import analyse_record
from lampcore.records.forecast_settings import FIELDS, TAB_FIELDS
from lampcore.ui import show
from lampcore.ui.batches import pick_batch
from lampcore.ui.forecast import tabs
from lampcore.ui.forecast.controls import carried_over, decay_controls
from lampcore.ui.forecast.lamps import lamps_line
from lampcore.ui.page import messages, page
from lampcore.ui.record.tab import record_tab
from lampcore.ui.report_menu import report_button
from lampcore.ui.tab_groups import grouped_tabs

with page("forecast", FIELDS, twin="conformity") as view:
    record = pick_batch(view, "decay", resets=(*link.ANALYSIS_FIELDS, *TAB_FIELDS))
    decay_controls(view, record)

    analysis = None
    with st.container(gap="xsmall"), messages():
        analysis = analyse_record(view.store, record, view)
        badge = analysis.check(DECLARED_LIFE) if analysis.claim else None
        show.answer(analysis.headline, badge, analysis.basis)
        note = pass_note(analysis.forecast, analysis.claim, badge)
        if note:
            show.text(note, bold=True)
        show.badges(analysis.asked_for)
        lamps_line(view, analysis)
        show.warnings(analysis.warnings)
        report_button(view, record.revision.name)
    with st.sidebar:
        show.link("Reasons for the verdicts", "conformity", carried_over(view))
        if not record.decay.readings.averaged:
            batch = {key: view.complete[key] for key in ("batch", "rev")}
            show.link("Plan maintenance from it", "plan", batch | {"start": "1"})

    name, tab = grouped_tabs(view, tabs.questions(view, record.decay))
    with tab, messages():
        if name == "record":
            record_tab(view, record)
        elif analysis:
            tabs.MODULES[name].draw(view, analysis)
        else:
            show.text("Change the settings, or correct the readings on the Record tab.")
