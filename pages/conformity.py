"""Conformity: does the test bear out the claim, and meet the rules?"""

import streamlit as st

from lampcore.core.check_chart import checks_chart, comparable
from lampcore.core.check_table import checks_table, sources_table
from lampcore.features.conformity import text
from lampcore.features.decay import settings as link
from lampcore.records.decay import analyse_record
from lampcore.ui import own_rules, show
from lampcore.ui.batches import pick_batch
from lampcore.ui.forecast.controls import carried_over, decay_controls
from lampcore.ui.forecast.lamps import lamps_line, reading_notes
from lampcore.ui.page import page
from lampcore.ui.report_menu import report_button

with page("conformity", link.FIELDS, twin="forecast") as view:
    record = pick_batch(view, "decay", resets=link.ANALYSIS_FIELDS)
    decay_controls(view, record, level=False)

    analysis = analyse_record(view.store, record, view)
    checks = analysis.checks
    own_rules.menu(view, analysis.rules)
    with st.sidebar:
        show.link("Life forecast", "forecast", carried_over(view))

    with st.container(gap="xsmall"):
        show.answer(text.overall(checks), detail=text.not_applied(checks))
        lamps_line(view, analysis)
        show.warnings((*analysis.verdict_warnings, *analysis.evidence.warnings))
    if comparable(checks):
        show.chart(checks_chart(checks), "Measured against required")
    show.cards(text.for_cards(checks, analysis.curve))
    with st.expander("Sources and decision rules"):
        show.table(sources_table(checks), title=False, download=False)
    reading_notes(analysis)
    show.downloads(checks_table(checks), "Measured against required")
    report_button(view, record.revision.name)
