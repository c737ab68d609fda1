"""Flashtube: how long will this pump flashtube last, and what does that depend on?"""

import streamlit as st

from lampcore.features.flashtube import settings as link
from lampcore.features.flashtube.analyse import assess
from lampcore.features.flashtube.model.design import EXAMPLE
from lampcore.ui import show
from lampcore.ui.flashtube import results, tabs
from lampcore.ui.flashtube.controls import design_controls
from lampcore.ui.page import messages, page, subject
from lampcore.ui.record.tab import record_tab
from lampcore.ui.report_menu import report_menu
from lampcore.ui.saved import open_saved, save_menu

with page("flashtube", link.FIELDS) as view:
    with st.sidebar:
        with st.container():
            saved = open_saved(view, "flashtube", "Saved designs")
        design_controls(view)

    design = link.design_of(view)
    result = assess(design)
    subject(view, "Example design" if design == EXAMPLE else "Unsaved design")
    save_menu(view, "flashtube", link.params_of(design), saved)
    report_menu(view, "flashtube", saved.revision.name if saved else "Flashtube")
    with st.container():
        results.answer(result)

    name, tab = view.tabs(tabs.LABELS)
    with tab, messages():
        if name != "record":
            tabs.TABS[name][1](view, result)
        elif saved:
            record_tab(view, saved)
        else:
            show.text("This design is not saved, though its link holds all of it. Save it to keep a history.")
