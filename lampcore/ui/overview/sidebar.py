"""The Overview's filters, and the settings that belong to the whole lab."""

import streamlit as st

from lampcore.records.examples import HIDE_EXAMPLES, examples_shown
from lampcore.records.overview import settings
from lampcore.store import Query
from lampcore.ui.lab_form import lab_form
from lampcore.ui.page import messages
from lampcore.ui.rule_sets import lab_rules_form
from lampcore.ui.view import View


def filters(view: View, query: Query) -> None:
    """Each change leads back to the first page."""
    first_page = [settings.PAGE]
    view.text(settings.SEARCH, resets=first_page, placeholder="Name, product, customer, rack")
    view.choice(settings.STATUS, resets=first_page)
    view.choice(settings.TYPE, resets=first_page, placeholder="All types")
    view.choice(settings.SORT, resets=first_page)
    view.flag(settings.ARCHIVED, resets=first_page)
    if query.examples or examples_shown(view.store):
        view.flag(settings.EXAMPLES, query.examples, resets=first_page)


def lab_settings(view: View) -> None:
    """What is the same for everybody who uses this database. It is drawn only while it is open."""
    store = view.store
    folder = st.expander("Lab settings", key="lab settings", icon=":material/settings:", on_change="rerun")
    if not folder.open:
        return
    with folder:
        heading, rules, examples = st.tabs(["Lab", "Rules", "Examples"])
        with heading:
            lab_form(store)
        with rules:
            lab_rules_form(view)
        with examples, st.form("examples", border=False), messages():
            hidden = st.checkbox("Hide the examples on every page", not examples_shown(store))
            if st.form_submit_button("Save for everyone"):
                store.set_preference(HIDE_EXAMPLES, str(int(hidden)))
                st.rerun()
