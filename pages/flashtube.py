"""Flashtube: how long will this pump flashtube last, and what does that depend on?"""

import streamlit as st

from lampcore.core.pins import TAB
from lampcore.features.flashtube import settings as link
from lampcore.features.flashtube.analyse import analyse
from lampcore.features.flashtube.model.design import EXAMPLE, OPENING
from lampcore.ui import show
from lampcore.ui.flashtube import files, results, sensitivity
from lampcore.ui.flashtube.controls import design_controls
from lampcore.ui.page import messages, page, subject
from lampcore.ui.record.tab import record_tab
from lampcore.ui.report_menu import report_button
from lampcore.ui.saved import open_saved, save_menu
from lampcore.ui.tab_groups import grouped_tabs

#: By their values in the link.
DRAW = {
    "tornado": sensitivity.tornado_tab,
    "sweep": sensitivity.sweep_tab,
    "map": sensitivity.map_tab,
    "figures": sensitivity.figures_tab,
    "models": results.models_tab,
    "panel": files.panel_tab,
    "working": results.working_tab,
    "circuit": results.circuit_tab,
    "designs": files.designs_tab,
}
QUESTIONS = {
    "What matters most?": {
        "tornado": "Every input",
        "sweep": "One input",
        "map": "Two inputs",
        "figures": "Load, cooling and seal",
    },
    "How sure?": {"models": "The five models", "panel": "Expert panel", "working": "Working"},
    "Which circuit?": {"circuit": "Circuit"},
    "Many designs": {"designs": "Many designs"},
    "Record": {"record": "Record"},
}

with page("flashtube", link.FIELDS) as view:
    if not view.params:
        view.replace(link.opening_params())
    elif not view.given(TAB):
        view.set(TAB, "models")
    with st.sidebar:
        with st.container():
            saved = open_saved(view, "flashtube", "Saved designs")
        design_controls(view)

    result = analyse(None, view)
    design = result.design
    subject(view, "Example design" if design in (EXAMPLE, OPENING) else "Unsaved design")
    save_menu(view, "flashtube", link.params_of(design), saved)
    report_button(view, saved.revision.name if saved else "Flashtube")
    with st.container():
        results.answer(result)

    name, tab = grouped_tabs(view, QUESTIONS)
    with tab, messages():
        if name != "record":
            DRAW[name](view, result)
        elif saved:
            record_tab(view, saved)
        else:
            show.text("This design is not saved, though its link holds all of it. Save it to keep a history.")
