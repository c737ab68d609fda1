"""Flashtube: how long will this pump flashtube last, and what does that depend on?"""

import streamlit as st

from lampcore.features.flashtube import settings as link
from lampcore.features.flashtube.analyse import analyse
from lampcore.features.flashtube.model.design import EXAMPLE
from lampcore.ui import show
from lampcore.ui.flashtube import files, results, sensitivity
from lampcore.ui.flashtube.controls import design_controls
from lampcore.ui.page import messages, page, subject
from lampcore.ui.record.tab import record_tab
from lampcore.ui.report_menu import report_menu
from lampcore.ui.saved import open_saved, save_menu

#: By their values in the link.
TABS = {
    "models": ("Models", results.models_tab),
    "tornado": ("Tornado", sensitivity.tornado_tab),
    "sweep": ("Sweep", sensitivity.sweep_tab),
    "map": ("Map", sensitivity.map_tab),
    "figures": ("Paper's figures", sensitivity.figures_tab),
    "circuit": ("Circuit", results.circuit_tab),
    "panel": ("Expert panel", files.panel_tab),
    "designs": ("Many designs", files.designs_tab),
    "working": ("Working", results.working_tab),
}

with page("flashtube", link.FIELDS) as view:
    with st.sidebar:
        with st.container():
            saved = open_saved(view, "flashtube", "Saved designs")
        design_controls(view)

    result = analyse(None, view)
    design = result.design
    subject(view, "Example design" if design == EXAMPLE else "Unsaved design")
    save_menu(view, "flashtube", link.params_of(design), saved)
    report_menu(view, "flashtube", saved.revision.name if saved else "Flashtube")
    with st.container():
        results.answer(result)

    name, tab = view.tabs({name: label for name, (label, _) in TABS.items()} | {"record": "Record"})
    with tab, messages():
        if name != "record":
            TABS[name][1](view, result)
        elif saved:
            record_tab(view, saved)
        else:
            show.text("This design is not saved, though its link holds all of it. Save it to keep a history.")
