"""Conformity: does the test bear out the claim, and meet the rules?"""

import streamlit as st

from lampcore.core.check_chart import checks_chart, comparable
from lampcore.core.check_table import checks_table
from lampcore.features.conformity.text import overall
from lampcore.features.decay import settings as link
from lampcore.records.decay import analyse
from lampcore.ui import own_rules, show
from lampcore.ui.batches import pick_batch
from lampcore.ui.forecast.controls import carried_over, decay_controls
from lampcore.ui.forecast.lamps import lamps_line, reading_notes
from lampcore.ui.page import page
from lampcore.ui.report_menu import report_menu

with page("conformity", (*link.FIELDS,), twin="forecast") as view:
    record = pick_batch(view, "decay", resets=link.ANALYSIS_FIELDS)
    decay_controls(view, record, level=False)
    with st.sidebar:
        show.link("Life forecast", "forecast", carried_over(view))

    analysis = analyse(record, view, own_rules.rules_menu(view))
    checks = analysis.checks
    show.answer(overall(checks))
    lamps_line(view, analysis)
    show.cards(checks)
    show.warnings((*analysis.verdict_warnings, *analysis.evidence.warnings))
    if comparable(checks):
        show.chart(checks_chart(checks), "Measured against required", checks_table(checks))
    reading_notes(analysis)
    report_menu(view, "decay", record.revision.name)
