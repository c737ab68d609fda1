"""Compare: which of these batches lasts longest, and which meet the lab's rules?"""

import streamlit as st

from lampcore.core.rule_sets import RULES
from lampcore.features.compare import settings as link
from lampcore.features.compare import tables
from lampcore.features.compare.charts import curves_chart, lives_chart
from lampcore.features.compare.text import CURVES_KEY, LIVES_KEY, comparison_answer
from lampcore.records.compare import compare_records, linked_batches
from lampcore.records.own_rules import linked_rules
from lampcore.records.rule_sets import current
from lampcore.ui import own_rules, show
from lampcore.ui.moved import moved_notices
from lampcore.ui.page import NothingToShow, page
from lampcore.ui.pin_lists import hold_records, newer_notice, pick_records
from lampcore.ui.report_menu import report_button

with page("compare", link.FIELDS) as view:
    if not view.params:
        view.params.update(current(view.store).params)
    records = linked_batches(view.store, view)
    hold_records(view, link.BATCHES, records)
    with st.sidebar:
        view.choice(link.METHOD, placeholder="Each batch's own")
        view.number(link.LEVEL)
        view.number(link.UNTIL, placeholder="All readings")
    pick_records(view, link.BATCHES, "decay", records, link.MOST_BATCHES)
    rules = linked_rules(view.store, view)
    hold_records(view, RULES, rules)
    own_rules.menu(view, rules)
    if not records:
        raise NothingToShow("Choose two batches or more to compare, or import your measurements.")
    newer_notice(view, link.BATCHES, records)
    moved_notices(view, records)

    comparison = compare_records(view.store, records, rules, view)
    sentence, detail = comparison_answer(comparison)
    with st.container(gap="xsmall"):
        show.answer(sentence, detail=detail)
        show.badges(comparison.claims)
    report_button(view, "Comparison")
    show.chart(curves_chart(comparison), "Decay curves", lambda: tables.curves_table(comparison))
    show.small(CURVES_KEY)
    show.warnings(comparison.warnings)

    name, tab = view.tabs({"lives": "How long?", "intervals": "How sure?", "verdicts": "All rules"})
    with tab:
        if name == "lives":
            show.table(tables.lives_table(comparison), title=False)
        elif name == "verdicts":
            show.table(tables.verdicts_table(comparison), title=False, download=False)
            show.small("The downloads give each verdict's values and reason.")
            show.downloads(lambda: tables.reasons_table(comparison), "Verdicts")
        elif comparison.forecasts:
            show.chart(lives_chart(comparison), "Lives and intervals")
            show.small(LIVES_KEY)
            show.table(tables.intervals_table(comparison), title=False)
        else:
            show.text("No batch has a forecast yet.")
